//! Asking again for all the answers that a hypothesis rests on.
//!
//! The lower bound rests on H(X, Y). Each transition also rests on its frontier row, and each final vector on the
//! cells of its ending. Tests pass over all these cells, so nothing else would show a slip among them.

use super::ids::{PrefixId, SuffixId};
use super::table::ObservationTable;
use crate::gf2::{BitMatrix, bits};
use crate::oracle::{Again, Membership};
use crate::{Error, Limits, Result};

/// Fails on a cell that the oracle, past every cache, now answers otherwise.
pub(super) fn confirm_cells(
    table: &mut ObservationTable,
    oracle: &mut dyn Membership,
    limits: &Limits,
) -> Result<()> {
    let on_basis = table.cells();
    let mut on_frontier = BitMatrix::zeros(table.frontier.len(), table.dimension());
    table.coordinates.add_product_to(&mut on_frontier, &on_basis);
    let mut on_endings = BitMatrix::zeros(0, table.dimension());
    for vector in &table.final_vectors {
        on_endings.push_row(vector.words());
    }

    let mut confirm = |rows: &[PrefixId], columns: &[SuffixId], known: &BitMatrix| {
        let mut differences = table.hankel.ask(&mut Again(oracle), rows, columns, limits)?;
        for (row, &prefix) in rows.iter().enumerate() {
            bits::add(differences.row_mut(row), known.row(row));
            if let Some(column) = bits::ones(differences.row(row)).next() {
                return Err(Error::contradiction(table.hankel.word(prefix, columns[column])));
            }
        }
        Ok(())
    };
    confirm(&table.basis, &table.columns, &on_basis)?;
    confirm(&table.frontier, &table.columns, &on_frontier)?;
    confirm(&table.basis, &table.endings, &on_endings.transposed())
}
