//! Negation normal form: a graph of shared subformulas, simplified as it is built.
//!
//! Every operator has a dual, so each rule is written once, for a [`Junction`] and its opposite.

use rustc_hash::FxHashMap;

use super::syntax::{Binary, Meaning, Symbol, Unary, Window};

/// A subformula's number, which is above those of its operands.
pub type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Junction {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(bool),
    Literal {
        proposition: u32,
        positive: bool,
    },
    Join(Junction, Id, Id),
    Next(Id),
    /// With `Or`, "right, or left and the same again next": `U` if `strong`, else `W`. With `And`,
    /// "right, and left or the same again next": `M` or `R`. A strong one cannot go on for ever.
    Repeat {
        junction: Junction,
        strong: bool,
        left: Id,
        right: Id,
    },
}

/// What is known of a subformula from its shape.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    /// A bit for each proposition that it reads in the current letter.
    pub reads_now: u64,
    pub is_boolean: bool,
    /// It is equivalent to `F` of itself.
    is_eventual: bool,
    /// It is equivalent to `G` of itself.
    is_universal: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Normal {
    pub root: Id,
    pub nodes: Vec<Node>,
    pub traits: Vec<Traits>,
    ids: FxHashMap<Node, Id>,
}

impl Junction {
    pub fn dual(self) -> Self {
        if self == Self::And { Self::Or } else { Self::And }
    }

    /// The constant that leaves the other operand as it is.
    fn neutral(self) -> Id {
        Id::from(self == Self::And)
    }
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = Id> {
        let operands = match self {
            Self::Constant(_) | Self::Literal { .. } => [None, None],
            Self::Next(operand) => [Some(operand), None],
            Self::Join(_, left, right) | Self::Repeat { left, right, .. } => [Some(left), Some(right)],
        };
        operands.into_iter().flatten()
    }
}

impl Normal {
    pub fn new(symbols: &[Symbol]) -> Self {
        let mut normal = Self::default();
        // The constants get the numbers 0 and 1.
        normal.intern(Node::Constant(false));
        normal.intern(Node::Constant(true));
        normal.root = normal.of(symbols)[0];
        normal
    }

    /// The largest Boolean subformulas: all that the formula asks of a letter.
    pub fn conditions(&self) -> Vec<Id> {
        let is_used = self.parts_of(&[self.root], |id| !self.traits[id].is_boolean);
        (0..self.nodes.len()).filter(|&id| is_used[id] && self.traits[id].is_boolean).collect()
    }

    /// For each subformula, whether it is one of the `roots`, or an operand of a part that `opens`.
    pub fn parts_of(&self, roots: &[Id], opens: impl Fn(Id) -> bool) -> Vec<bool> {
        let mut is_part = vec![false; self.nodes.len()];
        roots.iter().for_each(|&root| is_part[root] = true);
        for id in (0..self.nodes.len()).rev() {
            if is_part[id] && opens(id) {
                self.nodes[id].operands().for_each(|operand| is_part[operand] = true);
            }
        }
        is_part
    }

    fn intern(&mut self, node: Node) -> Id {
        let id = *self.ids.entry(node).or_insert(self.nodes.len());
        if id == self.nodes.len() {
            self.traits.push(self.traits_of(node));
            self.nodes.push(node);
        }
        id
    }

    fn traits_of(&self, node: Node) -> Traits {
        let constant = Traits { reads_now: 0, is_boolean: true, is_eventual: true, is_universal: true };
        let shared = node.operands().map(|id| self.traits[id]).fold(constant, |left, right| Traits {
            reads_now: left.reads_now | right.reads_now,
            is_boolean: left.is_boolean && right.is_boolean,
            is_eventual: left.is_eventual && right.is_eventual,
            is_universal: left.is_universal && right.is_universal,
        });
        match node {
            Node::Constant(_) | Node::Join(..) => shared,
            Node::Literal { proposition, .. } => {
                Traits { reads_now: 1 << proposition, is_eventual: false, is_universal: false, ..shared }
            }
            Node::Next(_) => Traits { reads_now: 0, is_boolean: false, ..shared },
            Node::Repeat { .. } => Traits {
                is_boolean: false,
                is_eventual: shared.is_eventual || unbounded_operand(node, Junction::Or).is_some(),
                is_universal: shared.is_universal || unbounded_operand(node, Junction::And).is_some(),
                ..shared
            },
        }
    }

    /// Keeps the Boolean operands of a chain together, so that they make one condition.
    fn join(&mut self, junction: Junction, left: Id, right: Id) -> Id {
        let [left, right] = [left, right].map(|id| match self.nodes[id] {
            _ if self.traits[id].is_boolean => (junction.neutral(), id),
            Node::Join(same, one, other) if same == junction && self.traits[one].is_boolean => (other, one),
            Node::Join(same, one, other) if same == junction && self.traits[other].is_boolean => (one, other),
            _ => (id, junction.neutral()),
        });
        let temporal = self.factored(junction, left.0, right.0);
        let boolean = self.pair(junction, left.1, right.1);
        self.pair(junction, temporal, boolean)
    }

    /// `Fa | Fb` is `F(a | b)`, `GFa | GFb` is `GF(a | b)`, and so for their duals.
    fn factored(&mut self, junction: Junction, left: Id, right: Id) -> Id {
        let peel = |junction, (left, right): (Id, Id)| {
            unbounded_operand(self.nodes[left], junction).zip(unbounded_operand(self.nodes[right], junction))
        };
        let inside = peel(junction.dual(), (left, right));
        let are_boolean =
            |&(left, right): &(Id, Id)| self.traits[left].is_boolean && self.traits[right].is_boolean;
        let Some(operands) = peel(junction, inside.unwrap_or((left, right))).filter(are_boolean) else {
            return self.pair(junction, left, right);
        };
        let joined = self.pair(junction, operands.0, operands.1);
        let once = self.unbounded(junction, joined);
        if inside.is_some() { self.unbounded(junction.dual(), once) } else { once }
    }

    fn pair(&mut self, junction: Junction, left: Id, right: Id) -> Id {
        let (low, high) = (left.min(right), left.max(right));
        if low == junction.neutral() || low == high {
            high
        } else if low == junction.dual().neutral() {
            low
        } else {
            self.intern(Node::Join(junction, low, high))
        }
    }

    fn next(&mut self, operand: Id) -> Id {
        let Traits { is_eventual, is_universal, .. } = self.traits[operand];
        if is_eventual && is_universal { operand } else { self.intern(Node::Next(operand)) }
    }

    /// `F` for `Or`, and `G` for `And`.
    fn unbounded(&mut self, junction: Junction, mut operand: Id) -> Id {
        let strong = junction == Junction::Or;
        // `F(a U b)` is `Fb`.
        while let Node::Repeat { junction: inner, strong: is_strong, right, .. } = self.nodes[operand]
            && (inner, is_strong) == (junction, strong)
        {
            operand = right;
        }
        self.repeat(junction, strong, junction.dual().neutral(), operand)
    }

    fn repeat(&mut self, junction: Junction, strong: bool, left: Id, right: Id) -> Id {
        let (idle, decisive) = (junction.neutral(), junction.dual().neutral());
        let is_until_or_release = strong == (junction == Junction::Or);
        let absorbs = if strong { self.traits[right].is_eventual } else { self.traits[right].is_universal };
        if left == right || left == idle || right == decisive || is_until_or_release && absorbs {
            right
        } else if !is_until_or_release && left == decisive {
            left
        } else if !is_until_or_release && right == idle {
            // `a W false` is `Ga`.
            self.unbounded(junction.dual(), left)
        } else {
            self.intern(Node::Repeat { junction, strong, left, right })
        }
    }

    fn within(&mut self, junction: Junction, window: Window, operand: Id) -> Id {
        let from_now = match window.last {
            None => self.unbounded(junction, operand),
            Some(last) => (window.first..last).fold(operand, |rest, _| {
                let later = self.next(rest);
                self.join(junction, operand, later)
            }),
        };
        (0..window.first).fold(from_now, |rest, _| self.next(rest))
    }
}

/// The operand of `F` for `Or`, or of `G` for `And`, if the node is that.
fn unbounded_operand(node: Node, wanted: Junction) -> Option<Id> {
    let Node::Repeat { junction, left, right, .. } = node else { return None };
    (junction == wanted && left == wanted.dual().neutral()).then_some(right)
}

/// Each subformula gives its normal form and that of its negation, so that `!` only swaps the two.
impl Meaning for Normal {
    type Value = [Id; 2];

    fn constant(&mut self, value: bool) -> [Id; 2] {
        [Id::from(value), Id::from(!value)]
    }

    fn proposition(&mut self, proposition: u32) -> [Id; 2] {
        [true, false].map(|positive| self.intern(Node::Literal { proposition, positive }))
    }

    fn unary(&mut self, operator: Unary, [operand, negated]: [Id; 2]) -> [Id; 2] {
        let (junction, window) = match operator {
            Unary::Not => return [negated, operand],
            Unary::Sometime(window) => (Junction::Or, window),
            Unary::Always(window) => (Junction::And, window),
        };
        [self.within(junction, window, operand), self.within(junction.dual(), window, negated)]
    }

    fn binary(&mut self, operator: Binary, left: [Id; 2], right: [Id; 2]) -> [Id; 2] {
        let not = |[formula, negated]: [Id; 2]| [negated, formula];
        let (junction, strong) = match operator {
            Binary::And => {
                return [
                    self.join(Junction::And, left[0], right[0]),
                    self.join(Junction::Or, left[1], right[1]),
                ];
            }
            Binary::Or => return not(self.binary(Binary::And, not(left), not(right))),
            Binary::Implies => return self.binary(Binary::Or, not(left), right),
            Binary::Xor => return not(self.binary(Binary::Iff, left, right)),
            Binary::Iff => {
                return [right, not(right)].map(|right| {
                    let [both, neither] =
                        [0, 1].map(|side| self.join(Junction::And, left[side], right[side]));
                    self.join(Junction::Or, both, neither)
                });
            }
            Binary::Until => (Junction::Or, true),
            Binary::WeakUntil => (Junction::Or, false),
            Binary::Release => (Junction::And, false),
            Binary::StrongRelease => (Junction::And, true),
        };
        [
            self.repeat(junction, strong, left[0], right[0]),
            self.repeat(junction.dual(), !strong, left[1], right[1]),
        ]
    }
}
