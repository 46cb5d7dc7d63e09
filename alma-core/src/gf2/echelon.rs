//! Gaussian elimination, recursive so that nearly all of it is matrix products, as in Albrecht, Bard and
//! Pernet, "Efficient Dense Gaussian Elimination over the Finite Field with Two Elements" (2011).

use super::column_index::ColumnIndex;
use super::{BitMatrix, Kernel, Matrix, bits};

/// Up to this many rows are eliminated one by one.
const BASE: usize = 64;

/// A growing subspace, as a basis in reduced echelon form: column `pivots[i]` is zero outside row
/// `i`. So a vector's entries in the pivot columns are its coordinates.
#[derive(Clone, Debug)]
pub struct Echelon {
    rows: BitMatrix,
    pivots: Vec<usize>,
    /// Kept while the basis is sparse.
    index: Option<ColumnIndex>,
}

impl Echelon {
    pub fn new(columns: usize) -> Self {
        Self {
            rows: BitMatrix::zeros(0, columns),
            pivots: Vec::new(),
            index: Some(ColumnIndex::new(columns)),
        }
    }

    pub fn reserve(&mut self, rows: usize) {
        self.rows.reserve_rows(rows);
    }

    pub fn rows(&self) -> &BitMatrix {
        &self.rows
    }

    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    pub fn is_full(&self) -> bool {
        self.pivots.len() == self.rows.columns()
    }

    /// Adds rows to the space. Returns the indices of those that are independent of all before them.
    pub fn absorb(&mut self, batch: &BitMatrix) -> Vec<usize> {
        if self.is_full() {
            return Vec::new();
        }
        let solved = self.solved_words();
        self.absorb_reduced(&self.reduced(batch, solved), solved)
    }

    /// Like [`absorb`](Self::absorb), and appends to `remainders` what the space, as it was before, leaves of
    /// each independent row.
    pub fn absorb_with_remainders(&mut self, batch: &BitMatrix, remainders: &mut BitMatrix) -> Vec<usize> {
        let solved = self.solved_words();
        let rest = self.reduced(batch, solved);
        let independent = self.absorb_reduced(&rest, solved);
        let known = remainders.rows();
        remainders.grow(known + independent.len(), batch.columns());
        for (row, &index) in (known..).zip(&independent) {
            remainders.row_mut(row)[solved..].copy_from_slice(rest.row(index));
        }
        independent
    }

    /// The pivots, ascending, and a row for each column: the pivot columns that it is the sum of.
    pub fn into_column_coordinates(self) -> (Vec<usize>, Matrix) {
        let mut order: Vec<_> = (0..self.pivots.len()).collect();
        order.sort_unstable_by_key(|&row| self.pivots[row]);
        let pivots = order.iter().map(|&row| self.pivots[row]).collect();
        (pivots, Matrix::from(self.rows).select_rows(&order).transposed())
    }

    /// The rows with all pivot columns cleared. The first `solved` words consist of pivots, and are left out.
    fn reduced(&self, batch: &BitMatrix, solved: usize) -> BitMatrix {
        let mut rest = batch.column_range(solved * 64..batch.columns());
        rest.add_partial_product(0, &batch.select_columns(&self.pivots), &self.rows, solved);
        rest
    }

    fn absorb_reduced(&mut self, rest: &BitMatrix, solved: usize) -> Vec<usize> {
        let (fresh, independent) = Self::of(rest);
        if !independent.is_empty() {
            let pivots: Vec<_> = fresh.pivots.iter().map(|pivot| pivot + solved * 64).collect();
            self.clear_columns(&pivots, &fresh.rows, solved);
            self.rows.grow(self.pivots.len() + pivots.len(), self.rows.columns());
            self.rows.add_block(self.pivots.len(), solved * 64, &fresh.rows);
            self.pivots.extend(pivots);
        }
        independent
    }

    /// Clears the `pivots` of some fresh rows, which start at word `at`, from the earlier rows.
    fn clear_columns(&mut self, pivots: &[usize], fresh: &BitMatrix, at: usize) {
        self.index.take_if(|index| index.admit(&mut self.rows, fresh, pivots, at).is_none());
        if self.index.is_none() {
            self.rows.add_partial_product(at, &self.rows.select_columns(pivots), fresh, 0);
        }
    }

    fn solved_words(&self) -> usize {
        let mut filled = vec![0u8; self.pivots.len() / 64];
        for pivot in &self.pivots {
            if let Some(count) = filled.get_mut(pivot / 64) {
                *count += 1;
            }
        }
        filled.iter().take_while(|&&count| count == 64).count()
    }

    fn of(batch: &BitMatrix) -> (Self, Vec<usize>) {
        let nonzero = batch.nonzero_rows();
        if nonzero.len() <= BASE {
            return Kernel::current().vectorized(
                #[inline(always)]
                || Self::of_few(batch, &nonzero),
            );
        }
        let mut echelon = Self::new(batch.columns());
        let mut independent = Vec::new();
        for half in nonzero.chunks(nonzero.len().div_ceil(2).next_multiple_of(BASE)) {
            if !echelon.is_full() {
                let kept = echelon.absorb(&batch.select_rows(half.iter().copied()));
                independent.extend(kept.into_iter().map(|row| half[row]));
            }
        }
        (echelon, independent)
    }

    #[inline(always)]
    fn of_few(batch: &BitMatrix, rows: &[usize]) -> (Self, Vec<usize>) {
        let mut reduced = batch.select_rows(rows.iter().copied());
        let mut pivot_row = vec![0; batch.width()];
        let mut found = Vec::new();
        for row in 0..rows.len() {
            let Some(pivot) = bits::ones(reduced.row(row)).next() else { continue };
            pivot_row.copy_from_slice(reduced.row(row));
            for other in (0..rows.len()).filter(|&other| other != row) {
                let other = reduced.row_mut(other);
                if bits::get(other, pivot) {
                    bits::add(other, &pivot_row);
                }
            }
            found.push((pivot, row));
        }
        let independent = found.iter().map(|&(_, row)| rows[row]).collect();
        // Sorted pivots form runs, which `select_columns` copies by words.
        found.sort_unstable();
        let (pivots, order): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        (Self { rows: reduced.select_rows(order), pivots, index: None }, independent)
    }
}

impl BitMatrix {
    /// The inverse, if there is one.
    pub fn inverse(&self) -> Option<Self> {
        let size = self.rows();
        if self.columns() != size {
            return None;
        }
        let right = size.next_multiple_of(64);
        let mut augmented = Self::zeros(size, right + size);
        augmented.add_block(0, 0, self);
        for index in 0..size {
            augmented.flip(index, right + index);
        }
        let mut echelon = Echelon::new(right + size);
        echelon.absorb(&augmented);
        let mut inverse = Self::zeros(size, size);
        for (row, &pivot) in echelon.rows().each_row().zip(echelon.pivots()) {
            if pivot >= size {
                return None;
            }
            inverse.row_mut(pivot).copy_from_slice(&row[right / 64..]);
        }
        Some(inverse)
    }
}
