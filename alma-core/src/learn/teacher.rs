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

    /// Suffixes on which no two sums of the target's states agree, if it has them and they would now save
    /// many queries; otherwise none. This is asked after the counterexamples of each query are used.
    ///
    /// The learner takes them in place of its columns, and asks for the whole table again.
    fn characterizing_set(&mut self, _hypothesis: &Hypothesis) -> Result<Vec<Word>> {
        Ok(Vec::new())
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
