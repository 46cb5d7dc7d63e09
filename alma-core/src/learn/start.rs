//! A head start from an earlier model, whose suffixes are tried as columns. Only its words are used,
//! so a wrong model costs queries and nothing else.

use super::growth::Columns;
use super::learner::Learner;
use crate::Result;
use crate::gf2::BitMatrix;
use crate::oracle::Membership;
use crate::words::Word;

impl Learner {
    /// Grows the table for as long as one of the `suffixes` shows the hypothesis a new state.
    ///
    /// With the [co-state basis](crate::m2ma::Minimization::co_state_space) of the target's own model,
    /// the hypothesis is then right.
    pub fn suggest(&mut self, oracle: &mut dyn Membership, suffixes: &[Word]) -> Result<()> {
        let representative = |&letter| self.hypothesis.classes.representative_of(letter);
        let suffixes: Vec<Word> =
            suffixes.iter().map(|word| word.iter().map(representative).collect()).collect();
        let mut nodes: Vec<_> = suffixes.iter().map(|word| self.hypothesis.table.suffix_node(word)).collect();
        // A row for each prefix node, and a column for each of the suffixes that is no column yet.
        let mut cells = BitMatrix::zeros(0, nodes.len());
        while !nodes.is_empty() && self.room().is_ok() {
            let hypothesis = &mut self.hypothesis;
            let new_rows: Vec<_> = (cells.rows() as u32..hypothesis.places.len() as u32).collect();
            cells.push_rows(&hypothesis.table.ask(oracle, &new_rows, &nodes, &self.limits)?);
            let on = |rows: &[u32]| cells.select_rows(rows.iter().map(|&row| row as usize));
            let columns =
                Columns { on_basis: on(&hypothesis.basis), on_frontier: on(&hypothesis.frontier), nodes };
            let added = self.add_columns(oracle, &columns)?;
            if added == 0 {
                break;
            }
            let kept = &self.hypothesis.columns[self.hypothesis.dimension() - added..];
            let left: Vec<_> =
                (0..columns.nodes.len()).filter(|&index| !kept.contains(&columns.nodes[index])).collect();
            nodes = left.iter().map(|&index| columns.nodes[index]).collect();
            cells = cells.select_columns(&left);
        }
        Ok(())
    }
}
