//! Where the tests of one hypothesis come from.

use crate::equivalence::Distribution;
use crate::oracle::ObservationTree;
use crate::words::{Letter, Word};
use crate::{Random, Result};

/// An endless supply of test words. They may repeat, and a word that was observed before costs nothing.
pub(crate) trait TestWords {
    fn next_word(&mut self, tree: &ObservationTree, random: &mut Random) -> Result<Word>;

    /// Called with each new word once it has been run. `has_failed` says that the hypothesis is wrong about it.
    fn note_result(
        &mut self,
        _word: &[Letter],
        _has_failed: bool,
        _tree: &ObservationTree,
        _random: &mut Random,
    ) {
    }
}

impl TestWords for Distribution {
    fn next_word(&mut self, _: &ObservationTree, random: &mut Random) -> Result<Word> {
        let mut word = Word::new();
        self.draw(random, &mut word);
        Ok(word)
    }
}
