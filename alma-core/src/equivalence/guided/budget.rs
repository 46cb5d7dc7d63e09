//! How many guided tests a hypothesis must pass.

use crate::equivalence::settings::TestSettings;
use crate::learn::Hypothesis;

/// Tests added to an adaptive budget for each transition of the hypothesis. A state that hides two
/// letters behind a transition takes about as many: some 13² middles, with two or three suffixes each.
const TESTS_PER_TRANSITION: u64 = 400;
/// The most that are added for the size, so that a large model is not tested for minutes.
const MOST_FOR_SIZE: u64 = 400_000;
/// An adaptive budget is at least so many times the tests that the hardest counterexample took. One
/// more fault that is as hard to find then escapes with a chance of e⁻⁸.
const MARGIN_OVER_HARDEST: u64 = 8;
/// The most that this margin may come to, so that one lucky find does not make a run endless.
const MOST_FOR_HARDNESS: u64 = 4_000_000;
/// An adaptive budget is topped with the complete test for one extra dimension, if that has at most so
/// many words. It then costs no more than the budget for the size does.
const MOST_FOR_FIRST_LEVEL: f64 = 500_000.0;

/// Follows a run, to fit each query's number of tests to it.
#[derive(Debug, Default)]
pub(super) struct TestBudget {
    /// The most tests that a query has taken to find a counterexample.
    hardest_find: u64,
}

impl TestBudget {
    pub fn tests(&self, hypothesis: &Hypothesis, settings: &TestSettings) -> u64 {
        if !settings.adapts {
            return settings.tests;
        }
        let transitions = (hypothesis.dimension() * hypothesis.classes().count()) as u64;
        let for_size = settings.tests.saturating_add(MOST_FOR_SIZE.min(TESTS_PER_TRANSITION * transitions));
        let for_hardness = MOST_FOR_HARDNESS.min(MARGIN_OVER_HARDEST * self.hardest_find);
        for_size.max(for_hardness)
    }

    /// Whether the first level of the complete test, if it has so many `words`, comes on top.
    pub fn adds_first_level(words: f64, settings: &TestSettings) -> bool {
        settings.adapts && words <= MOST_FOR_FIRST_LEVEL
    }

    pub fn note_find(&mut self, tests: u64) {
        self.hardest_find = self.hardest_find.max(tests);
    }
}
