//! The ways in which subformulas can hold on a letter, and what each leaves to the rest of the word.
//!
//! One such way is a *move*. Its *obligations* are the subformulas that must hold from the next letter on, and its
//! *promises* are the `U` and `M` subformulas that it puts off. No accepting run puts one off for ever.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::normal::{Id, Junction, Node, Normal};
use crate::{Error, Limits, Result};

/// The most elementary steps of one translation: a few seconds' worth.
pub const MAX_STEPS: usize = 2_000_000_000;
/// What building a move counts for, beside one step for each of its members.
const STEPS_PER_MOVE: usize = 50;

/// A sorted set of subformulas.
pub type Set = Vec<u32>;

#[derive(Clone, Debug, Default)]
pub struct Move {
    /// What must hold from the next letter on, with all that it entails by its shape. So `GFa` and
    /// `GFa & Fa` are one state.
    pub obligations: Set,
    /// The strong subformulas that are put off.
    pub promises: Set,
}

/// Alternatives, of which none asks for less than another.
type Moves = Rc<[Move]>;

pub struct Expansion<'a> {
    formula: &'a Normal,
    limits: &'a Limits,
    /// By subformula, and the part of the valuation that it reads.
    known: FxHashMap<(Id, u64), Moves>,
    steps: usize,
    bytes: usize,
}

impl Move {
    fn size(&self) -> usize {
        self.obligations.len() + self.promises.len()
    }

    fn asks_no_more_than(&self, other: &Self) -> bool {
        let is_subset = |small: &Set, large: &Set| {
            let mut rest = large.iter();
            small.iter().all(|member| rest.find(|&other| other >= member) == Some(member))
        };
        is_subset(&self.promises, &other.promises) && is_subset(&self.obligations, &other.obligations)
    }

    fn and(&self, other: &Self) -> Self {
        let union = |left: &Set, right: &Set| {
            let mut members = [&left[..], right].concat();
            // The stable sort merges two runs in one pass.
            members.sort();
            members.dedup();
            members
        };
        Self {
            obligations: union(&self.obligations, &other.obligations),
            promises: union(&self.promises, &other.promises),
        }
    }
}

impl<'a> Expansion<'a> {
    pub fn new(formula: &'a Normal, limits: &'a Limits) -> Self {
        Self { formula, limits, known: FxHashMap::default(), steps: 0, bytes: 0 }
    }

    /// The subformulas that stand for `root` in a state: itself or its conjuncts, and what they entail.
    pub fn obligations(&mut self, root: Id) -> Result<Set> {
        // Operands have lower numbers, so taking the highest first visits none twice.
        let (mut open, mut members) = (std::collections::BTreeSet::from([root]), Set::new());
        while let Some(id) = open.pop_last() {
            self.spend(STEPS_PER_MOVE)?;
            match self.formula.nodes[id] {
                Node::Constant(true) => {}
                Node::Join(Junction::And, left, right) if !self.formula.traits[id].is_boolean => {
                    open.extend([left, right]);
                }
                Node::Repeat { junction: Junction::And, right, .. } => {
                    members.push(id as u32);
                    open.insert(right);
                }
                _ => members.push(id as u32),
            }
        }
        members.reverse();
        Ok(members)
    }

    /// A state without the members that others entail, whose moves would add nothing.
    pub fn essential(&mut self, state: &Set) -> Result<Vec<Id>> {
        let (mut rest, mut essential) = (state.clone(), Vec::new());
        while let Some(id) = rest.pop() {
            essential.push(id as Id);
            let entailed = self.obligations(id as Id)?;
            if entailed.len() > 1 {
                self.spend(rest.len())?;
                rest.retain(|member| entailed.binary_search(member).is_err());
            }
        }
        Ok(essential)
    }

    /// The moves that satisfy all of the subformulas.
    pub fn moves_of_all(&mut self, members: &[Id], valuation: u64) -> Result<Moves> {
        let mut moves = truth(true);
        for &id in members {
            let own = self.moves(id, valuation)?;
            moves = self.join(Junction::And, &moves, &own)?;
            if moves.is_empty() {
                break;
            }
        }
        Ok(moves)
    }

    /// Counts memory that is kept until the translation ends.
    pub fn keep(&mut self, bytes: usize) -> Result<()> {
        self.bytes += bytes;
        self.check_memory(0)
    }

    fn check_memory(&self, transient: usize) -> Result<()> {
        self.limits.check_memory("the formula's automaton", self.bytes + transient)
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        if self.steps > MAX_STEPS {
            return Err(Error::Limit(format!("translating the formula takes more than {MAX_STEPS} steps")));
        }
        Ok(())
    }

    /// Works from the operands up, with a stack of its own so that deep formulas are safe.
    fn moves(&mut self, root: Id, valuation: u64) -> Result<Moves> {
        let formula = self.formula;
        let key = |id: Id| (id, valuation & formula.traits[id].reads_now);
        self.spend(STEPS_PER_MOVE)?;
        if let Some(moves) = self.known.get(&key(root)) {
            return Ok(moves.clone());
        }
        let mut stack = vec![root];
        while let Some(&id) = stack.last() {
            let node = formula.nodes[id];
            let missing = node.operands().find(|&operand| !self.known.contains_key(&key(operand)));
            if let Some(operand) = missing.filter(|_| !matches!(node, Node::Next(_))) {
                stack.push(operand);
                continue;
            }
            let moves = match node {
                Node::Constant(value) => truth(value),
                Node::Literal { proposition, positive } => {
                    truth((valuation >> proposition & 1 == 1) == positive)
                }
                Node::Next(operand) => {
                    [Move { obligations: self.obligations(operand)?, promises: Set::new() }].into()
                }
                Node::Join(junction, left, right) => {
                    let [left, right] = [left, right].map(|operand| self.known[&key(operand)].clone());
                    self.join(junction, &left, &right)?
                }
                Node::Repeat { junction, strong, left, right } => {
                    let [left, right] = [left, right].map(|operand| self.known[&key(operand)].clone());
                    let promises = if strong { vec![id as u32] } else { Set::new() };
                    let again = [Move { obligations: self.obligations(id)?, promises }].into();
                    let going_on = self.join(junction.dual(), &left, &again)?;
                    self.join(junction, &right, &going_on)?
                }
            };
            self.spend(4 * STEPS_PER_MOVE)?;
            self.keep(64 + moves.iter().map(footprint).sum::<usize>())?;
            self.known.insert(key(id), moves);
            stack.pop();
        }
        Ok(self.known[&key(root)].clone())
    }

    fn join(&mut self, junction: Junction, left: &Moves, right: &Moves) -> Result<Moves> {
        let is_neutral = |moves: &Moves| match junction {
            Junction::And => matches!(&moves[..], [only] if only.size() == 0),
            Junction::Or => moves.is_empty(),
        };
        if is_neutral(left) || is_neutral(right) {
            return Ok(if is_neutral(left) { right.clone() } else { left.clone() });
        }
        let candidates = match junction {
            Junction::Or => [&left[..], right].concat(),
            Junction::And => {
                let total = |moves: &Moves| moves.iter().map(footprint).sum::<usize>();
                let bytes = total(left).saturating_mul(right.len()) + total(right).saturating_mul(left.len());
                self.spend(bytes)?;
                self.check_memory(bytes)?;
                left.iter().flat_map(|one| right.iter().map(|other| one.and(other))).collect()
            }
        };
        self.least(candidates)
    }

    /// A move that asks for more than another is never needed.
    fn least(&mut self, mut candidates: Vec<Move>) -> Result<Moves> {
        candidates.sort_by_key(Move::size);
        let mut kept: Vec<Move> = Vec::new();
        for candidate in candidates {
            self.spend(STEPS_PER_MOVE + (1 + kept.len()) * (1 + candidate.size()))?;
            if !kept.iter().any(|other| other.asks_no_more_than(&candidate)) {
                kept.push(candidate);
                if kept.len().is_multiple_of(256) {
                    self.limits.check_stop()?;
                }
            }
        }
        Ok(kept.into())
    }
}

fn truth(value: bool) -> Moves {
    value.then(Move::default).into_iter().collect()
}

fn footprint(step: &Move) -> usize {
    size_of::<Move>() + step.size() * size_of::<u32>()
}
