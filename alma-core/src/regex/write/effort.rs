//! The work that the search has done. It is counted and not timed, so that a model always gives one expression.

use std::cell::Cell;

use crate::Limits;

pub struct Effort {
    /// In steps of about the cost of following one transition.
    spent: Cell<u64>,
    allowed: Cell<u64>,
    limits: Limits,
}

impl Effort {
    pub fn new(limits: &Limits) -> Self {
        Self { spent: Cell::new(0), allowed: Cell::new(u64::MAX), limits: limits.clone() }
    }

    pub fn spend(&self, steps: usize) {
        self.spent.set(self.spent.get() + steps as u64);
    }

    /// Sets the steps of the whole search, those that are spent included.
    pub fn allow(&self, steps: u64) {
        self.allowed.set(steps);
    }

    /// Whether the search should end, which it also should if the user asks.
    pub fn is_exhausted(&self) -> bool {
        self.spent.get() > self.allowed.get() || self.limits.check_stop().is_err()
    }
}
