//! Copying chosen rows and columns out of a matrix.

use std::ops::Range;

use super::kernel::Factor;
use super::{BitMatrix, bits};

impl BitMatrix {
    pub(crate) fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let rows = rows.into_iter();
        let mut selected = Self::zeros(0, self.columns());
        selected.reserve_rows(rows.size_hint().0);
        for row in rows {
            selected.push_row(self.row(row));
        }
        selected
    }

    pub(crate) fn column_range(&self, columns: Range<usize>) -> Self {
        self.select_runs(std::slice::from_ref(&columns), columns.len())
    }

    /// The given columns, which must be distinct, in the given order.
    ///
    /// The pivots of a dense matrix come in long runs, which are copied by words. Those of a sparse
    /// one are scattered, but few of their entries are set, and only those are visited.
    pub(crate) fn select_columns(&self, columns: &[usize]) -> Self {
        let runs = columns.chunk_by(|&a, &b| a + 1 == b);
        let runs: Vec<_> = runs.map(|run| run[0]..run[0] + run.len()).collect();
        let ones = || self.estimated_ones() * columns.len() / (self.rows() * self.columns()).max(1);
        if runs.len() <= 4 || 4 * runs.len() <= self.width().min(columns.len()) + 2 * ones() {
            self.select_runs(&runs, columns.len())
        } else {
            self.select_scattered(columns)
        }
    }

    fn estimated_ones(&self) -> usize {
        Factor::new(self, 0).estimated_ones()
    }

    fn select_runs(&self, runs: &[Range<usize>], columns: usize) -> Self {
        let mut selected = Self::zeros(self.rows(), columns);
        for row in self.nonzero_rows() {
            let source = self.row(row);
            let target = selected.row_mut(row);
            let mut at = 0;
            for run in runs.iter().filter(|run| !run.is_empty()) {
                bits::add_range(target, at, source, run.start, run.len());
                at += run.len();
            }
        }
        selected
    }

    fn select_scattered(&self, columns: &[usize]) -> Self {
        let mut mask = vec![0; self.width()];
        for &column in columns.iter() {
            bits::insert(&mut mask, column);
        }
        let mut places = vec![0; self.columns()];
        for (place, &column) in (0u32..).zip(columns) {
            places[column] = place;
        }
        let used: Vec<_> = bits::nonzero_words(&mask).collect();
        let mut selected = Self::zeros(self.rows(), columns.len());
        for (row, source) in self.each_row().enumerate() {
            let target = selected.row_mut(row);
            let mut copy = |word: usize| {
                let mut ones = source[word] & mask[word];
                while ones != 0 {
                    bits::flip(target, places[64 * word + ones.trailing_zeros() as usize] as usize);
                    ones &= ones - 1;
                }
            };
            // Zeros are skipped a cache line at a time, unless few words are wanted anyway.
            match 4 * used.len() < mask.len() {
                true => used.iter().for_each(|&word| copy(word)),
                false => bits::nonzero_words(source).for_each(copy),
            }
        }
        selected
    }
}
