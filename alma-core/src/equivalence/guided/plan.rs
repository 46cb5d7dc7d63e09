//! The course of the guided tests in one equivalence query.

use super::budget::TestBudget;
use super::scheduler::{Schedule, Scheduler};
use super::table_words::TableWords;
use crate::equivalence::complete::{self, Complete};
use crate::equivalence::outcome::MOST_COUNTEREXAMPLES;
use crate::equivalence::queue::TestQueue;
use crate::equivalence::record::Seen;
use crate::equivalence::settings::TestSettings;
use crate::learn::Hypothesis;
use crate::words::Word;
use crate::{Error, Random, Result};

/// Most wrong hypotheses fail one of the first few hundred tests. So a hypothesis must pass so many
/// before anything costly is done with it.
const QUICK_TESTS: u64 = 768;
/// Above this dimension, the search of a model costs more than the quick tests do.
const COSTLY_SEARCH_DIMENSION: usize = 256;
/// The most levels of the complete test that are paid for from the budget of the guided tests. Only over
/// one letter are levels so cheap that this matters.
const MOST_LEVELS: u32 = 24;
/// After so many draws in a row without a new word, there are taken to be none left. That happens
/// only if the settings allow few words.
const MOST_REPEATS_IN_A_ROW: u32 = 20_000;

/// The guided tests of a whole run.
#[derive(Debug)]
pub(in crate::equivalence) struct Guided {
    pub scheduler: Scheduler,
    budget: TestBudget,
}

impl Guided {
    pub fn new(settings: &TestSettings) -> Self {
        Self { scheduler: Scheduler::new(settings), budget: TestBudget::default() }
    }

    /// The most words that [`run`](Self::run) would now test.
    pub fn planned(&self, hypothesis: &Hypothesis, settings: &TestSettings) -> u64 {
        let first_level = complete::words(hypothesis, 1);
        let on_top = if TestBudget::adds_first_level(first_level, settings) { first_level as u64 } else { 0 };
        self.budget.tests(hypothesis, settings).saturating_add(on_top)
    }

    /// Tests until one fails or the budget is spent. Returns the length up to which it tested all words.
    pub fn run(
        &mut self,
        queue: &mut TestQueue,
        complete: &mut Complete,
        settings: &TestSettings,
        random: &mut Random,
    ) -> Result<Option<usize>> {
        let hypothesis = queue.hypothesis;
        let model = queue.comparison.model;
        let limits = queue.comparison.limits;
        let budget = self.budget.tests(hypothesis, settings);
        let schedule = self.scheduler.schedule(model, TableWords::of(hypothesis), settings, random);
        let mut query = Query { schedule, queue, settings, random, budget };

        query.queue.test_all(settings.all_hints(), budget / 2)?;
        if settings.lassos || hypothesis.dimension() > COSTLY_SEARCH_DIMENSION {
            query.draw_until(QUICK_TESTS.min(budget / 2))?;
        }
        if settings.lassos && !query.is_over() {
            // Two spellings of one infinite word that the model treats differently show its rarest faults.
            match model.uneven_spellings(MOST_COUNTEREXAMPLES, limits) {
                Err(Error::Limit(_)) => {}
                pairs => drop(query.queue.test_all(pairs?.iter().flatten(), budget)?),
            }
        }
        if !query.is_over() {
            query.schedule.search_model(limits)?;
        }
        query.spend_budget(complete)?;

        let all_words_up_to = query.schedule.all_words_up_to();
        if queue.comparison.outcome.failed > 0 {
            self.budget.note_find(queue.tests());
            // What found the first accepted word says nothing about where the next faults hide.
            if hypothesis.dimension() > 0 {
                self.scheduler.reward(&queue.finders, queue.tests());
            }
        }
        Ok(all_words_up_to)
    }
}

struct Query<'a, 'q> {
    schedule: Schedule<'a>,
    queue: &'a mut TestQueue<'q>,
    settings: &'a TestSettings,
    random: &'a mut Random,
    budget: u64,
}

impl Query<'_, '_> {
    fn is_over(&self) -> bool {
        self.queue.comparison.is_over()
    }

    /// Draws words in rounds that double the tests so far. Between them come the levels of the complete test.
    fn spend_budget(&mut self, complete: &mut Complete) -> Result<()> {
        let mut goal = QUICK_TESTS;
        let mut spent_on_levels = 0;
        loop {
            let can_draw_more = self.draw_until(goal.min(self.budget))? && self.queue.tests() < self.budget;
            while !complete.is_cut_short && !self.is_over() {
                let words = complete.next_words(self.queue.hypothesis);
                let spent = self.queue.tests();
                let is_on_top = complete.level == 0 && TestBudget::adds_first_level(words, self.settings);
                // A level may take half of what is left.
                let fits =
                    2.0 * words <= self.budget.saturating_sub(spent) as f64 && complete.level < MOST_LEVELS;
                // It finds less for its cost than the sources do at first, so it waits until they
                // have had half as many tests as it has.
                let is_early = can_draw_more && words > 2.0 * (spent - spent_on_levels) as f64;
                if is_early || !(is_on_top || fits) {
                    break;
                }
                complete.run_level(self.queue, false)?;
                spent_on_levels += self.queue.tests() - spent;
                if is_on_top {
                    self.budget = self.budget.saturating_add(self.queue.tests() - spent);
                }
            }
            if !can_draw_more || self.is_over() {
                return Ok(());
            }
            goal = self.queue.tests().saturating_mul(2);
        }
    }

    /// Draws words until the query has `goal` tests, or is over. Returns whether it has so many.
    fn draw_until(&mut self, goal: u64) -> Result<bool> {
        let longest = self.settings.longest_guided_test();
        let mut word = Word::new();
        let mut repeats = 0;
        while self.queue.tests() < goal && self.queue.is_open() && repeats < MOST_REPEATS_IN_A_ROW {
            let source = self.schedule.next_word(self.random, &mut word)?;
            let seen =
                if word.len() <= longest { self.queue.offer(&word, Some(source)) } else { Seen::InThisQuery };
            repeats = if seen == Seen::InThisQuery { repeats + 1 } else { 0 };
            self.schedule.charge(source, &word, matches!(seen, Seen::Earlier(_)));
            if self.queue.is_full() {
                self.flush()?;
            }
        }
        self.flush()?;
        Ok(self.queue.tests() >= goal)
    }

    fn flush(&mut self) -> Result<()> {
        self.queue.flush(|accepted| self.schedule.note_accepted(accepted, self.random))
    }
}
