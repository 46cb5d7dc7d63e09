//! A machine whose states are all listed, in the terms of an observation tree.

use std::collections::VecDeque;

use crate::oracle::{NodeId, ObservationTree, OutputId};
use crate::words::{Letter, Word};

/// A state. States are numbered in the order in which they were found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct StateId(u32);

impl StateId {
    pub const INITIAL: Self = Self(0);

    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Where a letter leads from a state, and what it shows. In a Moore machine that is the target's output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub target: StateId,
    pub output: OutputId,
}

/// A complete deterministic machine, with an access word for each state.
#[derive(Clone, Debug)]
pub(crate) struct StateGraph {
    pub letters: usize,
    /// The access words, which are closed under prefixes.
    pub access_words: Vec<Word>,
    /// The edges of the first state in the order of their letters, then those of the second, and so on.
    pub edges: Vec<Edge>,
    /// The output of each state of a Moore machine. A Mealy machine has none.
    pub state_outputs: Vec<OutputId>,
}

impl StateGraph {
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.access_words.len()).map(StateId::new)
    }

    pub fn access_word(&self, state: StateId) -> &[Letter] {
        &self.access_words[state.index()]
    }

    /// A state's edges, in the order of their letters.
    pub fn edges_of(&self, state: StateId) -> &[Edge] {
        &self.edges[state.index() * self.letters..][..self.letters]
    }

    /// The place in `edges` of a state's edge.
    #[inline]
    pub fn edge_index(&self, state: StateId, letter: Letter) -> usize {
        state.index() * self.letters + letter.index()
    }

    #[inline]
    pub fn edge(&self, state: StateId, letter: Letter) -> Edge {
        self.edges[self.edge_index(state, letter)]
    }

    pub fn state_after(&self, word: &[Letter]) -> StateId {
        word.iter().fold(StateId::INITIAL, |state, &letter| self.edge(state, letter).target)
    }

    /// The length of the shortest prefix of a word whose observed output is not the graph's.
    pub fn first_disagreement(&self, tree: &ObservationTree, word: &[Letter]) -> Option<usize> {
        let mut node = NodeId::ROOT;
        let mut state = StateId::INITIAL;
        for (position, &letter) in word.iter().enumerate() {
            let edge = self.edge(state, letter);
            node = tree.child(node, letter)?;
            if tree.output(node).is_some_and(|observed| observed != edge.output) {
                return Some(position + 1);
            }
            state = edge.target;
        }
        None
    }

    /// A shortest word of the tree whose output is not the graph's. It is a counterexample that costs nothing.
    pub fn inconsistency(&self, tree: &ObservationTree) -> Option<Word> {
        let mut waiting = VecDeque::from([(NodeId::ROOT, StateId::INITIAL)]);
        while let Some((node, state)) = waiting.pop_front() {
            for &(letter, child) in tree.children(node) {
                let edge = self.edge(state, letter);
                if tree.output(child).is_some_and(|observed| observed != edge.output) {
                    return Some(tree.word(child));
                }
                waiting.push_back((child, edge.target));
            }
        }
        None
    }
}
