//! The packed matrix: its storage, entries and rows.

use std::cmp::Ordering;

use super::{BitVector, bits};
use crate::huge_pages;

/// A matrix over GF(2), packed row by row.
///
/// Each row owns `stride` words, and all their bits past the last column are zero. So rows can be
/// added and compared by whole words, and columns appended in place.
#[derive(Debug, Default)]
pub struct BitMatrix {
    pub(super) words: Vec<u64>,
    pub(super) stride: usize,
    rows: usize,
    columns: usize,
}

impl BitMatrix {
    /// The zero matrix.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let stride = bits::words_for(columns);
        let words = vec![0; rows * stride];
        huge_pages::advise(&words);
        Self { words, stride, rows, columns }
    }

    /// The identity matrix.
    pub fn identity(size: usize) -> Self {
        let mut identity = Self::zeros(size, size);
        for index in 0..size {
            identity.flip(index, index);
        }
        identity
    }

    /// The matrix of `entry(row, column)`.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> bool) -> Self {
        let mut matrix = Self::zeros(rows, columns);
        for row in 0..rows {
            let words = matrix.row_mut(row);
            for column in 0..columns {
                words[column / 64] |= u64::from(entry(row, column)) << (column % 64);
            }
        }
        matrix
    }

    /// Takes rows packed like a [`BitVector`], one after another. `None` if they do not fit.
    pub fn from_words(words: Vec<u64>, rows: usize, columns: usize) -> Option<Self> {
        let stride = bits::words_for(columns);
        let whole = rows.checked_mul(stride) == Some(words.len());
        let last_words = match stride {
            1 => words.iter().fold(0, |union, word| union | word),
            _ => words.chunks_exact(stride.max(1)).fold(0, |union, row| union | row[stride - 1]),
        };
        let fits = columns.is_multiple_of(64) || last_words >> (columns % 64) == 0;
        (whole && fits).then_some(Self { words, stride, rows, columns })
    }

    /// The rows as [`from_words`](Self::from_words) takes them.
    pub fn into_words(self) -> Vec<u64> {
        if self.stride == self.width() { self.words } else { self.each_row().flatten().copied().collect() }
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The words of a row that hold entries.
    #[inline]
    pub(crate) fn width(&self) -> usize {
        bits::words_for(self.columns)
    }

    /// One entry.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> bool {
        assert!(column < self.columns);
        bits::get(self.row(row), column)
    }

    /// Adds one to an entry.
    #[inline]
    pub fn flip(&mut self, row: usize, column: usize) {
        assert!(column < self.columns);
        bits::flip(self.row_mut(row), column);
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride..][..self.width()]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [u64] {
        let width = self.width();
        &mut self.words[row * self.stride..][..width]
    }

    pub(crate) fn each_row(&self) -> impl Iterator<Item = &[u64]> {
        (0..self.rows).map(|row| self.row(row))
    }

    /// The indices of the rows that are not zero, ascending.
    pub(crate) fn nonzero_rows(&self) -> Vec<usize> {
        match self.stride {
            1 => bits::nonzero_words(&self.words).collect(),
            _ => (0..self.rows).filter(|&row| !bits::is_zero(self.row(row))).collect(),
        }
    }

    /// Whether there are at most so many ones. A dense matrix is not read to its end.
    pub(super) fn has_at_most(&self, ones: usize) -> bool {
        let mut counts = bits::nonzero_words(&self.words).map(|word| self.words[word].count_ones() as usize);
        counts.try_fold(ones, usize::checked_sub).is_some()
    }

    /// A copy of one row.
    pub fn row_vector(&self, row: usize) -> BitVector {
        let mut vector = BitVector::zeros(self.columns);
        vector.words_mut().copy_from_slice(self.row(row));
        vector
    }

    /// The product with a column vector.
    pub(crate) fn dots(&self, vector: &BitVector) -> BitVector {
        self.each_row().map(|row| bits::dot(row, vector.words())).collect()
    }

    pub(crate) fn push_row(&mut self, row: &[u64]) {
        self.words.extend_from_slice(row);
        self.rows += 1;
        self.words.resize(self.rows * self.stride, 0);
    }

    pub(crate) fn reserve_rows(&mut self, more: usize) {
        self.reserve_words(more * self.stride);
    }

    fn reserve_words(&mut self, more: usize) {
        if self.words.capacity() - self.words.len() < more {
            self.words.reserve(more);
            huge_pages::advise(&self.words);
        }
    }

    pub(crate) fn push_rows(&mut self, other: &Self) {
        self.reserve_rows(other.rows);
        for row in other.each_row() {
            self.push_row(row);
        }
    }

    /// Appends zero rows and zero columns, in amortized time proportional to what is added.
    pub(crate) fn grow(&mut self, rows: usize, columns: usize) {
        assert!(rows >= self.rows && columns >= self.columns);
        let old = self.stride;
        let needed = bits::words_for(columns);
        if needed > old {
            self.stride = needed.max(old + old / 4);
        }
        self.reserve_words(rows * self.stride - self.words.len());
        self.words.resize(rows * self.stride, 0);
        if needed > old {
            for row in (0..self.rows).rev() {
                let start = row * self.stride;
                self.words.copy_within(row * old..(row + 1) * old, start);
                self.words[start + old..start + self.stride].fill(0);
            }
        }
        (self.rows, self.columns) = (rows, columns);
    }

    /// Drops the last rows and columns. The columns must be zero in the rows that stay.
    pub(crate) fn truncate(&mut self, rows: usize, columns: usize) {
        assert!(rows <= self.rows && columns <= self.columns);
        debug_assert!((0..rows).all(|row| bits::ones(self.row(row)).all(|column| column < columns)));
        self.words.truncate(rows * self.stride);
        self.rows = rows;
        self.columns = columns;
    }

    /// Adds `block` to the part of this matrix whose top left corner is at (`row`, `column`).
    pub(crate) fn add_block(&mut self, row: usize, column: usize, block: &Self) {
        assert!(row + block.rows <= self.rows && column + block.columns <= self.columns);
        for offset in block.nonzero_rows() {
            bits::add_range(self.row_mut(row + offset), column, block.row(offset), 0, block.columns);
        }
    }
}

// Not derived, so that a large copy gets huge pages too.
impl Clone for BitMatrix {
    fn clone(&self) -> Self {
        let mut copy = Self { words: Vec::new(), ..*self };
        copy.reserve_words(self.words.len());
        copy.words.extend_from_slice(&self.words);
        copy
    }
}

/// The matrix whose only row is the vector.
impl From<&BitVector> for BitMatrix {
    fn from(vector: &BitVector) -> Self {
        let mut matrix = Self::zeros(0, vector.len());
        matrix.push_row(vector.words());
        matrix
    }
}

// Not derived, since equal matrices may differ in stride.
impl Ord for BitMatrix {
    fn cmp(&self, other: &Self) -> Ordering {
        let shapes = (self.rows, self.columns).cmp(&(other.rows, other.columns));
        shapes.then_with(|| self.each_row().cmp(other.each_row()))
    }
}

impl PartialOrd for BitMatrix {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for BitMatrix {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for BitMatrix {}
