//! Comparing a model with an oracle, a batch of words at a time.

use std::time::{Duration, Instant};

use super::distribution::Distribution;
use super::outcome::Outcome;
use crate::gf2::BitVector;
use crate::oracle::{Again, Membership};
use crate::words::{Word, Words};
use crate::{Limits, M2ma, Random, Result, threads};

/// Batches grow from the first size to the last, so that an early failure wastes few queries.
pub(super) const FIRST_BATCH: usize = 256;
pub(super) const LAST_BATCH: usize = 8192;
pub(super) const BATCH_LETTERS: usize = 1 << 20;

/// A model under test.
pub(super) struct Trial<'a> {
    pub model: &'a M2ma,
    pub oracle: &'a mut dyn Membership,
    pub limits: &'a Limits,
    /// Whether to go on after a batch with a failure.
    pub to_the_end: bool,
    pub is_noisy: bool,
    pub clock: Option<Clock>,
    pub outcome: &'a mut Outcome,
}

/// The time that a query's tests may take.
#[derive(Clone, Copy)]
pub(super) struct Clock {
    pub started: Instant,
    pub allowed: Duration,
}

impl Trial<'_> {
    pub fn is_over(&self) -> bool {
        self.outcome.failed > 0 && !self.to_the_end
    }

    /// About how many more tests fit in the time, at the pace so far.
    pub fn time_for(&self) -> u64 {
        let Some(Clock { started, allowed }) = self.clock else { return u64::MAX };
        let (spent, tests) = (started.elapsed(), self.outcome.tests);
        let at_pace = tests as f64 * allowed.saturating_sub(spent).as_secs_f64() / spent.as_secs_f64();
        if spent < allowed || tests == 0 { (at_pace as u64).min(4 * tests) + 1 } else { 0 }
    }

    pub fn run_all(&mut self, words: &Words) -> Result<()> {
        let mut rest = words.iter();
        self.run(words.len() as u64, |word| rest.next().unwrap_or_default().clone_into(word))
    }

    /// Tests the words as they are drawn, repeats included.
    pub fn run(&mut self, mut count: u64, mut draw: impl FnMut(&mut Word)) -> Result<()> {
        let (mut words, mut word) = (Words::default(), Word::new());
        let mut batch = if self.to_the_end { LAST_BATCH } else { FIRST_BATCH };
        while !self.is_over()
            && let most @ 1.. = count.min(batch as u64).min(self.time_for())
        {
            words.clear();
            while (words.len() as u64) < most && words.letters().len() < BATCH_LETTERS {
                draw(&mut word);
                words.push(&word);
            }
            count -= words.len() as u64;
            self.test(&words)?;
            batch = LAST_BATCH.min(2 * batch);
        }
        Ok(())
    }

    /// Returns the oracle's answers, and the indices of those that the model got wrong.
    pub fn test(&mut self, words: &Words) -> Result<(BitVector, Vec<usize>)> {
        self.limits.check_stop()?;
        let cycles = self.model.step_cycles(words.letters().len()) / 8;
        let (guess, truth) =
            threads::beside(cycles, || self.model.accepts_all(words), || self.oracle.answers(words));
        let mut truth = truth?;
        self.outcome.tests += words.len() as u64;
        self.outcome.accepted += truth.ones().count() as u64;
        let wrong = self.judge(words, &guess, &mut truth)?;
        Ok((truth, wrong))
    }

    /// Counts the failures, and returns their indices. It puts the slips of a noisy oracle right.
    pub fn judge(&mut self, words: &Words, guess: &BitVector, truth: &mut BitVector) -> Result<Vec<usize>> {
        let differ = |truth: &BitVector, index: usize| truth.get(index) != guess.get(index);
        let mut wrong: Vec<_> = (0..words.len()).filter(|&index| differ(truth, index)).collect();
        if self.is_noisy && !wrong.is_empty() {
            let again = Again(self.oracle).answers(&wrong.iter().map(|&index| words.get(index)).collect())?;
            wrong.iter().zip(again.iter()).for_each(|(&index, accepted)| truth.set(index, accepted));
            wrong.retain(|&index| differ(truth, index));
        }
        wrong.iter().for_each(|&index| self.outcome.fail(words.get(index), truth.get(index)));
        Ok(wrong)
    }
}

/// Compares a model with an oracle on `tests` words from a distribution, all of them.
pub fn check(
    model: &M2ma,
    oracle: &mut dyn Membership,
    tests: u64,
    distribution: &Distribution,
    random: &mut Random,
    limits: &Limits,
) -> Result<Outcome> {
    let mut outcome = Outcome::default();
    Trial { model, oracle, limits, to_the_end: true, is_noisy: false, clock: None, outcome: &mut outcome }
        .run(tests, |word| distribution.draw(random, word))?;
    Ok(outcome)
}
