//! The state that each word of a growing trie reaches.

use super::M2ma;
use super::lookahead::Lookahead;
use crate::gf2::{BitMatrix, Matrix, SparseMatrix, bits};
use crate::words::Node;

/// A vector for each node of a trie.
#[derive(Debug)]
pub(super) enum NodeVectors {
    Sparse(SparseVectors),
    Dense(BitMatrix, Lookahead),
}

/// Sparse vectors, listed both ways.
#[derive(Debug)]
pub(super) struct SparseVectors {
    pub vectors: SparseMatrix,
    /// For each entry, the nodes in whose vector it is one.
    pub nodes_with_one: Vec<Vec<u32>>,
}

impl SparseVectors {
    fn push(&mut self, ones: impl IntoIterator<Item = u32>) {
        let node = self.vectors.rows();
        self.vectors.push_row(ones);
        for &index in self.vectors.row(node).iter() {
            self.nodes_with_one[index as usize].push(node as u32);
        }
    }
}

impl NodeVectors {
    /// The vector of the empty word, in a trie that has about `full_size` nodes once the table is full.
    pub fn new(automaton: &M2ma, full_size: usize) -> Self {
        if !automaton.matrices.iter().all(|matrix| matches!(matrix, Matrix::Sparse(_))) {
            let mut vectors = BitMatrix::from(&automaton.initial);
            if automaton.is_dense() {
                // That is at most as much room as the matrices take.
                vectors.reserve_rows(full_size);
            }
            return Self::Dense(vectors, Lookahead::new(full_size));
        }
        let dimension = automaton.dimension();
        let mut lists = SparseVectors {
            vectors: SparseMatrix::new(dimension),
            nodes_with_one: vec![Vec::new(); dimension],
        };
        lists.push(automaton.initial.ones().map(|index| index as u32));
        Self::Sparse(lists)
    }

    pub fn for_each_one(&self, node: u32, visit: impl FnMut(usize)) {
        match self {
            Self::Sparse(lists) => {
                lists.vectors.row(node as usize).iter().map(|&index| index as usize).for_each(visit)
            }
            Self::Dense(vectors, _) => bits::ones(vectors.row(node as usize)).for_each(visit),
        }
    }

    /// The vectors of some nodes, a column each.
    pub fn columns(&self, nodes: &[u32]) -> BitMatrix {
        match self {
            Self::Sparse(lists) => {
                lists.vectors.pack_rows(nodes.iter().map(|&node| node as usize)).transposed()
            }
            Self::Dense(vectors, _) => vectors.rows_transposed(nodes),
        }
    }

    /// The vectors of some nodes, a row each, times a matrix.
    pub fn rows_times(&self, nodes: &[u32], right: &BitMatrix) -> BitMatrix {
        match self {
            Self::Sparse(lists) => lists.vectors.rows_times(nodes, right),
            Self::Dense(vectors, _) => vectors.rows_times(nodes, right),
        }
    }

    /// Computes the vectors of the nodes that are new.
    pub fn extend(&mut self, automaton: &M2ma, nodes: &[Node]) {
        let mut image = Vec::new();
        while let Self::Sparse(lists) = self
            && let Some(node) = nodes.get(lists.vectors.rows())
        {
            let matrix = automaton.matrix(node.letter);
            for &index in lists.vectors.row(node.parent as usize) {
                image.extend(matrix.ones(index as usize).map(|one| one as u32));
            }
            lists.push(image.drain(..));
            // Sparse matrices can still lead to dense vectors.
            let vectors = &lists.vectors;
            if vectors.count_ones() > (vectors.rows() + 256) * vectors.columns() / 128 {
                *self = Self::Dense(vectors.pack_rows(0..vectors.rows()), Lookahead::new(0));
            }
        }
        if let Self::Dense(vectors, lookahead) = self {
            lookahead.extend(automaton, vectors, nodes);
        }
    }
}
