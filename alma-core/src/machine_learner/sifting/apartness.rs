//! Apartness: two words are *apart* if the observations prove that they lead to different states.
//!
//! The proof is a *witness*, a suffix that was observed after both words, with different outputs.

use std::collections::VecDeque;

use crate::machine::MachineKind;
use crate::oracle::{NodeId, ObservationTree};
use crate::words::Word;

/// Compares the nodes of one tree.
#[derive(Clone, Copy)]
pub(crate) struct Apartness<'a> {
    pub tree: &'a ObservationTree,
    pub kind: MachineKind,
}

impl Apartness<'_> {
    /// Whether two words have a witness.
    pub fn holds(self, first: NodeId, second: NodeId) -> bool {
        self.differing_descendant(first, second).is_some()
    }

    /// A shortest witness.
    pub fn witness(self, first: NodeId, second: NodeId) -> Option<Word> {
        let mut node = self.differing_descendant(first, second)?;
        let mut suffix = Word::new();
        while node != first {
            let (parent, letter) = self.tree.parent(node).expect("the search went down from `first`");
            suffix.push(letter);
            node = parent;
        }
        suffix.reverse();
        Some(suffix)
    }

    /// Searches, breadth first, the suffixes that were observed after both words. Returns the node of `first`
    /// followed by a witness.
    fn differing_descendant(self, first: NodeId, second: NodeId) -> Option<NodeId> {
        // In a Mealy machine a node's own output belongs to the transition before the state.
        if self.kind == MachineKind::Moore && self.outputs_differ(first, second) {
            return Some(first);
        }
        let mut waiting = VecDeque::new();
        let mut pair = (first, second);
        loop {
            for &(letter, first_child) in self.tree.children(pair.0) {
                let Some(second_child) = self.tree.child(pair.1, letter) else { continue };
                if self.outputs_differ(first_child, second_child) {
                    return Some(first_child);
                }
                waiting.push_back((first_child, second_child));
            }
            pair = waiting.pop_front()?;
        }
    }

    fn outputs_differ(self, first: NodeId, second: NodeId) -> bool {
        let outputs = self.tree.output(first).zip(self.tree.output(second));
        outputs.is_some_and(|(first, second)| first != second)
    }
}
