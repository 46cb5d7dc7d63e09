//! Approximate equivalence: which tests a hypothesis must pass.

use std::time::Instant;

use super::comparison::{Comparison, TimeLimit};
use super::complete::{self, Complete};
use super::distribution::Distribution;
use super::guided::{Guided, TestSource};
use super::outcome::Outcome;
use super::queue::TestQueue;
use super::record::Record;
use super::settings::{Sampler, TestSettings};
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

    /// Adds a source of guided tests. It starts with about a sixth of them, and gains more by finding
    /// counterexamples. Uniform tests use no sources.
    pub fn add_source(&mut self, source: Box<dyn TestSource>) {
        self.guided.scheduler.add_users_source(source);
    }

    /// About how many words a query would now test, if the hypothesis passes and no time ends it.
    pub fn planned(&self, hypothesis: &Hypothesis) -> u64 {
        let settings = &self.settings;
        let examples = settings.examples.len() as u64;
        let sampled = match settings.sampler {
            Sampler::Guided => self.guided.planned(hypothesis, settings).max(examples),
            Sampler::Uniform => settings.tests.saturating_add(examples),
        };
        let complete = match settings.extra_dimensions {
            0 => 0,
            extra => complete::words(hypothesis, extra) as u64,
        };
        let pac = settings.pac.map_or(0, |pac| pac.tests(self.pac_attempts + 1));
        sampled.saturating_add(complete).saturating_add(pac)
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
        self.guided.scheduler.remember(&counterexamples);
        Ok(counterexamples)
    }

    fn test(
        &mut self,
        hypothesis: &Hypothesis,
        oracle: &mut dyn Membership,
        announce: impl FnOnce(u64),
    ) -> Result<()> {
        let Self { settings, random, limits, latest: outcome, .. } = self;
        let model = &hypothesis.to_m2ma();
        let to_the_end = settings.last_query.is_some_and(|last| self.queries >= last);
        let is_noisy = settings.is_noisy;
        let mut comparison =
            Comparison { model, oracle, limits, to_the_end, is_noisy, time_limit: None, outcome };
        // The time bounds only the sampler. Examples and guarantees are tested in full.
        let time_limit = settings.time.map(|allowed| TimeLimit { started: Instant::now(), allowed });

        if settings.sampler == Sampler::Uniform {
            let distribution = Distribution::words(model.alphabet(), settings.max_length);
            comparison.test_all(&settings.examples)?;
            comparison.time_limit = time_limit;
            comparison.test_drawn(settings.tests, |word| distribution.draw(random, word))?;
            comparison.time_limit = None;
        }

        // The table's own cells are tests that cost the oracle nothing.
        if !comparison.is_over()
            && let Some(cell) = hypothesis.wrong_cell(model)
        {
            comparison.outcome.fail(&cell, !model.accepts(&cell));
        }
        if comparison.is_over() {
            return Ok(());
        }

        let mut queue = TestQueue::new(comparison, hypothesis, &mut self.record, settings.lassos);
        let mut complete = Complete::new();
        let mut short_words = None;
        if settings.sampler == Sampler::Guided {
            queue.test_all(settings.examples.iter(), u64::MAX)?;
            queue.comparison.time_limit = time_limit;
            short_words = self.guided.run(&mut queue, &mut complete, settings, random)?;
            queue.comparison.time_limit = None;
        }

        let has_passed = queue.comparison.outcome.failed == 0;
        if has_passed && complete.level < settings.extra_dimensions && queue.is_open() {
            announce(complete::words(hypothesis, settings.extra_dimensions) as u64);
            if complete.is_cut_short {
                // The time ran out within a level. What that has tested is on record.
                complete = Complete::new();
            }
            queue.notes_new = false;
            while complete.level < settings.extra_dimensions && complete.run_level(&mut queue, true)? {}
        }

        let mut comparison = queue.comparison;
        if let Some(pac) = settings.pac.filter(|_| !comparison.is_over()) {
            self.pac_attempts += 1;
            let distribution = settings.distribution(model.alphabet());
            let needed = pac.tests(self.pac_attempts);
            let before = comparison.outcome.tests;
            comparison.test_drawn(needed, |word| distribution.draw(random, word))?;
            comparison.outcome.passed_pac =
                comparison.outcome.failed == 0 && comparison.outcome.tests - before == needed;
        }

        if comparison.outcome.failed == 0 {
            comparison.outcome.all_words_up_to = short_words.max(complete.all_words_up_to(hypothesis));
            comparison.outcome.extra_dimensions = Some(complete.level);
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
