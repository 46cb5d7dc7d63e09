//! The course of one equivalence query, and its budget.

use super::leads::Leads;
use super::sampler::Sampler;
use super::shares::Shares;
use crate::equivalence::complete::Complete;
use crate::equivalence::exam::Exam;
use crate::equivalence::outcome::KEPT;
use crate::equivalence::settings::TestSettings;
use crate::learn::Hypothesis;
use crate::learn::teacher::Counterexample;
use crate::{Error, Random, Result};

/// A hypothesis must pass so many cheap tests before it is searched at length: for its states, if it
/// is large, and for uneven spellings, which finds the rarest faults of a model of lassos.
const QUICK_TESTS: u64 = 768;
const LARGE_DIMENSION: usize = 256;
/// An adaptive budget has so many more tests for each transition of the hypothesis, up to a bound.
const TESTS_PER_TRANSITION: u64 = 400;
const MOST_BY_SIZE: u64 = 400_000;
/// It is also so many times what the hardest counterexample took, up to a bound.
const MARGIN: u64 = 8;
const MOST_BY_HARDNESS: u64 = 4_000_000;
/// Beyond that, it has the complete test for one more dimension, if that has at most so many words.
const FIRST_LEVEL_WORDS: f64 = 500_000.0;

/// Levels that nobody asked for end here. Only over one letter are they so cheap that it matters.
const MOST_LEVELS: u32 = 24;

/// The guided tests of a whole run.
#[derive(Debug)]
pub(in crate::equivalence) struct Guided {
    leads: Leads,
    shares: Shares,
    /// The most tests that a query took to find a counterexample.
    hardest: u64,
}

impl Guided {
    pub fn new(settings: &TestSettings) -> Self {
        let mut leads = Leads::default();
        leads.surprises = settings.examples.iter().chain(settings.leads.iter()).collect();
        Self { leads, shares: Shares::new(settings.lassos), hardest: 0 }
    }

    pub fn follow(&mut self, counterexamples: &[Counterexample]) {
        counterexamples
            .iter()
            .take(16)
            .for_each(|counterexample| self.leads.surprises.push(&counterexample.word));
    }

    fn budget(&self, hypothesis: &Hypothesis, settings: &TestSettings) -> u64 {
        if !settings.adapts {
            return settings.tests;
        }
        let transitions = (hypothesis.dimension() * hypothesis.classes().count()) as u64;
        let by_size = settings.tests.saturating_add(MOST_BY_SIZE.min(TESTS_PER_TRANSITION * transitions));
        by_size.max(MOST_BY_HARDNESS.min(MARGIN * self.hardest))
    }

    /// Spends the budget, and returns the length up to which all words are tested.
    pub fn run(
        &mut self,
        exam: &mut Exam,
        complete: &mut Complete,
        settings: &TestSettings,
        random: &mut Random,
    ) -> Result<Option<usize>> {
        let (hypothesis, mut budget) = (exam.hypothesis, self.budget(exam.hypothesis, settings));
        let mut sampler = Sampler::new(hypothesis, settings, &mut self.leads, &mut self.shares, random);
        exam.run_all(settings.leads.iter(), budget / 2)?;
        if settings.lassos || hypothesis.dimension() > LARGE_DIMENSION {
            sampler.run(exam, QUICK_TESTS.min(budget / 2))?;
        }
        if settings.lassos && !exam.trial.is_over() {
            match exam.trial.model.uneven_spellings(KEPT, exam.trial.limits) {
                Err(Error::Limit(_)) => {}
                pairs => drop(exam.run_all(pairs?.iter().flatten(), budget)?),
            }
        }
        if !exam.trial.is_over() {
            sampler.explore(exam)?;
        }
        // A level of the complete test finds less for its cost than the sampler does at first, so it
        // waits until the sampler has had a fair part of that.
        let (mut goal, mut has_levels) = (QUICK_TESTS, true);
        loop {
            let goes_on = sampler.run(exam, goal.min(budget))? && exam.tests() < budget;
            while has_levels && !exam.trial.is_over() {
                let (words, spent) = (complete.next_words(hypothesis), exam.tests());
                let is_owed = settings.adapts && complete.level == 0 && words <= FIRST_LEVEL_WORDS;
                let fits = 2.0 * words <= budget.saturating_sub(spent) as f64 && complete.level < MOST_LEVELS;
                if !(is_owed || fits) || (goes_on && words > 2.0 * spent as f64) {
                    break;
                }
                has_levels = complete.run_level(exam, false)?;
                budget = budget.saturating_add(if is_owed { exam.tests() - spent } else { 0 });
            }
            if !goes_on || exam.trial.is_over() {
                break;
            }
            goal = exam.tests().saturating_mul(2);
        }
        let length = sampler.all_words_up_to();
        if exam.trial.outcome.failed > 0 {
            self.hardest = self.hardest.max(exam.tests());
            // What found the first accepted word says nothing about where the next faults hide.
            if hypothesis.dimension() > 0 {
                self.shares.reward(&exam.culprits, exam.tests());
            }
        }
        Ok(length)
    }
}
