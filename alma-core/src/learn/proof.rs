//! Asking again for the answers that the lower bound rests on.

use super::learner::Learner;
use crate::gf2::bits;
use crate::oracle::{Again, Membership};
use crate::{Error, Result};

impl Learner {
    /// Asks for all of H(X, Y) again, past every cache, and fails on a cell that is now answered otherwise.
    ///
    /// The learner fits any answer, so one slip of the oracle becomes many dimensions. A table that
    /// is larger than the language allows can be invertible only if a slip is among its own cells.
    pub fn confirm_table(&mut self, oracle: &mut dyn Membership) -> Result<()> {
        let hypothesis = &mut self.hypothesis;
        let (known, table) = (hypothesis.cells(), &mut hypothesis.table);
        let fresh = table.ask(&mut Again(oracle), &hypothesis.basis, &hypothesis.columns, &self.limits)?;
        for (&row, (known, fresh)) in hypothesis.basis.iter().zip(known.each_row().zip(fresh.each_row())) {
            let mut difference = known.to_vec();
            bits::add(&mut difference, fresh);
            if let Some(column) = bits::ones(&difference).next() {
                return Err(Error::contradiction(table.word(row, hypothesis.columns[column])));
            }
        }
        Ok(())
    }
}
