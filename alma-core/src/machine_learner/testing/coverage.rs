//! Which short paths through the hypothesis have been run, by tests or by the learner.
//!
//! A state that the hypothesis lacks hides behind a transition and a few more letters. A test can find it only on
//! a path that no earlier word took, so of several drafts the one with the most such paths is run.

use crate::machine_learner::hypothesis::{StateGraph, StateId};
use crate::oracle::{NodeId, ObservationTree};
use crate::words::Letter;

/// What a path of two, of three and of four edges is worth if it is new. Faults mostly hide behind short ones.
const WORTH: [f32; 3] = [1.0, 0.5, 0.25];
/// Paths are counted by a hash of so many bits. Two that collide only make one of them look older than it is.
const HASH_BITS: u32 = 20;
/// A reset is taken to cost as much as so many steps.
const STEPS_PER_RESET: f32 = 12.0;

pub(super) struct Coverage<'a> {
    graph: &'a StateGraph,
    counts: Vec<u8>,
}

impl<'a> Coverage<'a> {
    /// Counts the paths of all observed words.
    pub fn new(graph: &'a StateGraph, tree: &ObservationTree) -> Self {
        let mut coverage = Self { graph, counts: vec![0; 1 << HASH_BITS] };
        let mut edges = Vec::new();
        let mut waiting: Vec<_> =
            tree.children(NodeId::ROOT).iter().map(|&step| (0, StateId::INITIAL, step)).collect();
        while let Some((depth, state, (letter, node))) = waiting.pop() {
            edges.truncate(depth);
            edges.push(graph.edge_index(state, letter));
            coverage.count_paths_at_the_end_of(&edges);
            let target = graph.edge(state, letter).target;
            waiting.extend(tree.children(node).iter().map(|&step| (depth + 1, target, step)));
        }
        coverage
    }

    /// Counts the paths of one more word.
    pub fn add(&mut self, word: &[Letter]) {
        let edges = self.edges(word);
        for end in 1..=edges.len() {
            self.count_paths_at_the_end_of(&edges[..end]);
        }
    }

    /// What a word's paths are worth for its cost. A path that was run n times keeps 1 / (n + 1)² of its worth.
    pub fn novelty(&self, word: &[Letter]) -> f32 {
        let edges = self.edges(word);
        let mut worth = 0.0;
        for end in 1..=edges.len() {
            for (slot, full_worth) in slots(&edges[..end]).zip(WORTH) {
                let runs = 1.0 + f32::from(self.counts[slot]);
                worth += full_worth / (runs * runs);
            }
        }
        worth / (word.len() as f32 + STEPS_PER_RESET)
    }

    /// How often the path of a word's last few letters has been run. A single letter counts with the one before.
    pub fn runs_of_the_last(&self, letters: usize, word: &[Letter]) -> u8 {
        slots(&self.edges(word)).take(letters.max(2) - 1).last().map_or(0, |slot| self.counts[slot])
    }

    fn edges(&self, word: &[Letter]) -> Vec<usize> {
        let mut state = StateId::INITIAL;
        let mut edges = Vec::with_capacity(word.len());
        for &letter in word {
            edges.push(self.graph.edge_index(state, letter));
            state = self.graph.edge(state, letter).target;
        }
        edges
    }

    fn count_paths_at_the_end_of(&mut self, edges: &[usize]) {
        for slot in slots(edges) {
            self.counts[slot] = self.counts[slot].saturating_add(1);
        }
    }
}

/// The places of the counts of the last two, three and four of some edges.
fn slots(edges: &[usize]) -> impl Iterator<Item = usize> {
    // This is Fibonacci hashing, whose high bits are the well mixed ones.
    const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
    let hashes = edges.iter().rev().scan(0u64, |hash, &edge| {
        *hash = (hash.rotate_left(23) ^ (edge as u64 + 1)).wrapping_mul(GOLDEN_RATIO);
        Some((*hash >> (u64::BITS - HASH_BITS)) as usize)
    });
    hashes.skip(1).take(WORTH.len())
}
