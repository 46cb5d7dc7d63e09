//! Guessing new columns, many at a time.

use super::growth::Columns;
use super::learner::Learner;
use crate::Result;
use crate::oracle::Membership;

/// The cells of failed proposals stay below one in this many of the table's. On dense targets hardly
/// any fail, so this only sets the size of a block; on structured ones it is the price of trying.
const WASTE: usize = 8;
/// A target that gets this far without a failed proposal is taken to be dense.
const DENSE: usize = 16;

impl Learner {
    /// Adds blocks of proposed columns for as long as most of them are kept.
    pub(super) fn grow_by_proposals(&mut self, oracle: &mut dyn Membership) -> Result<()> {
        if self.membership_queries() == 0 && self.room().is_ok() {
            self.try_columns(oracle, vec![0])?;
        }
        // At a limit, it is for the next equivalence query to say whether more room was needed.
        while let Ok(room) = self.room() {
            let dimension = self.hypothesis.dimension();
            let rows = dimension + self.hypothesis.frontier.len();
            let affordable = (rows * dimension / WASTE).saturating_sub(self.proposals.wasted_cells) / rows;
            let nodes = self.propose(self.proposals.block.max(1).min(affordable).min(room));
            let proposed = nodes.len();
            if proposed == 0 {
                break;
            }
            let kept = self.try_columns(oracle, nodes)?;
            self.proposals.wasted_cells += (proposed - kept) * rows;
            if 2 * kept <= proposed {
                self.proposals.block = proposed / 2;
                break;
            }
            self.proposals.block = 2 * proposed;
        }
        Ok(())
    }

    /// On a structured target, the latest columns are the best to go on from. On a dense one any will
    /// do, and the oldest keep the suffixes short.
    fn propose(&mut self, count: usize) -> Vec<u32> {
        let letters = self.hypothesis.classes.representatives();
        let is_dense = self.proposals.wasted_cells == 0 && self.hypothesis.dimension() >= DENSE;
        let (mut nodes, unextended) = (Vec::new(), &mut self.proposals.unextended);
        while nodes.len() < count
            && let Some(last) = unextended.len().checked_sub(1)
        {
            let index = if is_dense { 0 } else { last };
            let (column, class) = unextended[index];
            unextended[index].1 += 1;
            if class + 1 == letters.len() {
                unextended.remove(index);
            }
            let node = self.hypothesis.table.prepend(letters[class], column);
            if !self.proposals.columns.contains(&node) {
                nodes.push(node);
            }
        }
        nodes
    }

    fn try_columns(&mut self, oracle: &mut dyn Membership, nodes: Vec<u32>) -> Result<usize> {
        let hypothesis = &mut self.hypothesis;
        let on_basis = hypothesis.table.ask(oracle, &hypothesis.basis, &nodes, &self.limits)?;
        let on_frontier = hypothesis.table.ask(oracle, &hypothesis.frontier, &nodes, &self.limits)?;
        self.add_columns(oracle, &Columns { nodes, on_basis, on_frontier })
    }
}
