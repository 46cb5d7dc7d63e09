//! Asking again for the answers that the lower bound rests on.

use super::table::ObservationTable;
use crate::gf2::bits;
use crate::oracle::{Again, Membership};
use crate::{Error, Limits, Result};

/// Fails on a cell of H(X, Y) that the oracle, past every cache, now answers otherwise.
pub(super) fn confirm_cells(
    table: &mut ObservationTable,
    oracle: &mut dyn Membership,
    limits: &Limits,
) -> Result<()> {
    let known = table.cells();
    let mut differences = table.hankel.ask(&mut Again(oracle), &table.basis, &table.columns, limits)?;
    for (state, &access_word) in table.basis.iter().enumerate() {
        bits::add(differences.row_mut(state), known.row(state));
        if let Some(column) = bits::ones(differences.row(state)).next() {
            return Err(Error::contradiction(table.hankel.word(access_word, table.columns[column])));
        }
    }
    Ok(())
}
