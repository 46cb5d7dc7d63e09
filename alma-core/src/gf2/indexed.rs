//! A packed matrix that, while it is sparse, knows where its ones are.
//!
//! The learner multiplies a tall matrix by one column thousands of times. Without an index, each
//! product would wait for a cache line of every row.

use std::ops::Deref;

use super::kernel::Factor;
use super::{BitMatrix, bits};

/// Rows of fewer words than this are read as quickly as an index.
const NARROW: usize = 4;

#[derive(Debug, Default)]
pub struct Indexed {
    matrix: BitMatrix,
    index: Option<Index>,
}

#[derive(Debug)]
struct Index {
    /// For each word of a row, the rows in which it may not be zero.
    marks: BitMatrix,
    count: usize,
}

impl Index {
    #[inline]
    fn mark(&mut self, row: usize, word: usize) {
        let rows = self.marks.row_mut(word);
        self.count += usize::from(!bits::get(rows, row));
        bits::insert(rows, row);
    }

    fn mark_row(&mut self, matrix: &BitMatrix, row: usize) {
        for word in bits::nonzero_words(matrix.row(row)) {
            self.mark(row, word);
        }
    }
}

impl Deref for Indexed {
    type Target = BitMatrix;

    fn deref(&self) -> &BitMatrix {
        &self.matrix
    }
}

impl From<BitMatrix> for Indexed {
    fn from(matrix: BitMatrix) -> Self {
        Self { matrix, index: None }
    }
}

impl Indexed {
    /// Appends zero rows and zero columns.
    pub fn grow(&mut self, rows: usize, columns: usize) {
        self.matrix.grow(rows, columns);
        for index in self.index.iter_mut() {
            index.marks.grow(bits::words_for(columns), rows);
        }
    }

    pub fn set_row(&mut self, row: usize, words: &[u64]) {
        self.matrix.row_mut(row).copy_from_slice(words);
        for index in self.index.iter_mut() {
            index.mark_row(&self.matrix, row);
        }
    }

    /// Adds `self · right` to `sum`.
    pub fn add_product_to(&mut self, sum: &mut BitMatrix, right: &BitMatrix) {
        self.review_index();
        let Some(index) = &mut self.index else { return sum.add_product(&self.matrix, right) };
        let mut used = vec![0; self.matrix.width()];
        for row in right.nonzero_rows() {
            bits::insert(&mut used, row);
        }
        let mut emptied = Vec::new();
        for word in bits::nonzero_words(&used) {
            for row in bits::ones(index.marks.row(word)) {
                let entries = self.matrix.row(row)[word];
                emptied.extend((entries == 0).then_some(row));
                for bit in bits::ones(&[entries & used[word]]) {
                    bits::add(sum.row_mut(row), right.row(64 * word + bit));
                }
            }
            index.count -= emptied.len();
            for row in emptied.drain(..) {
                index.marks.flip(word, row);
            }
        }
    }

    /// Adds `left · right` to this matrix.
    pub fn add_product(&mut self, left: &BitMatrix, right: &BitMatrix) {
        let Some(index) = &mut self.index else { return self.matrix.add_product(left, right) };
        let words: Vec<Vec<_>> = right.each_row().map(|row| bits::nonzero_words(row).collect()).collect();
        // Word by word, as long as that is cheaper than a pass over each row that changes.
        if words.iter().map(Vec::len).sum::<usize>() > right.width() + 4 * right.rows() {
            self.matrix.add_product(left, right);
            return left.nonzero_rows().into_iter().for_each(|row| index.mark_row(&self.matrix, row));
        }
        for row in left.nonzero_rows() {
            let sum = self.matrix.row_mut(row);
            for inner in bits::ones(left.row(row)) {
                for &word in &words[inner] {
                    sum[word] ^= right.row(inner)[word];
                    index.mark(row, word);
                }
            }
        }
    }

    /// Builds the index or drops it, as the matrix has become sparse or dense.
    fn review_index(&mut self) {
        let Self { matrix, index } = self;
        let words = matrix.rows() * matrix.width();
        if index.is_none() && matrix.width() >= NARROW && Factor::new(matrix, 0).estimated_ones() < words / 4
        {
            let index =
                index.insert(Index { marks: BitMatrix::zeros(matrix.width(), matrix.rows()), count: 0 });
            for row in 0..matrix.rows() {
                index.mark_row(matrix, row);
            }
        }
        index.take_if(|index| index.count > words / 2);
    }
}
