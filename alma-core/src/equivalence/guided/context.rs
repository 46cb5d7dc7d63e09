//! What the sources of test words may look at.

use super::known_words::KnownWords;
use super::reachable::ReachableVectors;
use super::table_words::TableWords;
use crate::equivalence::distribution::Distribution;
use crate::equivalence::settings::TestSettings;
use crate::words::{Letter, Word, Words};
use crate::{M2ma, Random};

/// The longest pumped word, unless the settings name one. It is just past 1,024, a common bound.
const PUMPED_LENGTH: usize = 1100;
/// One random middle in so many may be as long as the settings allow. The others are short, since
/// each random letter can lead out of the language for good.
const LONG_MIDDLE_ODDS: usize = 4;

/// The hypothesis under test, as a [`TestSource`](super::TestSource) sees it.
pub struct TestContext<'a> {
    pub(super) model: &'a M2ma,
    pub(super) table: TableWords,
    pub(super) known: &'a mut KnownWords,
    /// `None` until the model has been searched, and if it accepts nothing or is too large for that.
    pub(super) reachable: Option<ReachableVectors>,
    /// Over one letter of each class.
    pub(super) uniform: Distribution,
    pub(super) max_pumped_length: usize,
}

impl<'a> TestContext<'a> {
    pub(super) fn new(
        model: &'a M2ma,
        table: TableWords,
        known: &'a mut KnownWords,
        settings: &TestSettings,
    ) -> Self {
        let mut uniform = settings.distribution(model.alphabet());
        uniform.letters =
            table.letters.iter().copied().filter(|&letter| Some(letter) != uniform.dollar).collect();
        let max_pumped_length = settings.max_pumped_length.unwrap_or(PUMPED_LENGTH);
        Self { model, table, known, reachable: None, uniform, max_pumped_length }
    }

    /// The hypothesis.
    pub fn model(&self) -> &M2ma {
        self.model
    }

    /// One letter of each class that the oracle treats alike, without the `$` of lassos.
    pub fn letters(&self) -> &[Letter] {
        &self.uniform.letters
    }

    /// For each state of the hypothesis, the word that reaches it. There are none until a word is accepted.
    pub fn access_words(&self) -> &Words {
        &self.table.access_words
    }

    /// Suffixes that tell the states apart, as many as there are access words.
    pub fn suffixes(&self) -> &Words {
        &self.table.suffixes
    }

    /// The most letters that the settings want in the random part of a word.
    pub fn max_length(&self) -> usize {
        self.uniform.max_length
    }

    /// Appends an example, an earlier counterexample or a word seen to be accepted. If it knows none of
    /// the kind that it draws, it appends nothing.
    pub fn append_known_word(&self, random: &mut Random, word: &mut Word) {
        word.extend_from_slice(self.known.draw(&self.table.accepted, random));
    }

    pub(super) fn knows_a_word(&self) -> bool {
        !self.table.is_empty() || self.known.has_notable_words()
    }

    /// A length that is mostly up to `usual`.
    pub(super) fn middle_length(&self, usual: usize, random: &mut Random) -> usize {
        let most =
            if random.one_in(LONG_MIDDLE_ODDS) { self.max_length() } else { self.max_length().min(usual) };
        random.up_to(most)
    }

    /// A length to pump a word to. A bound may lie anywhere, so every power of two from about 4 up is
    /// as likely as any other. Only the longest word is past every bound, so its end is favoured.
    pub(super) fn pumped_length(&self, random: &mut Random) -> usize {
        let halvings = self.max_pumped_length.max(1).ilog2().saturating_sub(2) as usize;
        let most = self.max_pumped_length >> random.up_to(halvings);
        if random.one_in(4) { most } else { most - random.up_to(most / 2) }
    }
}
