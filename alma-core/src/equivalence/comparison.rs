//! Comparing a model with an oracle, a batch of words at a time.

use std::time::{Duration, Instant};

use super::distribution::Distribution;
use super::outcome::Outcome;
use crate::gf2::BitVector;
use crate::oracle::{Again, Membership};
use crate::words::{Word, Words};
use crate::{Limits, M2ma, Random, Result, threads};

/// Batches double from the first size to the last. An early failure then wastes few queries, and a
/// long test pays little for each call of the oracle.
const FIRST_BATCH: usize = 256;
pub(super) const LAST_BATCH: usize = 8192;
/// A batch of long words ends at so many letters, which are 4 MB.
pub(super) const BATCH_LETTERS: usize = 1 << 20;
/// A batch takes at most one part in so many of what is left of the oracle's budget, since the words
/// after a failure are wasted.
const BATCHES_IN_A_BUDGET: u64 = 32;
/// A pace that was measured on some tests is trusted for at most so many times as many.
const PACE_TRUSTED_FOR: u64 = 4;

/// A model under test.
pub(super) struct Comparison<'a> {
    pub model: &'a M2ma,
    pub oracle: &'a mut dyn Membership,
    pub limits: &'a Limits,
    /// Whether to go on after a batch with a failure, so as to count all failures.
    pub to_the_end: bool,
    /// Whether a word on which the model looks wrong is asked again before it counts.
    pub is_noisy: bool,
    pub time_limit: Option<TimeLimit>,
    pub outcome: &'a mut Outcome,
}

/// The time that a query's tests may take.
#[derive(Clone, Copy)]
pub(super) struct TimeLimit {
    pub started: Instant,
    pub allowed: Duration,
}

impl TimeLimit {
    /// About how many more tests fit in the time, at the pace of the `tests` so far. The first always does.
    fn tests_that_fit(self, tests: u64) -> u64 {
        let spent = self.started.elapsed();
        if spent >= self.allowed && tests > 0 {
            return 0;
        }
        let at_pace = tests as f64 * self.allowed.saturating_sub(spent).as_secs_f64() / spent.as_secs_f64();
        (at_pace as u64).min(PACE_TRUSTED_FOR * tests) + 1
    }
}

impl Comparison<'_> {
    /// Whether a failure has ended it.
    pub fn is_over(&self) -> bool {
        self.outcome.failed > 0 && !self.to_the_end
    }

    /// How many more words the oracle may be asked now. Every batch of tests keeps to this, and at 0
    /// the query ends.
    pub fn words_allowed(&self) -> u64 {
        let by_time = self.time_limit.map_or(u64::MAX, |limit| limit.tests_that_fit(self.outcome.tests));
        by_time.min(self.oracle.words_left().unwrap_or(u64::MAX))
    }

    /// The most words that the next batch may have, whatever its usual size. It is 0 if none are allowed.
    pub fn batch_allowed(&self) -> u64 {
        match self.oracle.words_left() {
            Some(left) if !self.to_the_end => self.words_allowed().min(left.div_ceil(BATCHES_IN_A_BUDGET)),
            _ => self.words_allowed(),
        }
    }

    pub fn test_all(&mut self, words: &Words) -> Result<()> {
        let mut rest = words.iter();
        self.test_drawn(words.len() as u64, |word| rest.next().unwrap_or_default().clone_into(word))
    }

    /// Tests `count` words as they are drawn, repeats included.
    pub fn test_drawn(&mut self, mut count: u64, mut draw: impl FnMut(&mut Word)) -> Result<()> {
        let mut batch = Words::default();
        let mut batch_size = if self.to_the_end { LAST_BATCH } else { FIRST_BATCH };
        let mut word = Word::new();
        while !self.is_over()
            && let most @ 1.. = count.min(batch_size as u64).min(self.batch_allowed())
        {
            batch.clear();
            while (batch.len() as u64) < most && batch.letters().len() < BATCH_LETTERS {
                draw(&mut word);
                batch.push(&word);
            }
            count -= batch.len() as u64;
            self.test_batch(&batch)?;
            batch_size = LAST_BATCH.min(2 * batch_size);
        }
        Ok(())
    }

    /// Returns the oracle's answers, and the indices of those that the model got wrong.
    pub fn test_batch(&mut self, words: &Words) -> Result<(BitVector, Vec<usize>)> {
        self.limits.check_stop()?;
        let cycles = self.model.step_cycles(words.letters().len()) / 8;
        let (guess, truth) =
            threads::beside(cycles, || self.model.accepts_all(words), || self.oracle.answers(words));
        let mut truth = truth?;
        self.outcome.tests += words.len() as u64;
        self.outcome.accepted += truth.ones().count() as u64;
        let wrong = self.count_failures(words, &guess, &mut truth)?;
        Ok((truth, wrong))
    }

    /// Counts the failures, and returns their indices. It puts the slips of a noisy oracle right.
    pub fn count_failures(
        &mut self,
        words: &Words,
        guess: &BitVector,
        truth: &mut BitVector,
    ) -> Result<Vec<usize>> {
        let mut wrong: Vec<_> =
            (0..words.len()).filter(|&index| truth.get(index) != guess.get(index)).collect();
        if self.is_noisy && !wrong.is_empty() {
            let again = Again(self.oracle).answers(&wrong.iter().map(|&index| words.get(index)).collect())?;
            for (&index, accepted) in wrong.iter().zip(again.iter()) {
                truth.set(index, accepted);
            }
            wrong.retain(|&index| truth.get(index) != guess.get(index));
        }
        for &index in &wrong {
            self.outcome.fail(words.get(index), truth.get(index));
        }
        Ok(wrong)
    }
}

/// Compares a model with an oracle on `tests` words from a distribution, and goes on after a failure. It
/// tests fewer only if the oracle has fewer [left](Membership::words_left).
pub fn check(
    model: &M2ma,
    oracle: &mut dyn Membership,
    tests: u64,
    distribution: &Distribution,
    random: &mut Random,
    limits: &Limits,
) -> Result<Outcome> {
    let mut outcome = Outcome::default();
    Comparison {
        model,
        oracle,
        limits,
        to_the_end: true,
        is_noisy: false,
        time_limit: None,
        outcome: &mut outcome,
    }
    .test_drawn(tests, |word| distribution.draw(random, word))?;
    Ok(outcome)
}
