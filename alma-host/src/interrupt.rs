//! Ctrl-C and the time limit. Both raise one flag, which long computations poll.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::failure::{Failure, Status};

static REASON: OnceLock<Failure> = OnceLock::new();
static HAS_WORK_TO_SAVE: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C and termination signals end the process with status 130.
pub fn catch_signals() {
    let handler = || {
        if !HAS_WORK_TO_SAVE.load(Ordering::Relaxed) || REASON.set(failure()).is_err() {
            std::process::exit(Status::Interrupted as i32);
        }
    };
    if let Err(error) = ctrlc::set_handler(handler) {
        log::warn!("Ctrl-C will end the run without writing anything: {error}");
    }
}

/// While there is work to save, the first signal only raises the flag. A second one ends the process.
pub fn defer(has_work_to_save: bool) {
    HAS_WORK_TO_SAVE.store(has_work_to_save, Ordering::Relaxed);
}

pub fn stop_after(limit: Duration) {
    std::thread::spawn(move || {
        std::thread::sleep(limit);
        let message = format!("the time limit of {} s is reached (limits.max_seconds)", limit.as_secs_f64());
        let _ = REASON.set(Failure::new(Status::Limit, message));
    });
}

#[inline]
pub fn is_raised() -> bool {
    REASON.get().is_some()
}

#[inline]
pub fn check() -> alma_core::Result<()> {
    if is_raised() { Err(alma_core::Error::Interrupted) } else { Ok(()) }
}

/// Why the flag was raised.
pub fn failure() -> Failure {
    REASON.get().cloned().unwrap_or_else(|| Failure::new(Status::Interrupted, "interrupted"))
}
