//! Sharing a budget: learning takes what it needs, and tests take what is not set aside here.

use std::rc::Rc;

use alma_core::learn::Hypothesis;

use crate::answers::Meter;
use crate::config::Settings;

/// The final check gets at most one in so many of the words that are left. Its uniform words find less than tests.
const SHARE_OF_CHECK: u64 = 20;

/// Sets words aside for the steps that follow tests. Without a budget, that has no effect.
#[derive(Clone)]
pub struct Reserve {
    meter: Rc<Meter>,
    votes: u64,
    check_tests: u64,
    asks_again: bool,
}

impl Reserve {
    pub fn new(settings: &Settings, meter: &Rc<Meter>) -> Self {
        Self {
            meter: meter.clone(),
            votes: settings.votes.0.into(),
            check_tests: settings.check.tests,
            asks_again: settings.check.ask_again,
        }
    }

    /// Keeps as many words as the table has cells, but no more than half of what is left. If a test fails they
    /// go to learning, and otherwise to asking the table again.
    pub fn before_tests(&self, hypothesis: &Hypothesis) {
        let left = self.release();
        let for_table = self.words_of_table(hypothesis).min(left / 2);
        let for_check = self.check_tests.saturating_mul(self.votes).min(left / SHARE_OF_CHECK);
        self.meter.set_aside(for_table + for_check);
    }

    /// Keeps the words for asking the table again, if enough are left for that.
    pub fn before_check(&self, hypothesis: &Hypothesis) {
        let for_table = self.words_of_table(hypothesis);
        if self.release() >= for_table && self.asks_again {
            self.meter.set_aside(for_table);
        }
    }

    /// Returns all the words that are left.
    pub fn release(&self) -> u64 {
        self.meter.set_aside(0);
        self.meter.words_left().unwrap_or(u64::MAX)
    }

    /// The table has a row for ε and for each transition, and the final vector is one more row's worth.
    fn words_of_table(&self, hypothesis: &Hypothesis) -> u64 {
        let dimension = hypothesis.dimension() as u64;
        let transitions = dimension * hypothesis.classes().count() as u64;
        (transitions + 2) * dimension * self.votes
    }
}
