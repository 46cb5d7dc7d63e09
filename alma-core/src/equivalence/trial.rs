//! Comparing a model with an oracle, a batch of words at a time.

use super::{Counterexample, Distribution};
use crate::oracle::Membership;
use crate::words::{Letter, Word, Words};
use crate::{Limits, M2ma, Random, Result, threads};

/// Batches grow from the first size to the last, so that an early failure wastes few queries.
const FIRST_BATCH: usize = 256;
const LAST_BATCH: usize = 8192;
const BATCH_LETTERS: usize = 1 << 20;
/// The most failed tests that are kept as counterexamples.
pub(super) const KEPT: usize = 256;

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
}

/// A model under test.
pub(super) struct Trial<'a> {
    pub model: &'a M2ma,
    pub oracle: &'a mut dyn Membership,
    pub limits: &'a Limits,
    /// Whether to go on after a batch with a failure.
    pub to_the_end: bool,
    pub outcome: &'a mut Outcome,
}

/// Makes test words, and may learn from the answers.
pub(super) trait Source {
    fn draw(&mut self, word: &mut Word);
    fn observe(&mut self, _accepted: &[Letter]) {}
}

impl<F: FnMut(&mut Word)> Source for F {
    fn draw(&mut self, word: &mut Word) {
        self(word);
    }
}

impl Trial<'_> {
    pub fn is_over(&self) -> bool {
        self.outcome.failed > 0 && !self.to_the_end
    }

    pub fn run_all(&mut self, words: &Words) -> Result<()> {
        let mut rest = words.iter();
        self.run(words.len() as u64, &mut |word: &mut Word| rest.next().unwrap_or_default().clone_into(word))
    }

    pub fn run(&mut self, mut count: u64, source: &mut impl Source) -> Result<()> {
        let (mut words, mut word) = (Words::default(), Word::new());
        let mut batch = if self.to_the_end { LAST_BATCH } else { FIRST_BATCH };
        while count > 0 && !self.is_over() {
            self.limits.check_stop()?;
            words.clear();
            while count > 0 && words.len() < batch && words.letters().len() < BATCH_LETTERS {
                source.draw(&mut word);
                words.push(&word);
                count -= 1;
            }
            let cycles = self.model.step_cycles(words.letters().len()) / 8;
            let (guess, truth) =
                threads::beside(cycles, || self.model.accepts_all(&words), || self.oracle.answers(&words));
            let truth = truth?;
            self.outcome.tests += words.len() as u64;
            for index in truth.ones() {
                self.outcome.accepted += 1;
                source.observe(words.get(index));
            }
            if truth != guess {
                for index in (0..words.len()).filter(|&index| truth.get(index) != guess.get(index)) {
                    self.outcome.failed += 1;
                    if self.outcome.counterexamples.len() < KEPT {
                        let word = words.get(index).to_vec();
                        self.outcome
                            .counterexamples
                            .push(Counterexample { word, accepted: truth.get(index) });
                    }
                }
            }
            batch = LAST_BATCH.min(2 * batch);
        }
        Ok(())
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
    let mut trial = Trial { model, oracle, limits, to_the_end: true, outcome: &mut outcome };
    trial.run(tests, &mut |word: &mut Word| distribution.draw(random, word))?;
    Ok(outcome)
}
