//! Matrix products: the choice of method, and the split among threads.

use super::kernel::{Factor, Sum};
use super::{BitMatrix, Kernel, bits};
use crate::threads;

/// Up to this many columns, a product is cheaper as that many products with a vector.
const NARROW: usize = 4;
/// A right factor of more words than this does not stay in the second-level cache.
const CACHED_WORDS: usize = 1 << 17;

impl BitMatrix {
    /// The matrix product.
    pub fn times(&self, right: &Self) -> Self {
        let mut product = Self::zeros(self.rows(), right.columns());
        product.add_product(self, right);
        product
    }

    /// The product of the listed rows with `right`, without copying them first.
    pub(crate) fn rows_times(&self, rows: &[u32], right: &Self) -> Self {
        let mut product = Self::zeros(rows.len(), right.columns());
        multiply(Sum::new(&mut product, 0), Factor::new(self, 0).listed(rows), right, 0);
        product
    }

    /// Adds `left · right`, which may have fewer columns than this matrix.
    pub(crate) fn add_product(&mut self, left: &Self, right: &Self) {
        self.add_partial_product(0, left, right, 0);
    }

    /// Adds `left · right` without its first `skipped` words of columns, from word `at` on.
    pub(super) fn add_partial_product(&mut self, at: usize, left: &Self, right: &Self, skipped: usize) {
        assert_eq!(self.rows(), left.rows());
        assert!(at * 64 + right.columns() <= skipped * 64 + self.columns());
        multiply(Sum::new(self, at), Factor::new(left, 0), right, skipped);
    }
}

pub(super) fn multiply(sum: Sum, left: Factor, right: &BitMatrix, skipped: usize) {
    assert_eq!(left.columns(), right.rows());
    if left.rows() == 0 || right.rows() == 0 || right.width() <= skipped {
        return;
    }
    let kernel = Kernel::current();
    if skipped == 0 && right.columns() <= NARROW {
        let columns = right.transposed();
        let cycles = left.rows() * bits::count(&columns.words).min(columns.words.len()) / 2;
        return in_bands(sum, left, threads::for_job(cycles), |sum, left| {
            kernel.add_dots(sum, left, &columns)
        });
    }
    let right = Factor::new(right, skipped);
    let fetching_a_row = if right.rows() * right.width() > CACHED_WORDS { right.width() / 2 } else { 0 };
    let by_rows = left.estimated_ones() * (6 + right.width() / 4 + fetching_a_row);
    let by_blocks =
        kernel.block_cycles(left.rows(), right.rows(), right.width()) + right.rows() * fetching_a_row;
    let add = if by_rows <= by_blocks { Kernel::add_rows } else { Kernel::add_blocks };
    let threads = threads::for_job(by_rows.min(by_blocks));
    // Each band must read the whole right factor, and each strip the left one. So the longer side is cut.
    if threads == 1 || left.rows() >= right.columns() {
        return in_bands(sum, left, threads, |sum, left| add(kernel, sum, left, right));
    }
    let width = right.width().div_ceil(threads).next_multiple_of(2);
    threads::each(sum.strips(right.width().div_ceil(width), width), |index, strip| {
        let right = right.strip(index * width..(index + 1) * width);
        in_bands(strip, left, 1, |sum, left| add(kernel, sum, left, right));
    });
}

/// Runs `work` on bands of rows, as many for each of the `threads`.
fn in_bands(sum: Sum, left: Factor, threads: usize, work: impl Fn(Sum, Factor) + Sync) {
    // A band's share of packing the right factor falls as the band grows.
    const BAND: usize = 4096;
    let bands = left.rows().div_ceil(BAND).next_multiple_of(threads);
    let height = left.rows().div_ceil(bands).next_multiple_of(64);
    let run = |index, band| work(band, left.band(index * height, height));
    match threads {
        1 => sum.bands(height).into_iter().enumerate().for_each(|(index, band)| run(index, band)),
        _ => threads::each(sum.bands(height), run),
    }
}
