//! A matrix as the list of its ones.

use super::kernel::{Factor, Sum};
use super::{BitMatrix, Kernel, bits};

/// A matrix over GF(2) that stores the column of each one, row by row.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SparseMatrix {
    columns: usize,
    starts: Vec<usize>,
    ones: Vec<u32>,
}

impl SparseMatrix {
    /// A matrix with no rows yet.
    pub fn new(columns: usize) -> Self {
        Self { columns, starts: vec![0], ones: Vec::new() }
    }

    /// Appends the sum of the unit vectors with these indices: one that occurs twice cancels.
    pub fn push_row(&mut self, ones: impl IntoIterator<Item = u32>) {
        let start = self.ones.len();
        self.ones.extend(ones);
        self.ones[start..].sort_unstable();
        let mut end = start;
        for index in start..self.ones.len() {
            let column = self.ones[index];
            assert!((column as usize) < self.columns);
            if end > start && self.ones[end - 1] == column {
                end -= 1;
            } else {
                self.ones[end] = column;
                end += 1;
            }
        }
        self.ones.truncate(end);
        self.starts.push(end);
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The columns of a row's ones, ascending.
    #[inline]
    pub fn row(&self, row: usize) -> &[u32] {
        &self.ones[self.starts[row]..self.starts[row + 1]]
    }

    pub(crate) fn count_ones(&self) -> usize {
        self.ones.len()
    }

    pub(crate) fn pack_rows(&self, rows: impl ExactSizeIterator<Item = usize>) -> BitMatrix {
        let mut packed = BitMatrix::zeros(rows.len(), self.columns);
        for (place, row) in rows.enumerate() {
            self.add_row_to(row, packed.row_mut(place));
        }
        packed
    }

    #[inline]
    pub(crate) fn add_row_to(&self, row: usize, sum: &mut [u64]) {
        for &column in self.row(row).iter() {
            bits::flip(sum, column as usize);
        }
    }

    /// The product of the listed rows with `right`.
    pub(crate) fn rows_times(&self, rows: &[u32], right: &BitMatrix) -> BitMatrix {
        let mut product = BitMatrix::zeros(rows.len(), right.columns());
        Kernel::current().vectorized(
            #[inline(always)]
            || {
                for (place, &row) in rows.iter().enumerate() {
                    for &inner in self.row(row as usize) {
                        bits::add(product.row_mut(place), right.row(inner as usize));
                    }
                }
            },
        );
        product
    }

    pub(super) fn transposed(&self) -> Self {
        let mut starts = vec![0; self.columns + 1];
        for &column in self.ones.iter() {
            starts[column as usize + 1] += 1;
        }
        for column in 0..self.columns {
            starts[column + 1] += starts[column];
        }
        let mut next = starts.clone();
        let mut ones = vec![0; self.ones.len()];
        for row in 0..self.rows() {
            for &column in self.row(row) {
                ones[next[column as usize]] = row as u32;
                next[column as usize] += 1;
            }
        }
        Self { columns: self.rows(), starts, ones }
    }

    /// Adds the product `vectors · self`.
    pub(super) fn add_images(&self, mut sum: Sum, vectors: Factor) {
        if vectors.rows() >= 64 && vectors.estimated_ones() > 4 * vectors.rows() * vectors.width() {
            // Transposed, one addition of rows serves all the vectors at once.
            let entries = BitMatrix::transposition(vectors);
            let mut images = BitMatrix::zeros(self.columns, vectors.rows());
            for (row, entries) in entries.each_row().enumerate() {
                for &column in self.row(row) {
                    bits::add(images.row_mut(column as usize), entries);
                }
            }
            for (place, image) in images.transposed().each_row().enumerate() {
                bits::add(sum.row(place), image);
            }
            return;
        }
        for place in 0..vectors.rows() {
            let image = sum.row(place);
            for row in bits::ones(vectors.row(place)) {
                self.add_row_to(row, image);
            }
        }
    }
}

impl From<&BitMatrix> for SparseMatrix {
    fn from(packed: &BitMatrix) -> Self {
        let mut sparse = Self::new(packed.columns());
        for row in packed.each_row() {
            sparse.push_row(bits::ones(row).map(|column| column as u32));
        }
        sparse
    }
}
