//! What the learner needs of an equivalence oracle.

use super::hypothesis::Hypothesis;
use crate::Result;
use crate::oracle::Membership;
use crate::words::Word;

/// Finds words that a hypothesis is wrong about. One value serves one learner.
pub trait Equivalence {
    /// Some such words; none if it finds none.
    fn counterexamples(
        &mut self,
        hypothesis: &Hypothesis,
        oracle: &mut dyn Membership,
    ) -> Result<Vec<Counterexample>>;

    /// Whether each counterexample is a row of the table, followed by a shortest suffix that shows that
    /// row to be wrong. The learner then spends no queries on a search for a shorter one.
    fn has_shortest_suffixes(&self) -> bool {
        false
    }
}

/// A word that a hypothesis is wrong about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    /// The word.
    pub word: Word,
    /// Whether it is in the target language.
    pub accepted: bool,
}
