//! Gaussian elimination one row at a time, to an LU decomposition.
//!
//! A row is cleared from its first one onwards, and earlier rows never change. If a row is the sum of a few
//! others, that takes a few additions, however many ones it has. So this suits the tables of real automata,
//! where [`Echelon`](super::Echelon) would pay for each one.

use super::{BitMatrix, Kernel, bits};

/// Independent rows, numbered in the order in which they came.
#[derive(Debug)]
pub struct Triangular {
    /// Each row plus some earlier ones. No two have their first one, their *pivot*, in the same column.
    reduced: BitMatrix,
    /// For each reduced row, the rows that it is the sum of.
    summands: BitMatrix,
    row_of_pivot: Vec<Option<u32>>,
}

impl Triangular {
    pub fn new(columns: usize) -> Self {
        let mut reduced = BitMatrix::zeros(0, columns);
        let mut summands = BitMatrix::zeros(0, columns);
        reduced.reserve_rows(columns);
        summands.reserve_rows(columns);
        Self { reduced, summands, row_of_pivot: vec![None; columns] }
    }

    /// If `row` is a sum of the rows so far, sets their bits in `coordinates` and returns true. If not, it
    /// becomes the next row. `coordinates` must be zero and as wide as `row`, which is overwritten.
    pub fn express_or_add(&mut self, row: &mut [u64], coordinates: &mut [u64]) -> bool {
        let pivot = Kernel::current().vectorized(
            #[inline(always)]
            || self.reduce(row, coordinates),
        );
        let Some(pivot) = pivot else { return true };
        let index = self.reduced.rows();
        bits::flip(coordinates, index);
        self.reduced.push_row(row);
        self.summands.push_row(coordinates);
        self.row_of_pivot[pivot] = Some(index as u32);
        coordinates.fill(0);
        false
    }

    /// Stops at the first one that is no pivot, and returns its column.
    #[inline(always)]
    fn reduce(&self, row: &mut [u64], coordinates: &mut [u64]) -> Option<usize> {
        let mut word = 0;
        loop {
            word = bits::next_word(row, word)?;
            let column = 64 * word + row[word].trailing_zeros() as usize;
            let Some(index) = self.row_of_pivot[column] else { return Some(column) };
            let index = index as usize;
            bits::add(&mut row[word..], &self.reduced.row(index)[word..]);
            bits::add(coordinates, &self.summands.row(index)[..=index / 64]);
        }
    }

    /// The pivot columns, ascending, and the inverse of the square matrix that the rows have in them.
    pub fn into_inverse(mut self) -> (Vec<usize>, BitMatrix) {
        let rank = self.reduced.rows();
        let (pivots, rows): (Vec<_>, Vec<_>) = self
            .row_of_pivot
            .iter()
            .enumerate()
            .filter_map(|(column, &row)| Some((column, row? as usize)))
            .unzip();
        // Back substitution, from the last pivot: a row's summands become those of its pivot's unit vector.
        let mut sum = vec![0; self.summands.width()];
        Kernel::current().vectorized(
            #[inline(always)]
            || {
                for &row in rows.iter().rev() {
                    sum.fill(0);
                    for other in
                        bits::ones(self.reduced.row(row)).filter_map(|column| self.row_of_pivot[column])
                    {
                        bits::add(&mut sum, self.summands.row(other as usize));
                    }
                    self.summands.row_mut(row).copy_from_slice(&sum);
                }
            },
        );
        drop(self.reduced);
        let mut inverse = self.summands.select_rows(rows);
        inverse.truncate(rank, rank);
        (pivots, inverse)
    }
}
