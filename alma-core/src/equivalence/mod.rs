//! Equivalence oracles: exact ones from a model of the target, and approximate ones from tests.

mod approximate;
mod distribution;
mod exact;
mod guided;
mod trial;

pub use approximate::{Pac, Sampler, TestSettings, Tests};
pub use distribution::Distribution;
pub use exact::Exact;
pub use trial::{Outcome, check};

use crate::Result;
use crate::learn::Hypothesis;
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
