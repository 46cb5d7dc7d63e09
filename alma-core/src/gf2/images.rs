//! Taking many vectors through a matrix each, with one product for each matrix and no copies.

use super::kernel::{Factor, Sum};
use super::product::multiply;
use super::{BitMatrix, Matrix};
use crate::threads;

/// A row of vectors, and the index of the square matrix to multiply it by.
type Step = (u32, usize);

impl BitMatrix {
    /// A row for each step. `cycles` is about what they cost in all.
    pub(crate) fn images(
        &self,
        matrices: &[Matrix],
        steps: impl ExactSizeIterator<Item = Step>,
        cycles: usize,
    ) -> Self {
        let mut images = Self::zeros(steps.len(), self.columns());
        let rows = images.words.chunks_mut(images.stride);
        add_images(Factor::new(self, 0), matrices, steps.zip(rows), cycles);
        images
    }

    /// Appends the [`images`](Self::images).
    pub(crate) fn push_images(
        &mut self,
        matrices: &[Matrix],
        steps: impl ExactSizeIterator<Item = Step>,
        cycles: usize,
    ) {
        let known = self.rows();
        let stride = self.stride;
        let columns = self.columns();
        self.grow(known + steps.len(), columns);
        let (vectors, images) = self.words.split_at_mut(known * stride);
        let vectors = Factor::of_words(vectors, stride, columns);
        add_images(vectors, matrices, steps.zip(images.chunks_mut(stride)), cycles);
    }
}

fn add_images<'a>(
    vectors: Factor,
    matrices: &[Matrix],
    steps: impl Iterator<Item = (Step, &'a mut [u64])>,
    cycles: usize,
) {
    let mut jobs: Vec<_> = matrices.iter().map(|matrix| (matrix, Vec::new(), Sum::default())).collect();
    for ((row, matrix), image) in steps {
        let (_, rows, sum) = &mut jobs[matrix];
        rows.push(row);
        sum.push(image);
    }
    jobs.retain(|(_, rows, _)| !rows.is_empty());
    // A few large products are better shared one by one, since they rarely divide evenly among the threads.
    let is_dense = jobs.iter().all(|(matrix, ..)| matches!(matrix, Matrix::Dense(_)));
    let threads_each = threads::for_job(cycles / jobs.len().max(1));
    let is_few = is_dense && threads_each > 1 && jobs.len() < 4 * threads_each;
    threads::share(jobs, if is_few { 0 } else { cycles }, |_, (matrix, rows, sum)| match matrix {
        Matrix::Dense(matrix) => multiply(sum, vectors.listed(&rows), matrix, 0),
        Matrix::Sparse(matrix) => matrix.add_images(sum, vectors.listed(&rows)),
    });
}
