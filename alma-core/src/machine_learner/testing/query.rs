//! Running tests against one hypothesis, within the budget.

use std::time::Instant;

use super::language::is_word_accepted;
use super::words::TestWords;
use crate::equivalence::Outcome;
use crate::machine_learner::hypothesis::Testable;
use crate::oracle::Observer;
use crate::words::{Letter, Word, Words};
use crate::{Limits, Random, Result};

/// A batch has one word for so many that have passed, so the words wasted after a failure stay below that share.
const PASSED_PER_WORD_OF_A_BATCH: u64 = 32;
const LARGEST_BATCH: u64 = 1024;
/// After so many draws in a row without a new word there are taken to be none left, as over one letter.
const MOST_KNOWN_IN_A_ROW: u32 = 2_000;

/// One equivalence query by testing. A failed test needs no keeping: it is in the observation tree.
pub(crate) struct Query<'a, H> {
    pub hypothesis: &'a H,
    pub observer: &'a mut dyn Observer,
    pub limits: &'a Limits,
    /// The words of the budget that tests must leave.
    pub reserve: u64,
    /// Whether outputs are the yes and no of a language, so that accepted words can be counted.
    pub is_language: bool,
    /// It counts only words that were new, and has no counterexamples.
    pub outcome: Outcome,
}

impl<H: Testable> Query<'_, H> {
    pub fn has_failed(&self) -> bool {
        self.outcome.failed > 0
    }

    /// How many more words the budget has for tests.
    pub fn words_allowed(&self) -> u64 {
        self.observer.words_left().map_or(u64::MAX, |left| left.saturating_sub(self.reserve))
    }

    /// The size of the next batch, which is 0 once the query is over.
    fn batch_size(&self) -> u64 {
        let by_history = (self.outcome.tests / PASSED_PER_WORD_OF_A_BATCH).min(LARGEST_BATCH);
        let size = by_history.max(self.observer.workers() as u64).min(self.words_allowed());
        if self.has_failed() { 0 } else { size }
    }

    /// Runs one batch of new words, `most` at most, unless the `deadline` has passed. Returns its size.
    pub fn run_batch(
        &mut self,
        source: &mut dyn TestWords,
        most: u64,
        deadline: Option<Instant>,
        random: &mut Random,
    ) -> Result<u64> {
        let size = self.batch_size().min(most);
        let mut batch = Words::default();
        let mut known_in_a_row = 0;
        while (batch.len() as u64) < size
            && known_in_a_row < MOST_KNOWN_IN_A_ROW
            && deadline.is_none_or(|deadline| Instant::now() < deadline)
        {
            let word = source.next_word(self.observer.tree(), random)?;
            if self.is_new(&word) && !batch.iter().any(|earlier| earlier == word) {
                batch.push(&word);
                known_in_a_row = 0;
            } else {
                known_in_a_row += 1;
            }
        }
        let failures = self.run(&batch)?;
        for (word, has_failed) in batch.iter().zip(failures) {
            source.note_result(word, has_failed, self.observer.tree(), random);
        }
        Ok(batch.len() as u64)
    }

    /// Runs those of some words that are new. Returns whether the hypothesis is now known to be right on them all,
    /// which it is not if one failed, or the budget ended first.
    pub fn run_all(&mut self, words: impl IntoIterator<Item = Word>) -> Result<bool> {
        let mut batch = Words::default();
        for word in words {
            if !self.is_new(&word) {
                self.compare(&word);
                continue;
            }
            if self.batch_size() == 0 {
                return Ok(false);
            }
            batch.push(&word);
            if batch.len() as u64 >= self.batch_size() {
                self.run(&std::mem::take(&mut batch))?;
            }
        }
        self.run(&batch)?;
        Ok(!self.has_failed())
    }

    /// Compares the hypothesis with a word that was observed for another reason.
    pub fn compare(&mut self, word: &[Letter]) {
        if !self.has_failed() && self.fails(word) {
            self.outcome.failed = 1;
        }
    }

    fn is_new(&self, word: &Word) -> bool {
        // The empty word has no output in a Mealy machine, and is the first to be asked of a Moore machine.
        !word.is_empty() && !self.observer.tree().has_output_for(word)
    }

    fn fails(&self, word: &[Letter]) -> bool {
        self.hypothesis.first_disagreement(self.observer.tree(), word).is_some()
    }

    /// Returns, for each word, whether it failed.
    fn run(&mut self, batch: &Words) -> Result<Vec<bool>> {
        self.limits.check_stop()?;
        self.observer.observe(batch)?;
        let failures: Vec<bool> = batch.iter().map(|word| self.fails(word)).collect();
        self.outcome.tests += batch.len() as u64;
        if self.is_language {
            self.outcome.accepted +=
                batch.iter().filter(|word| is_word_accepted(self.observer.tree(), word)).count() as u64;
        }
        self.outcome.failed += failures.iter().filter(|&&has_failed| has_failed).count() as u64;
        Ok(failures)
    }
}

/// Asks again about observed words, as far as the budget allows. Returns whether that was all of them.
pub(crate) fn ask_again(
    observer: &mut dyn Observer,
    words: impl IntoIterator<Item = Word>,
    limits: &Limits,
) -> Result<bool> {
    let mut words = words.into_iter().peekable();
    while words.peek().is_some() {
        limits.check_stop()?;
        let size = observer.words_left().map_or(LARGEST_BATCH, |left| left.min(LARGEST_BATCH));
        if size == 0 {
            return Ok(false);
        }
        observer.observe_again(&words.by_ref().take(size as usize).collect())?;
    }
    Ok(true)
}
