//! Guessing new columns, many at a time: a letter put before a column that the table has.
//!
//! On a dense target nearly every guess raises the rank, and saves an equivalence query. On a
//! structured one most fail, so the cells spent on failed guesses are kept to a part of the table's.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::ids::SuffixId;
use super::table::ObservationTable;

/// The cells of failed proposals stay below one in this many of the table's. On dense targets hardly
/// any fail, so this only sets the size of a block; on structured ones it is the price of trying.
const TABLE_CELLS_PER_WASTED_CELL: usize = 8;
/// A target that reaches this dimension without a failed proposal is taken to be dense.
const DENSE_FROM_DIMENSION: usize = 16;

/// The state of the search for new columns.
#[derive(Debug, Default)]
pub(super) struct Proposals {
    /// Columns that letters are still to be put before, oldest first, and the next class for each.
    unextended: VecDeque<(SuffixId, usize)>,
    /// The table's columns, which need no proposing.
    columns: FxHashSet<SuffixId>,
    /// Doubles after a block that paid off, and halves after one that did not.
    block_size: usize,
    wasted_cells: usize,
}

impl Proposals {
    /// Takes note of new columns.
    pub fn go_on_from(&mut self, columns: &[SuffixId]) {
        self.columns.extend(columns);
        self.unextended.extend(columns.iter().map(|&column| (column, 0)));
    }

    /// The suffixes to try next, `most` at most. There are none if failures have cost too much.
    pub fn next_block(&mut self, table: &mut ObservationTable, most: usize) -> Vec<SuffixId> {
        let dimension = table.dimension();
        let rows = dimension + table.frontier.len();
        let allowance = (rows * dimension / TABLE_CELLS_PER_WASTED_CELL).saturating_sub(self.wasted_cells);
        let count = self.block_size.max(1).min(allowance / rows).min(most);

        // On a structured target, the latest columns are the best to go on from. On a dense one any
        // will do, and the oldest keep the suffixes short.
        let is_dense = self.wasted_cells == 0 && dimension >= DENSE_FROM_DIMENSION;
        let letters = table.classes.representatives();
        let mut block = Vec::new();
        while block.len() < count && !self.unextended.is_empty() {
            let index = if is_dense { 0 } else { self.unextended.len() - 1 };
            let (column, class) = self.unextended[index];
            if class + 1 < letters.len() {
                self.unextended[index] = (column, class + 1);
            } else {
                self.unextended.remove(index);
            }
            let suffix = table.hankel.prepend(letters[class], column);
            if !self.columns.contains(&suffix) {
                block.push(suffix);
            }
        }
        block
    }

    /// Takes note of how a block went in a table of so many `rows`, and returns whether most of it was kept.
    pub fn pay_off(&mut self, proposed: usize, kept: usize, rows: usize) -> bool {
        self.wasted_cells += (proposed - kept) * rows;
        let paid_off = 2 * kept > proposed;
        self.block_size = if paid_off { 2 * proposed } else { proposed / 2 };
        paid_off
    }
}
