//! Answering blocks of prefixes × suffixes, from one vector for each prefix and each suffix.

use super::M2ma;
use crate::gf2::{BitMatrix, Matrix, SparseMatrix, bits};
use crate::oracle::Block;
use crate::words::Node;

/// The states of a table's prefixes and the co-states of its suffixes. A cell is the inner product
/// of two of them.
#[derive(Debug)]
pub(crate) struct TableVectors {
    table: u64,
    reversed: M2ma,
    prefixes: Vectors,
    suffixes: Vectors,
    /// All zero between calls; see [`sparse_products`].
    scattered: Vec<u64>,
}

/// A vector for each node of a trie.
#[derive(Debug)]
enum Vectors {
    Sparse(SparseMatrix),
    Dense(BitMatrix),
}

impl TableVectors {
    /// Answers a block, with the vectors kept in `slot` if they are those of the same table.
    pub fn answer(slot: &mut Option<Self>, automaton: &M2ma, block: &Block) -> BitMatrix {
        slot.take_if(|kept| kept.table != block.table);
        let this = slot.get_or_insert_with(|| {
            let reversed = automaton.reversed();
            let (prefixes, suffixes) = (Vectors::new(automaton), Vectors::new(&reversed));
            Self { table: block.table, reversed, prefixes, suffixes, scattered: Vec::new() }
        });
        this.prefixes.extend(automaton, block.prefixes);
        this.suffixes.extend(&this.reversed, block.suffixes);
        let (rows, columns) = ((&this.prefixes, block.rows), (&this.suffixes, block.columns));
        // The shorter side is the one that gets copied and transposed.
        if block.columns.len() <= block.rows.len() {
            products(rows, columns, &mut this.scattered)
        } else {
            products(columns, rows, &mut this.scattered).transposed()
        }
    }
}

fn products(long: (&Vectors, &[u32]), short: (&Vectors, &[u32]), scattered: &mut Vec<u64>) -> BitMatrix {
    let indices = short.1.iter().map(|&node| node as usize);
    match (long.0, short.0) {
        (Vectors::Dense(many), Vectors::Dense(few)) => {
            many.rows_times(long.1, &few.select_rows(indices).transposed())
        }
        (Vectors::Dense(many), Vectors::Sparse(few)) => {
            many.rows_times(long.1, &few.pack_rows(indices).transposed())
        }
        (Vectors::Sparse(many), few) => sparse_products((many, long.1), (few, short.1), scattered),
    }
}

/// Spreads 64 of the few vectors over `scattered`, a bit each, for the many to pick from.
fn sparse_products(
    many: (&SparseMatrix, &[u32]),
    few: (&Vectors, &[u32]),
    scattered: &mut Vec<u64>,
) -> BitMatrix {
    scattered.resize(many.0.columns(), 0);
    let mut products = BitMatrix::zeros(many.1.len(), few.1.len());
    for (word, nodes) in few.1.chunks(64).enumerate() {
        let toggle = |scattered: &mut [u64]| {
            for (bit, &node) in nodes.iter().enumerate() {
                few.0.for_each_one(node as usize, |index| scattered[index] ^= 1 << bit);
            }
        };
        toggle(scattered);
        for (row, &node) in many.1.iter().enumerate() {
            let ones = many.0.row(node as usize).iter();
            products.row_mut(row)[word] = ones.fold(0, |sum, &index| sum ^ scattered[index as usize]);
        }
        toggle(scattered);
    }
    products
}

impl Vectors {
    fn new(automaton: &M2ma) -> Self {
        let initial = BitMatrix::from(&automaton.initial);
        let is_sparse = |matrix: &Matrix| matches!(matrix, Matrix::Sparse(_));
        if automaton.matrices.iter().all(is_sparse) {
            Self::Sparse((&initial).into())
        } else {
            Self::Dense(initial)
        }
    }

    fn for_each_one(&self, node: usize, visit: impl FnMut(usize)) {
        match self {
            Self::Sparse(vectors) => vectors.row(node).iter().map(|&index| index as usize).for_each(visit),
            Self::Dense(vectors) => bits::ones(vectors.row(node)).for_each(visit),
        }
    }

    fn extend(&mut self, automaton: &M2ma, nodes: &[Node]) {
        let mut image = Vec::new();
        while let Self::Sparse(vectors) = self
            && let Some(node) = nodes.get(vectors.rows())
        {
            let matrix = automaton.matrix(node.letter);
            for &index in vectors.row(node.parent as usize) {
                image.extend(matrix.ones(index as usize).map(|one| one as u32));
            }
            vectors.push_row(image.drain(..));
            // Sparse matrices can still lead to dense vectors.
            if vectors.count_ones() > (vectors.rows() + 256) * vectors.columns() / 128 {
                *self = Self::Dense(vectors.pack_rows(0..vectors.rows()));
            }
        }
        if let Self::Dense(vectors) = self {
            let steps: Vec<_> =
                nodes.iter().skip(vectors.rows()).map(|node| (node.parent, node.letter)).collect();
            automaton.extend_vectors(vectors, &steps);
        }
    }
}
