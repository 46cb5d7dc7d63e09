//! Cancellation and the time limit. Both raise one flag, which long computations poll.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::failure::{Failure, Status};

/// Ends one run early, from any thread. Clones share their flag, which is never lowered again.
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<Flag>);

#[derive(Debug, Default)]
struct Flag {
    reason: OnceLock<Failure>,
    /// Dropping it ends the thread that waits for the time limit.
    timer: OnceLock<Sender<()>>,
}

impl Stop {
    /// Asks the run to end with the best model so far. False if it was asked already.
    pub fn interrupt(&self) -> bool {
        self.0.reason.set(alma_core::Error::Interrupted.into()).is_ok()
    }

    pub(crate) fn after(&self, limit: Duration) {
        let ((alive, dropped), flag) = (channel(), Arc::downgrade(&self.0));
        let _ = self.0.timer.set(alive);
        std::thread::spawn(move || {
            if dropped.recv_timeout(limit) == Err(RecvTimeoutError::Timeout)
                && let Some(flag) = flag.upgrade()
            {
                let seconds = limit.as_secs_f64();
                let message = format!("the time limit of {seconds} s is reached (limits.max_seconds)");
                let _ = flag.reason.set(Failure::new(Status::Limit, message));
            }
        });
    }

    /// Whether the run was interrupted, or its time is up.
    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.reason.get().is_some()
    }

    /// Fails if the flag is raised.
    #[inline]
    pub fn check(&self) -> alma_core::Result<()> {
        if self.is_raised() { Err(alma_core::Error::Interrupted) } else { Ok(()) }
    }

    /// Puts the reason for the stop in place of a bare interruption, and leaves other failures alone.
    pub fn explain(&self, failure: Failure) -> Failure {
        self.0.reason.get().filter(|_| failure.status == Status::Interrupted).cloned().unwrap_or(failure)
    }
}
