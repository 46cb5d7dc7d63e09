//! Words that are each one letter away from an earlier one.

use crate::letter::{Letter, Word};

/// A word of a [`Trie`]: an earlier word and one more letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Node {
    /// The index of the earlier word.
    pub parent: u32,
    /// The letter that a prefix has after its parent, or a suffix before it.
    pub letter: Letter,
}

/// A growing set of prefixes or of suffixes. Node 0 is the empty word, and its fields mean nothing.
#[derive(Clone, Debug)]
pub struct Trie {
    nodes: Vec<Node>,
}

impl Default for Trie {
    fn default() -> Self {
        Self { nodes: vec![Node { parent: 0, letter: Letter(0) }] }
    }
}

impl Trie {
    /// Adds a node and returns its index.
    pub fn push(&mut self, parent: u32, letter: Letter) -> u32 {
        assert!((parent as usize) < self.nodes.len());
        self.nodes.push(Node { parent, letter });
        self.nodes.len() as u32 - 1
    }

    /// The nodes by index.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// A node's word in a trie of prefixes.
    pub fn prefix(&self, node: u32) -> Word {
        let mut word = self.suffix(node);
        word.reverse();
        word
    }

    /// A node's word in a trie of suffixes.
    pub fn suffix(&self, node: u32) -> Word {
        spell(&self.nodes, node)
    }
}

/// The letters from a node up to the root.
pub(crate) fn spell(nodes: &[Node], mut node: u32) -> Word {
    let mut word = Word::new();
    while node != 0 {
        let Node { parent, letter } = nodes[node as usize];
        word.push(letter);
        node = parent;
    }
    word
}
