//! Ending workers, with time for them to save their state.

use std::time::Duration;

use super::worker::Worker;
use crate::control::stop::{Clock, Stop};

/// All the time that is left after a stop, which someone is waiting for, and after a SIGTERM.
const SHORT_NOTICE: Duration = Duration::from_secs(2);

/// Waits up to `patience` for workers to exit, whose input is closed, calling `pause` meanwhile. Those
/// that still owe answers get SIGTERM at once, and the others if they outstay the wait, unless the run is
/// stopped. Returns whether all had exited before the wait ended.
pub fn dismiss(workers: &mut [Worker], patience: Duration, stop: &Stop, mut pause: impl FnMut()) -> bool {
    for worker in workers.iter() {
        if !worker.asked.is_empty() {
            worker.child.terminate();
        }
    }
    let mut wait = |workers: &mut [Worker], mut limit: Duration| {
        let mut clock = Clock::start();
        while !workers.iter_mut().all(|worker| worker.child.wait(Duration::ZERO).is_some()) {
            let now = clock.read();
            if stop.is_raised() || workers.iter().any(|worker| !worker.asked.is_empty()) {
                limit = limit.min(now + SHORT_NOTICE);
            }
            if now > limit {
                return false;
            }
            pause();
        }
        true
    };
    let have_left = wait(workers, patience);
    if !have_left && !stop.is_raised() {
        workers.iter().for_each(|worker| worker.child.terminate());
        wait(workers, SHORT_NOTICE);
    }
    have_left
}
