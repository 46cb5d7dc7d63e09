//! Approximate equivalence: which tests a hypothesis must pass.

use std::time::Instant;

use super::complete::{self, Complete};
use super::distribution::Distribution;
use super::exam::Exam;
use super::guided::Guided;
use super::outcome::Outcome;
use super::record::Record;
use super::settings::{Sampler, TestSettings};
use super::trial::{Clock, Trial};
use crate::learn::Hypothesis;
use crate::learn::teacher::{Counterexample, Equivalence};
use crate::oracle::Membership;
use crate::{Limits, Random, Result};

/// Answers equivalence queries by testing. It uses only membership answers and the hypothesis.
#[derive(Debug)]
pub struct Tests {
    settings: TestSettings,
    limits: Limits,
    random: Random,
    guided: Guided,
    record: Record,
    queries: u64,
    pac_attempts: u32,
    earlier_tests: u64,
    latest: Outcome,
}

impl Tests {
    /// An oracle that has tested nothing yet.
    pub fn new(settings: TestSettings, limits: &Limits) -> Self {
        Self {
            random: Random::stream(settings.seed, 1),
            guided: Guided::new(&settings),
            record: Record::new(limits.max_memory_mb),
            settings,
            limits: limits.clone(),
            queries: 0,
            pac_attempts: 0,
            earlier_tests: 0,
            latest: Outcome::default(),
        }
    }

    /// How the latest query went.
    pub fn latest(&self) -> &Outcome {
        &self.latest
    }

    /// The words tested in all queries.
    pub fn total(&self) -> u64 {
        self.earlier_tests + self.latest.tests
    }

    /// An equivalence query. Before the complete test for `extra_dimensions` starts, `announce` is
    /// told at most how many words it takes.
    pub fn query(
        &mut self,
        hypothesis: &Hypothesis,
        oracle: &mut dyn Membership,
        announce: impl FnOnce(u64),
    ) -> Result<Vec<Counterexample>> {
        let TestSettings { extra_dimensions, max_complete_words, .. } = self.settings;
        if extra_dimensions > 0 {
            complete::check_cost(hypothesis, extra_dimensions, max_complete_words, &self.limits)?;
        }
        self.queries += 1;
        self.earlier_tests += std::mem::take(&mut self.latest).tests;
        self.test(hypothesis, oracle, announce)?;
        // Short words cost the fewest queries, and often put the longer ones right.
        let mut counterexamples = self.latest.counterexamples.clone();
        counterexamples.sort_by_key(|counterexample| counterexample.word.len());
        self.guided.follow(&counterexamples);
        Ok(counterexamples)
    }

    fn test(
        &mut self,
        hypothesis: &Hypothesis,
        oracle: &mut dyn Membership,
        announce: impl FnOnce(u64),
    ) -> Result<()> {
        let Self { settings, random, limits, latest: outcome, .. } = self;
        let (model, is_noisy) = (&hypothesis.to_m2ma(), settings.is_noisy);
        let to_the_end = settings.last_query.is_some_and(|last| self.queries >= last);
        let mut trial = Trial { model, oracle, limits, to_the_end, is_noisy, clock: None, outcome };
        let clock = settings.time.map(|allowed| Clock { started: Instant::now(), allowed });
        if settings.sampler == Sampler::Uniform {
            let distribution = Distribution::words(model.alphabet(), settings.max_length);
            trial.run_all(&settings.examples)?;
            trial.clock = clock;
            trial.run(settings.tests, |word| distribution.draw(random, word))?;
            trial.clock = None;
        }
        if let Some(cell) = (!trial.is_over()).then(|| hypothesis.wrong_cell(model)).flatten() {
            trial.outcome.fail(&cell, !model.accepts(&cell));
        }
        if trial.is_over() {
            return Ok(());
        }

        let (mut exam, mut complete) =
            (Exam::new(trial, hypothesis, &mut self.record, settings.lassos), Complete::new());
        let mut short_words = None;
        if settings.sampler == Sampler::Guided {
            exam.run_all(settings.examples.iter(), u64::MAX)?;
            exam.trial.clock = clock;
            short_words = self.guided.run(&mut exam, &mut complete, settings, random)?;
            exam.trial.clock = None;
        }
        if exam.trial.outcome.failed == 0 && complete.level < settings.extra_dimensions {
            announce(complete::words(hypothesis, settings.extra_dimensions) as u64);
            // The time may have run out within a level. What that has tested is on record.
            (complete, exam.notes_new) = (if clock.is_some() { Complete::new() } else { complete }, false);
            while complete.level < settings.extra_dimensions && complete.run_level(&mut exam, true)? {}
        }

        let mut trial = exam.trial;
        if let Some(pac) = settings.pac.filter(|_| !trial.is_over()) {
            self.pac_attempts += 1;
            let distribution = settings.distribution(model.alphabet());
            trial.run(pac.tests(self.pac_attempts), |word| distribution.draw(random, word))?;
        }
        if trial.outcome.failed == 0 {
            trial.outcome.all_words_up_to = short_words.max(complete.all_words_up_to(hypothesis));
            trial.outcome.extra_dimensions = Some(complete.level);
        }
        Ok(())
    }
}

impl Equivalence for Tests {
    fn counterexamples(
        &mut self,
        hypothesis: &Hypothesis,
        oracle: &mut dyn Membership,
    ) -> Result<Vec<Counterexample>> {
        self.query(hypothesis, oracle, |_| ())
    }
}
