//! Where the ones of a sparse basis in echelon form are.
//!
//! A new pivot must be cleared from all earlier rows. Few of them have it, and looking at the others
//! would take a cache line each.

use rustc_hash::FxHashMap;

use super::{BitMatrix, bits};

/// The lists may get so many entries for each column, after which the basis counts as dense.
const ENTRIES_PER_COLUMN: usize = 4;

/// For each column that is no pivot, the rows that may have a one in it.
#[derive(Clone, Debug)]
pub(super) struct ColumnIndex {
    rows: FxHashMap<usize, Vec<usize>>,
    room: usize,
}

impl ColumnIndex {
    pub fn new(columns: usize) -> Self {
        Self { rows: FxHashMap::default(), room: ENTRIES_PER_COLUMN * columns }
    }

    /// Clears the `pivots` of some `fresh` rows, which start at word `at`, from the `earlier` ones, and
    /// lists the fresh rows as if they followed. `None` if that is too many entries; it may then be
    /// partly done, and the lists are of no more use.
    pub fn admit(
        &mut self,
        earlier: &mut BitMatrix,
        fresh: &BitMatrix,
        pivots: &[usize],
        at: usize,
    ) -> Option<()> {
        fresh.has_at_most(self.room + pivots.len()).then_some(())?;
        for (index, (row, pivot)) in fresh.each_row().zip(pivots).enumerate() {
            let mut listed = self.rows.remove(pivot).unwrap_or_default();
            listed.retain(|&other| {
                let has_pivot = earlier.get(other, *pivot);
                if has_pivot {
                    bits::add(&mut earlier.row_mut(other)[at..], row);
                }
                has_pivot
            });
            listed.push(earlier.rows() + index);
            for column in bits::ones(row).map(|column| 64 * at + column).filter(|column| column != pivot) {
                self.room = self.room.checked_sub(listed.len())?;
                self.rows.entry(column).or_default().extend(&listed);
            }
        }
        Some(())
    }
}
