//! Taking many states through a letter each.

use super::M2ma;
use crate::gf2::{BitMatrix, Matrix, bits};
use crate::words::Letter;

impl M2ma {
    /// Roughly the processor cycles for taking so many vectors through a letter each.
    pub(crate) fn step_cycles(&self, vectors: usize) -> usize {
        let width = bits::words_for(self.dimension());
        let dense = self.matrices.iter().any(|matrix| matches!(matrix, Matrix::Dense(_)));
        vectors * if dense { width * width } else { width }
    }

    /// For each step, the state that its letter leads to from that row of `vectors`.
    pub(crate) fn successors(&self, vectors: &BitMatrix, steps: &[(u32, Letter)]) -> BitMatrix {
        vectors.images(&self.matrices, self.by_class(steps), self.pass_cycles(steps.len()))
    }

    /// Appends a row for each step, which may start from a row that an earlier step appends.
    pub(crate) fn extend_vectors(&self, vectors: &mut BitMatrix, mut steps: &[(u32, Letter)]) {
        while !steps.is_empty() {
            let ready = steps.iter().take_while(|(row, _)| (*row as usize) < vectors.rows()).count();
            assert!(ready > 0, "a step starts from a later row");
            vectors.push_images(&self.matrices, self.by_class(&steps[..ready]), self.pass_cycles(ready));
            steps = &steps[ready..];
        }
    }

    fn by_class(&self, steps: &[(u32, Letter)]) -> impl ExactSizeIterator<Item = (u32, usize)> {
        steps.iter().map(|&(row, letter)| (row, self.classes.class_of(letter)))
    }

    /// Reading a matrix costs about as much as 64 vectors do.
    fn pass_cycles(&self, steps: usize) -> usize {
        self.step_cycles(steps + 64 * steps.min(self.matrices.len()))
    }
}
