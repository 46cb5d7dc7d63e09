//! Suffixes that are tried as columns again and again, as the table gains rows.

use rustc_hash::FxHashSet;

use super::ids::{PrefixId, SuffixId};
use super::table::{Candidates, ObservationTable};
use crate::gf2::BitMatrix;
use crate::oracle::Membership;
use crate::{Limits, Result};

/// Remembers the cells of its suffixes, so that none is asked for twice.
pub(super) struct Suggestions {
    /// Those that are no columns yet.
    suffixes: Vec<SuffixId>,
    /// A row for each prefix that has been asked about, and a column for each of the suffixes.
    cells: BitMatrix,
    /// How many of the table's columns have been struck from the suffixes.
    columns_seen: usize,
}

impl Suggestions {
    pub fn new(suffixes: Vec<SuffixId>) -> Self {
        Self { cells: BitMatrix::zeros(0, suffixes.len()), suffixes, columns_seen: 0 }
    }

    /// The suffixes that are no columns yet, with their cells in the table as it now is. `None` if all are.
    pub fn candidates(
        &mut self,
        table: &mut ObservationTable,
        oracle: &mut dyn Membership,
        limits: &Limits,
    ) -> Result<Option<Candidates>> {
        self.strike_columns(table);
        if self.suffixes.is_empty() {
            return Ok(None);
        }
        let new_rows: Vec<_> = (self.cells.rows()..table.places.len()).map(PrefixId::new).collect();
        self.cells.push_rows(&table.hankel.ask(oracle, &new_rows, &self.suffixes, limits)?);
        let cells_of = |rows: &[PrefixId]| self.cells.select_rows(rows.iter().map(|row| row.index()));
        Ok(Some(Candidates {
            suffixes: self.suffixes.clone(),
            on_basis: cells_of(&table.basis),
            on_frontier: cells_of(&table.frontier),
        }))
    }

    fn strike_columns(&mut self, table: &ObservationTable) {
        if self.suffixes.is_empty() {
            return;
        }
        let new_columns: FxHashSet<_> = table.columns[self.columns_seen..].iter().collect();
        self.columns_seen = table.columns.len();
        let left: Vec<_> =
            (0..self.suffixes.len()).filter(|&index| !new_columns.contains(&self.suffixes[index])).collect();
        self.suffixes = left.iter().map(|&index| self.suffixes[index]).collect();
        self.cells = self.cells.select_columns(&left);
    }
}
