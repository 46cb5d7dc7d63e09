//! Shortest suffixes that tell two states of a hypothesis apart, from Moore's partition refinement.

use rustc_hash::FxHashMap;

use super::graph::{StateGraph, StateId};
use crate::Random;
use crate::words::{Letter, Word};

/// For each length, which states give the same outputs on all suffixes of up to that length.
pub(crate) struct Separators {
    /// `levels[length][state]` numbers the state's block.
    levels: Vec<Vec<u32>>,
}

impl Separators {
    pub fn new(graph: &StateGraph) -> Self {
        let own_output = |state: StateId| graph.state_outputs.get(state.index()).map(|output| output.index());
        let mut levels = vec![number(graph.states().map(own_output))];
        loop {
            let blocks = &levels[levels.len() - 1];
            let signature = |state: StateId| {
                let edges = graph.edges_of(state).iter();
                let successors: Vec<_> =
                    edges.map(|edge| (edge.output, blocks[edge.target.index()])).collect();
                (blocks[state.index()], successors)
            };
            let finer = number(graph.states().map(signature));
            if finer == *blocks {
                return Self { levels };
            }
            levels.push(finer);
        }
    }

    /// The length of the shortest suffix that tells two states apart, if any does.
    pub fn distance(&self, first: StateId, second: StateId) -> Option<usize> {
        let length = self.levels.partition_point(|blocks| blocks[first.index()] == blocks[second.index()]);
        (length < self.levels.len()).then_some(length)
    }

    /// Appends one of the shortest suffixes that tell two states apart.
    pub fn append(&self, graph: &StateGraph, mut states: [StateId; 2], random: &mut Random, word: &mut Word) {
        for length in (0..self.distance(states[0], states[1]).unwrap_or(0)).rev() {
            let blocks = &self.levels[length];
            let separates = |&letter: &Letter| {
                let [first, second] = states.map(|state| graph.edge(state, letter));
                first.output != second.output || blocks[first.target.index()] != blocks[second.target.index()]
            };
            let letters: Word = (0..graph.letters as u32).map(Letter).filter(separates).collect();
            let letter = *random.pick(&letters);
            word.push(letter);
            states = states.map(|state| graph.edge(state, letter).target);
        }
    }
}

/// Numbers keys in the order of their first occurrence, so that equal partitions get equal numbers.
fn number<Key: std::hash::Hash + Eq>(keys: impl Iterator<Item = Key>) -> Vec<u32> {
    let mut numbers = FxHashMap::default();
    keys.map(|key| {
        let next = numbers.len() as u32;
        *numbers.entry(key).or_insert(next)
    })
    .collect()
}
