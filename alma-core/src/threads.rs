//! The worker threads. They start on first use, so that small jobs never pay for them.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

static REQUESTED: AtomicUsize = AtomicUsize::new(0);

/// Sets the number of threads for the jobs that start from now on; 0 means one for each core.
///
/// Results never depend on it.
pub fn set(count: usize) {
    REQUESTED.store(count, Ordering::Relaxed);
}

/// A pool, and what it was built for.
struct Workers {
    process: u32,
    requested: usize,
    pool: Option<Arc<ThreadPool>>,
}

fn pool() -> Option<Arc<ThreadPool>> {
    static LATEST: Mutex<Option<Workers>> = Mutex::new(None);
    let latest = || LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    let (process, requested) = (std::process::id(), REQUESTED.load(Ordering::Relaxed));
    if let Some(workers) = &*latest()
        && (workers.process, workers.requested) == (process, requested)
    {
        return workers.pool.clone();
    }
    // Not under the lock, which a fork in the meantime would inherit as taken.
    let pool = ThreadPoolBuilder::new().num_threads(requested).build().ok().map(Arc::new);
    let earlier = latest().replace(Workers { process, requested, pool: pool.clone() });
    // A forked child has its parent's pool without the threads, and must not even tell them to end.
    std::mem::forget(earlier.filter(|workers| workers.process != process));
    pool
}

/// Runs `work` with rayon's parallel iterators bound to the worker threads.
pub fn run<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    match pool() {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

pub(crate) fn count() -> usize {
    pool().map_or(1, |pool| pool.current_num_threads())
}

/// Whether a job of about so many processor cycles outlasts waking the workers.
pub(crate) fn pay_for(cycles: usize) -> bool {
    cycles > 400_000 && REQUESTED.load(Ordering::Relaxed) != 1 && count() > 1
}

/// Runs `here` on this thread, and `aside` meanwhile on another if it takes about so many cycles.
pub(crate) fn beside<A: Send, H>(
    cycles: usize,
    aside: impl FnOnce() -> A + Send,
    here: impl FnOnce() -> H,
) -> (A, H) {
    let Some(pool) = pay_for(cycles).then(pool).flatten() else { return (aside(), here()) };
    let mut result = None;
    let own = pool.in_place_scope(|scope| {
        scope.spawn(|_| result = Some(aside()));
        here()
    });
    (result.expect("the scope waits for its jobs"), own)
}

/// Maps `0..count` in order, on several threads if about `cycles` of work in all pay for that.
pub(crate) fn map<R: Send>(count: usize, cycles: usize, work: impl Fn(usize) -> R + Sync + Send) -> Vec<R> {
    if count > 1 && pay_for(cycles) {
        run(|| (0..count).into_par_iter().map(work).collect())
    } else {
        (0..count).map(work).collect()
    }
}
