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
}

/// A word that a hypothesis is wrong about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    /// The word.
    pub word: Word,
    /// Whether it is in the target language.
    pub accepted: bool,
}
