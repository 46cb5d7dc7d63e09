//! Transposition: the choice of method, and the split among threads.

use super::kernel::{Factor, Sum};
use super::{BitMatrix, Kernel, bits};
use crate::threads;

/// With fewer rows or columns than this, as with few ones, moving each one is cheaper than moving whole tiles.
const THIN: usize = 16;

impl BitMatrix {
    /// Rows become columns.
    pub fn transposed(&self) -> Self {
        if self.rows().min(self.columns()) >= THIN && !self.has_at_most(self.words.len() / 2) {
            return Self::transposition(Factor::new(self, 0));
        }
        let mut transposed = Self::zeros(self.columns(), self.rows());
        for row in self.nonzero_rows() {
            for column in bits::ones(self.row(row)) {
                transposed.flip(column, row);
            }
        }
        transposed
    }

    /// The listed rows become columns.
    pub(crate) fn rows_transposed(&self, rows: &[u32]) -> Self {
        match rows.len() {
            ..THIN => self.select_rows(rows.iter().map(|&row| row as usize)).transposed(),
            _ => Self::transposition(Factor::new(self, 0).listed(rows)),
        }
    }

    pub(super) fn transposition(source: Factor) -> Self {
        const BAND_WORDS: usize = 8;
        let mut transposed = Self::zeros(source.columns(), source.rows());
        let cycles = 8 * transposed.words.len();
        threads::share(Sum::new(&mut transposed, 0).bands(64 * BAND_WORDS), cycles, |index, band| {
            Kernel::current().transpose(source.strip(index * BAND_WORDS..(index + 1) * BAND_WORDS), band);
        });
        transposed
    }
}
