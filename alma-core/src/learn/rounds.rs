//! The main loop: propose columns, ask for counterexamples, refine.

use super::learner::{Event, Learner};
use super::teacher::Equivalence;
use crate::oracle::Membership;
use crate::{Error, Result};

impl Learner {
    /// Learns until `equivalence` finds no counterexample.
    ///
    /// With `max_queries`, it fails with [`Error::Limit`] if the equivalence query of that number
    /// still finds one, and leaves the hypothesis as that query saw it.
    pub fn learn(
        &mut self,
        oracle: &mut dyn Membership,
        equivalence: &mut dyn Equivalence,
        max_queries: Option<u64>,
    ) -> Result<()> {
        loop {
            self.grow_by_proposals(oracle)?;
            self.limits.check_stop()?;
            let counterexamples = equivalence.counterexamples(&self.hypothesis, oracle)?;
            self.equivalence_queries += 1;
            let is_last = max_queries.is_some_and(|most| self.equivalence_queries >= most);
            if !is_last {
                counterexamples.iter().try_for_each(|counterexample| self.refine(oracle, counterexample))?;
            }
            self.notify(Event::Queried);
            if counterexamples.is_empty() {
                return Ok(());
            }
            if is_last {
                let count = self.equivalence_queries;
                return Err(Error::Limit(format!(
                    "the limit on equivalence queries, {count}, is reached (equivalence.limit)"
                )));
            }
        }
    }
}
