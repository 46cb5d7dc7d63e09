//! The sum and the product of two automata over one alphabet: `xor` and `and` of their languages.

use super::span::Embedding;
use super::{Basis, M2ma};
use crate::gf2::{BitMatrix, BitVector, Matrix, SparseMatrix, bits};
use crate::words::{Letter, LetterClasses, Word};
use crate::{Limits, Result};

/// The product's state is the tensor product of the two states. Those are kept side by side, and
/// only multiplied out to judge independence, so that the product's matrices are never built.
struct Tensor {
    first: usize,
    second: usize,
}

impl Embedding for Tensor {
    fn width(&self) -> usize {
        self.first * self.second
    }

    fn embed(&self, states: &BitMatrix) -> Option<BitMatrix> {
        let mut tensors = BitMatrix::zeros(states.rows(), self.width());
        for (row, state) in states.each_row().enumerate() {
            for index in bits::ones(state).take_while(|&index| index < self.first) {
                bits::add_range(tensors.row_mut(row), index * self.second, state, self.first, self.second);
            }
        }
        Some(tensors)
    }
}

impl Tensor {
    /// The given entries of each state's tensor.
    fn entries(&self, states: &BitMatrix, entries: &[usize]) -> BitMatrix {
        let columns = states.transposed();
        let mut selected = columns.select_rows(entries.iter().map(|entry| entry / self.second));
        for (row, entry) in entries.iter().enumerate() {
            let other = columns.row(self.first + entry % self.second);
            for (a, b) in selected.row_mut(row).iter_mut().zip(other) {
                *a &= b;
            }
        }
        selected.transposed()
    }
}

impl M2ma {
    /// Runs both side by side, and accepts when exactly one does.
    pub(super) fn sum(&self, other: &Self) -> Self {
        let pair = |letter| (self.classes.class_of(letter), other.classes.class_of(letter));
        let classes = LetterClasses::by_key(self.alphabet.letters().map(pair));
        let matrix = |&letter: &Letter| block_diagonal(self.matrix(letter), other.matrix(letter));
        let matrices = classes.representatives().iter().map(matrix).collect();
        let joined = |a: &BitVector, b: &BitVector| a.iter().chain(b.iter()).collect();
        let initial = joined(&self.initial, &other.initial);
        let finals = joined(&self.finals, &other.finals);
        Self::from_parts(&self.alphabet, &classes, initial, matrices, finals)
    }

    /// The minimal automaton of the words that both accept, in any basis.
    pub(super) fn product(&self, other: &Self, limits: &Limits) -> Result<Self> {
        if (self.is_large_and_sparse() || other.is_large_and_sparse())
            && let Some(product) = Self::sparse_minimal(&[self, other], limits)?
        {
            return Ok(product);
        }
        let pair = self.sum(other);
        let tensor = self.tensor_with(other);
        let (Basis { vectors, .. }, space) = pair.explore(&tensor, limits, |_| false)?;
        let dimension = vectors.rows();
        let pivots = space.pivots().to_vec();
        drop(space);
        if dimension == 0 {
            return Ok(Self::empty(&self.alphabet));
        }
        limits
            .check_memory("the product automaton", (pair.matrices.len() + 3) * dimension * dimension / 8)?;
        let inverse =
            tensor.entries(&vectors, &pivots).inverse().expect("a basis is invertible on its pivots");
        let all: Vec<_> = (0..dimension as u32).collect();
        let matrix =
            |matrix: &Matrix| tensor.entries(&matrix.apply(&vectors, &all), &pivots).times(&inverse).into();
        let matrices = pair.matrices.iter().map(matrix).collect();
        let finals = vectors.each_row().map(self.both_accept(&pair)).collect();
        let reachable =
            Self::from_parts(&self.alphabet, &pair.classes, BitVector::unit(dimension, 0), matrices, finals);
        Ok(reachable.observable_part(limits)?.0)
    }

    /// A shortest word that both accept.
    pub(super) fn common_word(&self, other: &Self, limits: &Limits) -> Result<Option<Word>> {
        let pair = self.sum(other);
        pair.first_word(&self.tensor_with(other), limits, self.both_accept(&pair))
    }

    /// A shortest word whose state passes a test that is linear in the embedding. If any word's
    /// does, a basis word's that is no longer does too.
    pub(super) fn first_word(
        &self,
        embedding: &impl Embedding,
        limits: &Limits,
        wanted: impl Fn(&[u64]) -> bool,
    ) -> Result<Option<Word>> {
        let (Basis { words, vectors }, _) = self.explore(embedding, limits, &wanted)?;
        let last = vectors.rows().checked_sub(1).filter(|&last| wanted(vectors.row(last)));
        Ok(last.map(|last| words.prefix(last as u32)))
    }

    fn tensor_with(&self, other: &Self) -> Tensor {
        Tensor { first: self.dimension(), second: other.dimension() }
    }

    /// Tests a state of `pair`, the sum of this automaton and another: this accepts and the sum
    /// does not exactly when both accept.
    fn both_accept<'a>(&'a self, pair: &'a Self) -> impl Fn(&[u64]) -> bool {
        |state| bits::dot(state, self.finals.words()) && !bits::dot(state, pair.finals.words())
    }
}

pub(super) fn block_diagonal(first: &Matrix, second: &Matrix) -> Matrix {
    let offset = first.shape().0;
    let size = first.shape().0 + second.shape().0;
    let is_large_and_dense =
        |matrix: &Matrix| matches!(matrix, Matrix::Dense(dense) if dense.rows() * 8 > size);
    if is_large_and_dense(first) || is_large_and_dense(second) {
        let mut both = BitMatrix::zeros(size, size);
        both.add_block(0, 0, &first.to_dense());
        both.add_block(offset, offset, &second.to_dense());
        return both.into();
    }
    let mut both = SparseMatrix::new(size);
    for (matrix, offset) in [(first, 0), (second, offset)] {
        for row in 0..matrix.shape().0 {
            both.push_row(matrix.ones(row).map(|column| (offset + column) as u32));
        }
    }
    both.into()
}
