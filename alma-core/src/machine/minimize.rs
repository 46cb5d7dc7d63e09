//! Schützenberger's minimization, with many final vectors: merge the states that no suffix tells
//! apart, then keep those that prefixes reach.

use super::kind::MachineKind;
use super::linear::LinearMachine;
use super::outputs::Outputs;
use super::span::Span;
use crate::gf2::{BitMatrix, BitVector, Matrix};
use crate::words::{Letter, Word};
use crate::{Limits, Result};

impl LinearMachine {
    /// The machine of least dimension with the same outputs. Named outputs that never occur are dropped.
    ///
    /// Its unit vectors are the states of its [`access_words`](Self::access_words). So two machines
    /// that act alike, and list letters and outputs in one order, get the same matrices.
    pub fn minimal(&self, limits: &Limits) -> Result<Self> {
        let backward_matrices = transposed(self.matrices());
        let observable = Span::of(self.finals(), &backward_matrices, limits)?;
        let initial = BitMatrix::from(&observable.basis().dots(self.initial()));
        if initial.nonzero_rows().is_empty() {
            return self.constant_zero();
        }
        let (finals, backward_matrices) = observable.restrict(self.finals(), &backward_matrices, limits)?;
        let matrices = transposed(&backward_matrices);

        let reachable = Span::of(&initial, &matrices, limits)?;
        let (initial, matrices) = reachable.restrict(&initial, &matrices, limits)?;
        let finals = finals.times(&reachable.basis().transposed());

        let (outputs, finals) = without_unused_names(self.output_coding(), finals);
        let minimal = Self::new(
            self.kind(),
            self.alphabet().clone(),
            outputs,
            initial.row_vector(0),
            matrices,
            finals,
        )?;
        Ok(minimal.with_evidence(self.evidence()))
    }

    /// The first words, by length and then in the alphabet's order, whose states are a basis of all
    /// that words reach. Each but the empty word is an earlier one and a letter.
    pub fn access_words(&self, limits: &Limits) -> Result<Vec<Word>> {
        let reachable = Span::of(&self.initial().into(), self.matrices(), limits)?;
        Ok((0..reachable.dimension()).map(|index| reachable.path_to(index).1).collect())
    }

    /// Suffixes, each with a coordinate of its last output, that tell apart all the states that any
    /// suffixes do. With the [`access_words`](Self::access_words) of a minimal machine they make an
    /// invertible table. The shortest come first, and those of a Mealy machine are not empty.
    pub fn distinguishing_suffixes(&self, limits: &Limits) -> Result<Vec<(Word, usize)>> {
        let observable = Span::of(self.finals(), &transposed(self.matrices()), limits)?;
        let width = self.output_coding().width();
        let column = |index| {
            let (final_row, mut suffix) = observable.path_to(index);
            suffix.reverse();
            if self.kind() == MachineKind::Mealy {
                suffix.push(Letter((final_row / width) as u32));
            }
            (suffix, final_row % width)
        };
        Ok((0..observable.dimension()).map(column).collect())
    }

    /// For each coordinate of the outputs, a shortest word at whose end it is 1, if there is one. For a
    /// named output, that is a shortest way to get it.
    pub fn shortest_words_to_outputs(&self, limits: &Limits) -> Result<Vec<Option<Word>>> {
        let reachable = Span::of(&self.initial().into(), self.matrices(), limits)?;
        let last_letters = self.last_letters();
        let mut words = vec![None; self.output_coding().width()];
        for (index, state) in reachable.basis().each_row().enumerate() {
            for &letter in &last_letters {
                for coordinate in self.coordinates(state, letter).ones() {
                    words[coordinate]
                        .get_or_insert_with(|| [&reachable.path_to(index).1, letter.as_slice()].concat());
                }
            }
        }
        Ok(words)
    }

    /// The machine of one state in which every coordinate is 0. No machine has dimension 0.
    fn constant_zero(&self) -> Result<Self> {
        let zero = Self::new(
            self.kind(),
            self.alphabet().clone(),
            self.output_coding().clone(),
            BitVector::unit(1, 0),
            vec![BitMatrix::identity(1).into(); self.alphabet().size()],
            BitMatrix::zeros(self.finals().rows(), 1),
        )?;
        Ok(zero.with_evidence(self.evidence()))
    }
}

fn transposed(matrices: &[Matrix]) -> Vec<Matrix> {
    matrices.iter().map(Matrix::transposed).collect()
}

/// Drops the names whose final vectors are all zero, and those vectors.
fn without_unused_names(outputs: &Outputs, finals: BitMatrix) -> (Outputs, BitMatrix) {
    let Outputs::Named(names) = outputs else {
        return (outputs.clone(), finals);
    };
    let mut is_used = BitVector::zeros(names.len());
    for row in finals.nonzero_rows() {
        is_used.set(row % names.len(), true);
    }
    let used_names = is_used.ones().map(|coordinate| names[coordinate].clone()).collect();
    let used_rows = (0..finals.rows()).filter(|row| is_used.get(row % names.len()));
    (Outputs::Named(used_names), finals.select_rows(used_rows))
}
