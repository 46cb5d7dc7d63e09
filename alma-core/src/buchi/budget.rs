//! A bound on work that counts steps, not seconds, so that results repeat.

use crate::{Error, Limits, Result};

/// The steps between two looks at the stop signal.
const POLL: usize = 1 << 20;

pub(crate) struct Budget<'a> {
    pub limits: &'a Limits,
    left: usize,
}

impl<'a> Budget<'a> {
    /// A step is a few nanoseconds' worth.
    pub fn new(steps: usize, limits: &'a Limits) -> Self {
        Self { limits, left: steps }
    }

    pub fn unbounded(limits: &'a Limits) -> Self {
        Self::new(usize::MAX, limits)
    }

    pub fn left(&self) -> usize {
        self.left
    }

    /// Fails with [`Error::Limit`] once nothing is left.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        let before = self.left;
        self.left = before.saturating_sub(steps);
        if self.left == 0 {
            return Err(Error::Limit("the search takes too many steps".into()));
        }
        if before / POLL == self.left / POLL { Ok(()) } else { self.limits.check_stop() }
    }
}

/// The result of work that is optional: `None` if it met a limit.
pub(crate) fn within_limits<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit(_)) => Ok(None),
        other => other.map(Some),
    }
}
