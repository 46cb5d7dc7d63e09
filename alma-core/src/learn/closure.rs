//! Closing the table over a *characterizing set*: suffixes that tell all sums of the target's states apart.
//!
//! With such columns, a row that is a sum of others in the table is that sum in the whole Hankel matrix. So no
//! row is ever looked at again, and no counterexample is needed. The rows are asked for breadth first, each
//! once and in wide blocks, and each independent one joins the basis.

use super::growth::note_completions;
use super::ids::{FrontierId, PrefixId, StateId, SuffixId};
use super::table::{ObservationTable, Place};
use crate::gf2::{BitMatrix, Triangular};
use crate::oracle::Membership;
use crate::{Limits, Result};

/// The cells of one block. They stay in the processor's cache until they are used.
const BLOCK_CELLS: usize = 4 << 20;
/// An oracle has some work for each column of a block, which so many rows make up for.
const LEAST_BLOCK_ROWS: usize = 256;

impl ObservationTable {
    /// Replaces the columns by as many of the `suffixes` as are independent, and grows the basis until each
    /// frontier row is a sum of its rows. Nothing changes if they fail to tell the present states apart.
    ///
    /// All queries come before all changes, so that a failing oracle leaves a whole table.
    pub(super) fn close_over(
        &mut self,
        oracle: &mut dyn Membership,
        suffixes: &[SuffixId],
        limits: &Limits,
    ) -> Result<()> {
        let most_states = suffixes.len();
        let mut rows = Triangular::new(most_states);
        let mut coordinates = BitMatrix::zeros(2 + most_states * (self.classes.count() - 1), most_states);
        let mut cells = self.hankel.ask(oracle, &self.basis, suffixes, limits)?;
        if (0..cells.rows()).any(|row| rows.express_or_add(cells.row_mut(row), coordinates.row_mut(0))) {
            return Ok(());
        }

        let mut queue = self.frontier.clone();
        queue.sort_unstable();
        let mut new_basis = Vec::new();
        let mut first_extensions = Vec::new();
        let mut frontier = Vec::new();
        let mut done = 0;
        while done < queue.len() {
            let end = queue.len().min(done + (BLOCK_CELLS / most_states).max(LEAST_BLOCK_ROWS));
            let mut cells = self.hankel.ask(oracle, &queue[done..end], suffixes, limits)?;
            self.completions.resize(self.hankel.prefix_count(), None);
            note_completions(&mut self.completions, &queue[done..end], suffixes, &cells);
            for row in 0..cells.rows() {
                let prefix = queue[done + row];
                if rows.express_or_add(cells.row_mut(row), coordinates.row_mut(frontier.len())) {
                    frontier.push(prefix);
                } else {
                    new_basis.push(prefix);
                    first_extensions.push(PrefixId::new(self.hankel.prefix_count()));
                    let letters = self.classes.representatives().iter();
                    queue.extend(letters.map(|&letter| self.hankel.append(prefix, letter)));
                }
            }
            done = end;
        }
        let finals = self.hankel.ask(oracle, &new_basis, &self.endings, limits)?;

        self.push_final_bits(&finals);
        self.basis.extend(new_basis);
        self.first_extensions.extend(first_extensions);
        self.frontier = frontier;
        self.assign_places();
        let (pivots, inverse) = rows.into_inverse();
        self.columns = pivots.into_iter().map(|pivot| suffixes[pivot]).collect();
        self.inverse = inverse.into();
        coordinates.truncate(self.frontier.len(), self.basis.len());
        self.coordinates = coordinates.into();
        self.assert_invariants();
        Ok(())
    }

    fn assign_places(&mut self) {
        self.places.resize(self.hankel.prefix_count(), Place::Frontier(FrontierId(0)));
        for (index, prefix) in self.basis.iter().enumerate() {
            self.places[prefix.index()] = Place::Basis(StateId::new(index));
        }
        for (index, prefix) in self.frontier.iter().enumerate() {
            self.places[prefix.index()] = Place::Frontier(FrontierId::new(index));
        }
    }
}
