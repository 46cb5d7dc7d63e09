//! Cancellation and the time limit. Both raise one flag, which long computations poll.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::failure::{Failure, Status};

/// A clock is read at least so often.
const TICK: Duration = Duration::from_millis(50);
/// How long after another process the host may get to see a signal that was sent to both.
const SIGNAL_DELAY: Duration = Duration::from_millis(100);

/// Time that passes only while this process runs, and not after Ctrl-Z or while its job is suspended.
pub(crate) struct Clock {
    counted: Duration,
    last_read: Instant,
}

impl Clock {
    pub fn start() -> Self {
        Self { counted: Duration::ZERO, last_read: Instant::now() }
    }

    /// The time since the start, less most of every long gap between two readings.
    pub fn read(&mut self) -> Duration {
        let earlier = std::mem::replace(&mut self.last_read, Instant::now());
        self.counted += (self.last_read - earlier).min(3 * TICK);
        self.counted
    }
}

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

    /// Raises the flag once the `limit` is over. `key` is the setting that it comes from.
    pub(crate) fn after(&self, limit: Duration, key: &'static str) {
        let ((alive, dropped), flag) = (channel(), Arc::downgrade(&self.0));
        let _ = self.0.timer.set(alive);
        std::thread::spawn(move || {
            let mut clock = Clock::start();
            while let Some(left) = limit.checked_sub(clock.read()) {
                if dropped.recv_timeout(left.min(TICK)) != Err(RecvTimeoutError::Timeout) {
                    return;
                }
            }
            if let Some(flag) = flag.upgrade() {
                let seconds = limit.as_secs_f64();
                let message = format!("the time limit of {seconds} s is reached ({key})");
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

    /// Waits a little for the flag, and fails if it is raised by then.
    pub(crate) fn check_for(&self, patience: Duration) -> alma_core::Result<()> {
        let started = Instant::now();
        while !self.is_raised() && started.elapsed() < patience {
            std::thread::sleep(Duration::from_millis(2));
        }
        self.check()
    }

    /// A signal to a whole job also reaches the oracle's processes, whose end is then not their fault.
    pub(crate) fn unless_raised(&self, error: alma_core::Error) -> alma_core::Error {
        match error {
            alma_core::Error::Oracle { .. } => self.check_for(SIGNAL_DELAY).err().unwrap_or(error),
            other => other,
        }
    }

    /// Puts the reason for the stop in place of a bare interruption, and leaves other failures alone.
    pub fn explain(&self, failure: Failure) -> Failure {
        self.0.reason.get().filter(|_| failure.status == Status::Interrupted).cloned().unwrap_or(failure)
    }
}
