//! Computing the states of a trie's nodes before they are asked for.
//!
//! A product with a few vectors takes as long as one with a hundred, since it must read the whole
//! matrix. A table grows by a few nodes at a time, and breadth first as long as it grows well. So a
//! thin product is filled up with the children of the next nodes in that order. Their states are the
//! *guesses*, which are kept until the table asks for those nodes.

use rustc_hash::FxHashMap;

use super::M2ma;
use crate::gf2::BitMatrix;
use crate::words::Node;

/// A product is filled up to one in so many of the matrix's rows. The kernels reach their full speed only on
/// a thousand vectors or more.
const SHARE: usize = 5;

#[derive(Debug)]
pub(super) struct Lookahead {
    guesses: FxHashMap<Node, Vec<u64>>,
    /// The first node past all that have children, real or guessed.
    next_parent: u32,
    /// The nodes of a full table. No guess goes past them.
    full_size: usize,
}

impl Lookahead {
    pub fn new(full_size: usize) -> Self {
        Self { guesses: FxHashMap::default(), next_parent: 0, full_size }
    }

    /// Appends a row for each of the `nodes` that has none yet.
    pub fn extend(&mut self, automaton: &M2ma, vectors: &mut BitMatrix, nodes: &[Node]) {
        while let known = vectors.rows()
            && known < nodes.len()
        {
            let ready = nodes[known..].iter().take_while(|node| (node.parent as usize) < known).count();
            assert!(ready > 0, "a node comes before its parent");
            self.push(automaton, vectors, &nodes[known..known + ready]);
        }
    }

    fn push(&mut self, automaton: &M2ma, vectors: &mut BitMatrix, nodes: &[Node]) {
        let known = vectors.rows();
        let letters = automaton.classes.representatives();
        vectors.grow(known + nodes.len(), vectors.columns());
        let mut missing = Vec::new();
        let mut steps = Vec::new();
        for (row, node) in (known..).zip(nodes) {
            self.next_parent = self.next_parent.max(node.parent + 1);
            match self.guesses.remove(node) {
                Some(state) => vectors.row_mut(row).copy_from_slice(&state),
                None => {
                    missing.push(row);
                    steps.push((node.parent, node.letter));
                }
            }
        }
        if missing.is_empty() {
            return;
        }
        let most = if automaton.is_dense() { automaton.dimension() / SHARE } else { 0 };
        let to_fill = (most * letters.len()).saturating_sub(steps.len());
        let to_come = self.full_size.saturating_sub(vectors.rows());
        let room = to_fill.min(to_come).saturating_sub(self.guesses.len()) / letters.len();
        let parents = self.next_parent..known.min(self.next_parent as usize + room) as u32;
        self.next_parent = parents.end;
        steps.extend(parents.flat_map(|parent| letters.iter().map(move |&letter| (parent, letter))));
        let images = automaton.successors(vectors, &steps);
        for (index, (&(parent, letter), state)) in steps.iter().zip(images.each_row()).enumerate() {
            match missing.get(index) {
                Some(&row) => vectors.row_mut(row).copy_from_slice(state),
                None => drop(self.guesses.insert(Node { parent, letter }, state.to_vec())),
            }
        }
    }
}
