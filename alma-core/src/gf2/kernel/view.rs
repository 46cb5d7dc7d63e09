//! The parts of matrices that a kernel reads and writes.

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

    pub fn listed(matrix: &'a BitMatrix, rows: &'a [u32]) -> Self {
        Self { listed: Some(rows), rows: rows.len(), ..Self::new(matrix, 0) }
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

/// The rows that a product is added to, from some word on.
pub struct Sum<'a> {
    words: &'a mut [u64],
    stride: usize,
    skipped: usize,
}

impl<'a> Sum<'a> {
    pub fn new(matrix: &'a mut BitMatrix, skipped: usize) -> Self {
        Self { stride: matrix.stride, words: &mut matrix.words, skipped }
    }

    pub fn bands(self, height: usize) -> impl Iterator<Item = Self> {
        let Self { words, stride, skipped } = self;
        words.chunks_mut(height * stride).map(move |words| Self { words, stride, skipped })
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.stride..][self.skipped..self.stride]
    }
}
