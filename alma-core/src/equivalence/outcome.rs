//! How some tests went.

use crate::Result;
use crate::learn::teacher::Counterexample;
use crate::oracle::{Again, Membership};
use crate::words::Letter;

/// The most failed tests that are kept as counterexamples. The first few mostly put the rest right.
pub(super) const MOST_COUNTEREXAMPLES: usize = 256;

/// How some tests went.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// The words tested.
    pub tests: u64,
    /// Those that the oracle accepted.
    pub accepted: u64,
    /// Those that the model got wrong.
    pub failed: u64,
    /// The first few of these.
    pub counterexamples: Vec<Counterexample>,
    /// If none failed: the model is right on all words, or well-formed lassos, up to this length.
    pub all_words_up_to: Option<usize>,
    /// If none failed: the model is right, or the target needs more than so many dimensions beyond it.
    pub extra_dimensions: Option<u32>,
    /// Whether the model passed all tests for the [PAC guarantee](super::Pac). The oracle's budget
    /// can end them early.
    pub passed_pac: bool,
}

impl Outcome {
    /// Asks again about the counterexamples, past every cache, and drops those that were slips.
    pub fn drop_slips(&mut self, oracle: &mut dyn Membership) -> Result<()> {
        let again =
            Again(oracle).answers(&self.counterexamples.iter().map(|failed| &failed.word).collect())?;
        let mut again = again.iter();
        let before = self.counterexamples.len();
        self.counterexamples.retain(|failed| again.next() == Some(failed.accepted));
        self.failed -= (before - self.counterexamples.len()) as u64;
        Ok(())
    }

    pub(super) fn fail(&mut self, word: &[Letter], accepted: bool) {
        self.failed += 1;
        if self.counterexamples.len() < MOST_COUNTEREXAMPLES {
            self.counterexamples.push(Counterexample { word: word.to_vec(), accepted });
        }
    }
}
