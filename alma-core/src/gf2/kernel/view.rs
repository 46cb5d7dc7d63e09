//! The parts of matrices that a kernel reads and writes.

use std::ops::Range;

use crate::gf2::{BitMatrix, bits};

/// Some rows of a matrix, from some word on.
#[derive(Clone, Copy)]
pub struct Factor<'a> {
    words: &'a [u64],
    stride: usize,
    columns: usize,
    listed: Option<&'a [u32]>,
    first: usize,
    rows: usize,
}

impl<'a> Factor<'a> {
    pub fn new(matrix: &'a BitMatrix, skipped: usize) -> Self {
        Self {
            words: matrix.words.get(skipped..).unwrap_or_default(),
            stride: matrix.stride,
            columns: matrix.columns() - skipped * 64,
            listed: None,
            first: 0,
            rows: matrix.rows(),
        }
    }

    /// Whole rows of `stride` words.
    pub fn of_words(words: &'a [u64], stride: usize, columns: usize) -> Self {
        Self { words, stride, columns, listed: None, first: 0, rows: words.len() / stride.max(1) }
    }

    /// These rows of the matrix, in this order.
    pub fn listed(self, rows: &'a [u32]) -> Self {
        Self { listed: Some(rows), first: 0, rows: rows.len(), ..self }
    }

    /// The columns in these words, as far as there are any.
    pub fn strip(self, words: Range<usize>) -> Self {
        let columns = self.columns.min(words.end * 64) - words.start * 64;
        Self { words: self.words.get(words.start..).unwrap_or_default(), columns, ..self }
    }

    /// At most `height` rows, from row `first` on.
    pub fn band(self, first: usize, height: usize) -> Self {
        Self { first: self.first + first, rows: height.min(self.rows - first), ..self }
    }

    #[inline(always)]
    pub fn rows(self) -> usize {
        self.rows
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub fn stride(self) -> usize {
        self.stride
    }

    pub fn columns(self) -> usize {
        self.columns
    }

    #[inline(always)]
    pub fn width(self) -> usize {
        self.columns.div_ceil(64)
    }

    #[inline(always)]
    pub fn row(self, row: usize) -> &'a [u64] {
        let row = self.listed.map_or(self.first + row, |rows| rows[self.first + row] as usize);
        &self.words[row * self.stride..][..self.width()]
    }

    /// From a sample of the rows.
    pub fn estimated_ones(self) -> usize {
        let step = self.rows.div_ceil(16).max(1);
        (0..self.rows).step_by(step).map(|row| bits::count(self.row(row))).sum::<usize>() * step
    }

    /// A row from `word` on; nothing past the last row or word, so that kernels can pad with zeros.
    #[inline(always)]
    pub fn tail(self, row: usize, word: usize) -> &'a [u64] {
        if row < self.rows { self.row(row).get(word..).unwrap_or_default() } else { &[] }
    }
}

/// The rows that a product is added to, from some word on. They may lie anywhere.
#[derive(Default)]
pub struct Sum<'a>(Vec<&'a mut [u64]>);

impl<'a> Sum<'a> {
    pub fn new(matrix: &'a mut BitMatrix, skipped: usize) -> Self {
        Self(matrix.words.chunks_mut(matrix.stride.max(1)).map(|row| &mut row[skipped..]).collect())
    }

    pub fn push(&mut self, row: &'a mut [u64]) {
        self.0.push(row);
    }

    /// Parts of so many rows.
    pub fn bands(mut self, height: usize) -> Vec<Self> {
        let starts = (height..self.0.len()).step_by(height).rev();
        let mut bands: Vec<_> = starts.map(|start| Self(self.0.split_off(start))).collect();
        bands.push(self);
        bands.reverse();
        bands
    }

    /// So many parts of so many words, of which the last may have more or fewer.
    pub fn strips(mut self, count: usize, width: usize) -> Vec<Self> {
        let split = |row: &mut &'a mut [u64]| row.split_off_mut(..width).expect("the rows are wide enough");
        let mut strips: Vec<_> = (1..count).map(|_| Self(self.0.iter_mut().map(split).collect())).collect();
        strips.push(self);
        strips
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> &mut [u64] {
        self.0[row]
    }
}
