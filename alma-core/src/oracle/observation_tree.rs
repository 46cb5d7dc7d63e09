//! The observation tree: all that a system has answered, as a prefix tree.
//!
//! The term is that of Vaandrager, Garhewal, Rot and Wißmann, "A New Approach for Active Automata
//! Learning Based on Apartness" (TACAS 2022).

use rustc_hash::FxHashMap;

use crate::words::{Letter, Word};

/// A word of an [`ObservationTree`]. Nodes are numbered in the order in which they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The empty word.
    pub const ROOT: Self = Self(0);

    /// The node's number, for tables that keep something for each node.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An output. Outputs are numbered from 0, in the order in which they were first seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OutputId(u32);

impl OutputId {
    /// The output's number.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Words and their outputs. It only ever grows.
///
/// A node's output is that of its last letter in a Mealy machine, and that of its word in a Moore machine.
/// It is unknown at the root of a Mealy machine, and at prefixes that a Moore machine said nothing about.
#[derive(Clone, Debug)]
pub struct ObservationTree {
    nodes: Vec<Node>,
    /// The edges of each node that has several, sorted by letter.
    branches: Vec<Vec<(Letter, NodeId)>>,
    output_names: Vec<String>,
    output_ids: FxHashMap<String, OutputId>,
    leaves: usize,
}

#[derive(Clone, Debug)]
struct Node {
    parent: NodeId,
    letter: Letter,
    output: Option<OutputId>,
    edges: Edges,
}

/// Most nodes lie on the tail of a single word, and need no list of their own.
#[derive(Clone, Debug)]
enum Edges {
    None,
    One((Letter, NodeId)),
    Several(u32),
}

impl Default for ObservationTree {
    fn default() -> Self {
        let root = Node { parent: NodeId::ROOT, letter: Letter(0), output: None, edges: Edges::None };
        Self {
            nodes: vec![root],
            branches: Vec::new(),
            output_names: Vec::new(),
            output_ids: FxHashMap::default(),
            leaves: 1,
        }
    }
}

impl ObservationTree {
    /// The number of nodes, the root included.
    pub fn nodes(&self) -> usize {
        self.nodes.len()
    }

    /// The number of words that are no prefix of another.
    pub fn leaves(&self) -> usize {
        self.leaves
    }

    /// About how much memory the tree takes.
    pub fn bytes(&self) -> usize {
        self.nodes.len() * size_of::<Node>() + self.branches.len() * 64
    }

    /// The letters that were observed after a node, in order, and the nodes that they lead to.
    #[inline]
    pub fn children(&self, node: NodeId) -> &[(Letter, NodeId)] {
        match &self.nodes[node.index()].edges {
            Edges::None => &[],
            Edges::One(edge) => std::slice::from_ref(edge),
            Edges::Several(list) => &self.branches[*list as usize],
        }
    }

    /// The node of a word followed by one more letter, if that was observed.
    #[inline]
    pub fn child(&self, node: NodeId, letter: Letter) -> Option<NodeId> {
        let edges = self.children(node);
        let position = edges.binary_search_by_key(&letter, |edge| edge.0).ok()?;
        Some(edges[position].1)
    }

    /// The node of a word followed by a suffix, if that was observed.
    pub fn descendant(&self, node: NodeId, suffix: &[Letter]) -> Option<NodeId> {
        suffix.iter().try_fold(node, |node, &letter| self.child(node, letter))
    }

    /// The node without its last letter, and that letter. The root has neither.
    #[inline]
    pub fn parent(&self, node: NodeId) -> Option<(NodeId, Letter)> {
        let Node { parent, letter, .. } = self.nodes[node.index()];
        (node != NodeId::ROOT).then_some((parent, letter))
    }

    /// A node's word.
    pub fn word(&self, mut node: NodeId) -> Word {
        let mut word = Word::new();
        while let Some((parent, letter)) = self.parent(node) {
            word.push(letter);
            node = parent;
        }
        word.reverse();
        word
    }

    /// A node's output, if it is known.
    #[inline]
    pub fn output(&self, node: NodeId) -> Option<OutputId> {
        self.nodes[node.index()].output
    }

    /// Whether a word's output is known.
    pub fn has_output_for(&self, word: &[Letter]) -> bool {
        self.descendant(NodeId::ROOT, word).is_some_and(|node| self.output(node).is_some())
    }

    /// The outputs seen so far.
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = OutputId> + use<> {
        (0..self.output_names.len() as u32).map(OutputId)
    }

    /// The names of the outputs seen so far, by [number](OutputId::index).
    pub fn output_names(&self) -> &[String] {
        &self.output_names
    }

    /// An output's name.
    pub fn output_name(&self, output: OutputId) -> &str {
        &self.output_names[output.index()]
    }

    /// The output of this name, which is numbered now if it is new.
    pub fn intern(&mut self, name: &str) -> OutputId {
        if let Some(&known) = self.output_ids.get(name) {
            return known;
        }
        let output = OutputId(self.output_names.len() as u32);
        self.output_names.push(name.into());
        self.output_ids.insert(name.into(), output);
        output
    }

    /// The node of a word followed by one more letter. If it is new, its output is still unknown.
    pub fn add_child(&mut self, parent: NodeId, letter: Letter) -> NodeId {
        if let Some(known) = self.child(parent, letter) {
            return known;
        }
        let child = NodeId(u32::try_from(self.nodes.len()).expect("memory ends before the numbers do"));
        self.nodes.push(Node { parent, letter, output: None, edges: Edges::None });
        let edges = &mut self.nodes[parent.index()].edges;
        if let Edges::One(only) = *edges {
            *edges = Edges::Several(self.branches.len() as u32);
            self.branches.push(vec![only]);
        }
        if let Edges::Several(list) = *edges {
            let list = &mut self.branches[list as usize];
            list.insert(list.partition_point(|edge| edge.0 < letter), (letter, child));
            self.leaves += 1;
        } else {
            *edges = Edges::One((letter, child));
        }
        child
    }

    /// Records a node's output. If the node has another, that one stays and is returned as the error.
    pub fn set_output(&mut self, node: NodeId, output: OutputId) -> Result<(), OutputId> {
        let known = *self.nodes[node.index()].output.get_or_insert(output);
        if known == output { Ok(()) } else { Err(known) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_share_their_prefixes_and_keep_their_first_output() {
        let mut tree = ObservationTree::default();
        let words = [vec![2, 0], vec![0], vec![1, 1], vec![2]]
            .map(|word| word.into_iter().map(Letter).collect::<Word>());
        for word in &words {
            let node = word.iter().fold(NodeId::ROOT, |node, &letter| tree.add_child(node, letter));
            assert_eq!(&tree.word(node), word);
            assert_eq!(tree.descendant(NodeId::ROOT, word), Some(node));
        }
        assert_eq!((tree.nodes(), tree.leaves()), (6, 3));
        assert!(tree.children(NodeId::ROOT).iter().map(|edge| edge.0.0).eq(0..3));

        let [yes, no] = ["yes", "no"].map(|name| tree.intern(name));
        assert_eq!(tree.set_output(NodeId::ROOT, yes), Ok(()));
        assert_eq!(tree.set_output(NodeId::ROOT, no), Err(yes));
        assert_eq!(tree.output(NodeId::ROOT), Some(tree.intern("yes")));
    }
}
