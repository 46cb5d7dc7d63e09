//! Cancellation and the time limit. Both raise one flag, which long computations poll.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};
use std::time::{Duration, Instant};

use crate::failure::{Failure, Status};

/// A `Clock` must be read at least so often, since it takes a much longer gap for a suspension.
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

/// Ends runs early, from any thread. Clones share their flag.
///
/// An interruption holds for good, and for every run with this flag. A run's time limit ends only that run,
/// and shows here until the next one starts.
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<Flag>);

/// Why a flag is raised, once it is.
type Reason = Arc<OnceLock<Failure>>;

#[derive(Debug, Default)]
struct Flag {
    reason: Reason,
    /// For the flag of one run, the reason of the caller's flag.
    callers_reason: Reason,
    /// For the caller's flag, the reason of its latest run.
    latest_runs_reason: OnceLock<RwLock<Reason>>,
    /// Dropping it ends the thread that waits for the time limit.
    timer: OnceLock<Sender<()>>,
}

impl Stop {
    /// Asks the run to end with the best model so far. False if it was asked already.
    pub fn interrupt(&self) -> bool {
        let was_raised = self.is_raised();
        self.0.reason.set(alma_core::Error::Interrupted.into()).is_ok() && !was_raised
    }

    /// A flag for one run, which is raised with this one, and has a time limit of its own.
    pub(crate) fn for_one_run(&self) -> Self {
        let flag = Flag { callers_reason: self.0.reason.clone(), ..Flag::default() };
        let latest = self.0.latest_runs_reason.get_or_init(RwLock::default);
        *latest.write().unwrap_or_else(PoisonError::into_inner) = flag.reason.clone();
        Self(Arc::new(flag))
    }

    /// The first reason for which the flag was raised. A time limit is never set after an interruption.
    #[inline]
    fn with_reason<T>(&self, inspect: impl FnOnce(Option<&Failure>) -> T) -> T {
        let latest = self.0.latest_runs_reason.get();
        let latest = latest.map(|reason| reason.read().unwrap_or_else(PoisonError::into_inner));
        let of_run = latest.as_ref().and_then(|reason| reason.get());
        inspect(of_run.or(self.0.reason.get()).or(self.0.callers_reason.get()))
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
            if let Some(flag) = flag.upgrade().filter(|flag| flag.callers_reason.get().is_none()) {
                let seconds = limit.as_secs_f64();
                let message = format!("the time limit of {seconds} s is reached ({key})");
                let _ = flag.reason.set(Failure::new(Status::Limit, message));
            }
        });
    }

    /// Whether the run was interrupted, or its time is up.
    #[inline]
    pub fn is_raised(&self) -> bool {
        self.with_reason(|reason| reason.is_some())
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
        let reason = self.with_reason(|reason| reason.cloned());
        reason.filter(|_| failure.status == Status::Interrupted).unwrap_or(failure)
    }
}
