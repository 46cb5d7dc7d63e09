//! Growth that reconsiders: whenever a lasso takes new states, parts of the automaton are dropped at random
//! and grown again, in search of a smaller one for the same lassos.

use super::growth::{Growth, Style};
use super::under_approximation::UnderApproximation;
use crate::Result;
use crate::buchi::budget::Budget;
use crate::graph::transitions::{State, TransitionTable};

/// The repairs in a row that may fail to save a state.
const MOST_FAILED_REPAIRS: usize = 20;
const STYLE: Style = Style { is_generous: false, is_random: true, unrolls: true };

impl Growth<'_> {
    /// `None` if the DFA treats two spellings of one word differently.
    pub fn with_repairs(&mut self, budget: &mut Budget) -> Result<Option<TransitionTable>> {
        let mut best = TransitionTable::new(self.family.moves.classes, 1, vec![State(0)], Vec::new());
        // The samples that were once rejected. They stand for all during the repairs.
        let mut needed = Vec::new();
        let mut checked = 0;
        while let Some(index) = self.rejected_sample(&best, checked, budget)? {
            if let Err(place) = needed.binary_search(&index) {
                needed.insert(place, index);
            }
            let Some(grown) = self.regrown(&best, &[index], usize::MAX, budget)? else { return Ok(None) };
            let goal = best.states();
            let mut idle = 0;
            (best, checked) = (grown, index + 1);
            while best.states() > goal && idle < MOST_FAILED_REPAIRS {
                let part = self.damaged(&best);
                idle += 1;
                if let Some(repaired) = self.regrown(&part, &needed, best.states(), budget)? {
                    idle *= usize::from(repaired.states() == best.states());
                    (best, checked) = (repaired, 0);
                }
            }
        }
        self.finished(UnderApproximation::new(self.family, &best, budget)?, budget).map(Some)
    }

    /// Without a few states and transitions, and without what they leave useless.
    fn damaged(&mut self, automaton: &TransitionTable) -> TransitionTable {
        let lost: Vec<_> =
            (0..self.random.below(4)).map(|_| 1 + self.random.below(automaton.states() - 1)).collect();
        let odds = 3 + self.random.below(12);
        let mut edges = automaton.edges.clone();
        edges.retain(|edge| !lost.contains(&edge.target.index()) && !self.random.one_in(odds));
        let part = automaton.with_edges(edges);
        let mut keep = part.useful_states();
        keep[0] = true;
        part.restricted(&keep)
    }

    /// The part, grown until it accepts the samples; `None` if that takes more than `most` states.
    fn regrown(
        &mut self,
        part: &TransitionTable,
        samples: &[usize],
        most: usize,
        budget: &mut Budget,
    ) -> Result<Option<TransitionTable>> {
        let mut partial = UnderApproximation::new(self.family, part, budget)?;
        let mut grown = part.clone();
        for &index in samples {
            if !self.accepts(&grown, index, budget)? {
                if !self.add(&mut partial, index, STYLE, budget)? || partial.states().len() > most {
                    return Ok(None);
                }
                grown = partial.to_table();
            }
        }
        Ok(Some(grown))
    }
}
