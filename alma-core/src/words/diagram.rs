//! Decision diagrams with numbers for leaves: functions on up to 2⁶⁴ valuations, never listed.
//!
//! A label is a diagram with the leaves 0 and 1, and an alphabet one with a leaf for each letter.

use std::hash::Hash;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::limits::MAX_DIAGRAM_NODES;
use crate::{Error, Result};

/// A value, or a test with what follows if the proposition fails and if it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node<Next = u32> {
    Leaf(u32),
    Test(u32, Next, Next),
}

/// Propositions are tested in ascending order, no test is needless, and no node is there twice.
/// Nodes come in the order in which a depth-first search leaves them, so the root is last, and equal
/// functions have equal diagrams.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagram {
    nodes: Vec<Node>,
}

pub fn too_intricate() -> Error {
    Error::Limit(format!(
        "the conditions on the propositions need a decision diagram of more than {MAX_DIAGRAM_NODES} nodes"
    ))
}

struct Unfolding<State, Step> {
    step: Step,
    nodes: Vec<Node>,
    places: FxHashMap<Node, u32>,
    known: FxHashMap<State, u32>,
}

impl<State: Eq + Hash, Step: FnMut(&State) -> Result<Node<State>>> Unfolding<State, Step> {
    fn place_of(&mut self, state: State) -> Result<u32> {
        if let Some(&place) = self.known.get(&state) {
            return Ok(place);
        }
        let node = match (self.step)(&state)? {
            Node::Leaf(value) => Node::Leaf(value),
            Node::Test(proposition, low, high) => match (self.place_of(low)?, self.place_of(high)?) {
                (low, high) if low == high => self.nodes[low as usize],
                (low, high) => Node::Test(proposition, low, high),
            },
        };
        if self.known.len() == MAX_DIAGRAM_NODES {
            return Err(too_intricate());
        }
        let place = *self.places.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() as u32 - 1
        });
        self.known.insert(state, place);
        Ok(place)
    }
}

impl Diagram {
    /// The function that `step` describes from `start` on. It must test in ascending order.
    pub fn unfold<State: Eq + Hash>(
        start: State,
        step: impl FnMut(&State) -> Result<Node<State>>,
    ) -> Result<Self> {
        // Most diagrams are this small, and growing the tables to that size would take half of their time.
        const USUAL_NODES: usize = 24;
        let mut unfolding = Unfolding {
            step,
            nodes: Vec::new(),
            places: FxHashMap::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher),
            known: FxHashMap::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher),
        };
        unfolding.place_of(start)?;
        Ok(Self { nodes: unfolding.nodes })
    }

    /// For what cannot reach the limit, such as a part of a diagram that exists.
    pub fn unfold_small<State: Eq + Hash>(start: State, step: impl Fn(&State) -> Node<State>) -> Self {
        Self::unfold(start, |state| Ok(step(state))).expect("the diagram is within the limit")
    }

    /// The diagram that is 1 on the valuations with all bits of `holds` and none of `fails`, and else 0.
    /// It is a single chain, so it needs no search for equal nodes.
    pub fn of_cube(holds: u64, fails: u64) -> Self {
        let mut untested = holds | fails;
        if holds & fails != 0 || untested == 0 {
            return Self { nodes: vec![Node::Leaf((untested == 0).into())] };
        }
        // A depth-first search meets the leaf 1 first only if every proposition must fail.
        let (leaves, zero, one) = if holds == 0 { ([1, 0], 1, 0) } else { ([0, 1], 0, 1) };
        let mut nodes = Vec::with_capacity(2 + untested.count_ones() as usize);
        nodes.extend(leaves.map(Node::Leaf));
        let mut rest = one;
        while let Some(last) = untested.checked_ilog2() {
            untested ^= 1 << last;
            nodes.push(if holds >> last & 1 == 1 {
                Node::Test(last, zero, rest)
            } else {
                Node::Test(last, rest, zero)
            });
            rest = nodes.len() as u32 - 1;
        }
        Self { nodes }
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn root(&self) -> u32 {
        self.nodes.len() as u32 - 1
    }

    pub fn node(&self, place: u32) -> Node {
        self.nodes[place as usize]
    }

    /// The proposition that a node tests.
    pub fn tested_at(&self, place: u32) -> Option<u32> {
        match self.node(place) {
            Node::Test(proposition, ..) => Some(proposition),
            Node::Leaf(_) => None,
        }
    }

    /// Where a node leads once a proposition is known, which must be its own or an earlier one.
    pub fn after(&self, place: u32, proposition: u32, holds: bool) -> u32 {
        match self.node(place) {
            Node::Test(own, low, high) if own == proposition => [low, high][usize::from(holds)],
            _ => place,
        }
    }

    pub fn value(&self, valuation: u64) -> u32 {
        let mut place = self.root();
        loop {
            match self.node(place) {
                Node::Leaf(value) => return value,
                Node::Test(proposition, ..) => {
                    place = self.after(place, proposition, valuation >> proposition & 1 == 1);
                }
            }
        }
    }

    /// The value of each valuation of so many propositions, in order.
    pub fn truth_table(&self, propositions: u32) -> Vec<u32> {
        let mut places = vec![self.root(); 1 << propositions];
        for proposition in 0..propositions {
            let (failing, holding) = places.split_at_mut(1 << proposition);
            for (failing, holding) in failing.iter_mut().zip(holding) {
                *holding = self.after(*failing, proposition, true);
                *failing = self.after(*failing, proposition, false);
            }
        }
        let value = |place| match self.node(place) {
            Node::Leaf(value) => value,
            Node::Test(..) => unreachable!("all propositions are known"),
        };
        places.into_iter().map(value).collect()
    }

    pub fn map(&self, change: impl Fn(u32) -> u32) -> Self {
        Self::unfold_small(self.root(), |&place| match self.node(place) {
            Node::Leaf(value) => Node::Leaf(change(value)),
            test => test,
        })
    }

    pub fn combine(&self, other: &Self, mut join: impl FnMut(u32, u32) -> Result<u32>) -> Result<Self> {
        Self::unfold((self.root(), other.root()), |&(ours, theirs)| {
            if let (Node::Leaf(first), Node::Leaf(second)) = (self.node(ours), other.node(theirs)) {
                return join(first, second).map(Node::Leaf);
            }
            let tested =
                self.tested_at(ours).into_iter().chain(other.tested_at(theirs)).fold(u32::MAX, u32::min);
            let next = |holds| (self.after(ours, tested, holds), other.after(theirs, tested, holds));
            Ok(Node::Test(tested, next(false), next(true)))
        })
    }

    /// The function that is left once the propositions in `known` are as in `valuation`.
    pub fn given(&self, known: u64, valuation: u64) -> Self {
        Self::unfold_small(self.root(), |&place| {
            let mut place = place;
            while let Some(tested) = self.tested_at(place).filter(|tested| known >> tested & 1 == 1) {
                place = self.after(place, tested, valuation >> tested & 1 == 1);
            }
            self.node(place)
        })
    }

    /// The same function, with proposition `i` now the one numbered `places[i]`.
    pub fn renumbered(&self, places: &[u32]) -> Result<Self> {
        if places.is_sorted() {
            let renumber = |&node| match node {
                Node::Test(proposition, low, high) => Node::Test(places[proposition as usize], low, high),
                leaf => leaf,
            };
            return Ok(Self { nodes: self.nodes.iter().map(renumber).collect() });
        }
        let mut held = 0;
        Self::unfold(self.clone(), |rest| {
            held += rest.nodes.len();
            let tested = (0..=rest.root()).filter_map(|place| rest.tested_at(place));
            match tested.min_by_key(|&proposition| places[proposition as usize]) {
                _ if held > 20 * MAX_DIAGRAM_NODES => Err(too_intricate()),
                None => Ok(Node::Leaf(rest.value(0))),
                Some(first) => {
                    let [low, high] = [0, u64::MAX].map(|valuation| rest.given(1 << first, valuation));
                    Ok(Node::Test(places[first as usize], low, high))
                }
            }
        })
    }

    /// For each leaf in turn, the diagram that is 1 where this one has that leaf's value, and else 0.
    pub fn preimages(&self) -> impl Iterator<Item = Self> {
        let mut parents = vec![Vec::new(); self.nodes.len()];
        for (place, node) in (0..).zip(&self.nodes) {
            if let Node::Test(_, low, high) = *node {
                [low, high].into_iter().for_each(|child| parents[child as usize].push(place));
            }
        }
        (0..=self.root()).filter(|&place| self.tested_at(place).is_none()).map(move |leaf| {
            // Visiting only the leaf's ancestors keeps many small preimages cheap.
            let (mut ancestors, mut open) = (FxHashSet::default(), vec![leaf]);
            while let Some(place) = open.pop() {
                open.extend(parents[place as usize].iter().filter(|&&parent| ancestors.insert(parent)));
            }
            Self::unfold_small(self.root(), |place| match ancestors.contains(place) {
                true => self.node(*place),
                false => Node::Leaf(u32::from(*place == leaf)),
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cube_has_the_same_nodes_as_any_diagram_of_its_function() {
        for (holds, fails) in (0..16).flat_map(|holds| (0..16).map(move |fails| (holds, fails))) {
            let by_truth_table =
                Diagram::unfold_small((0, 0), |&(tested, valuation): &(u32, u64)| match tested {
                    4 => Node::Leaf((valuation & holds == holds && valuation & fails == 0).into()),
                    _ => Node::Test(tested, (tested + 1, valuation), (tested + 1, valuation | 1 << tested)),
                });
            assert_eq!(Diagram::of_cube(holds, fails), by_truth_table, "{holds:b}, {fails:b}");
            let values: Vec<_> = (0..32).map(|valuation| by_truth_table.value(valuation)).collect();
            assert_eq!(by_truth_table.truth_table(5), values);
        }
    }
}
