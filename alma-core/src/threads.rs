//! The worker threads. They start on first use, so that small jobs never pay for them.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// How long a thread stays awake for the others to finish.
const SPIN_TIME: Duration = Duration::from_micros(300);

static REQUESTED: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// The jobs that run beside this thread's, itself included. A job within it gets only its part of the threads.
    static SHARERS: Cell<usize> = const { Cell::new(1) };
}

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

/// The threads for a job of about so many processor cycles: one, unless it outlasts waking the workers.
pub(crate) fn for_job(cycles: usize) -> usize {
    let pays = cycles > 300_000 && REQUESTED.load(Ordering::Relaxed) != 1;
    pays.then(pool).flatten().map_or(1, |pool| allowance(&pool))
}

fn allowance(pool: &ThreadPool) -> usize {
    (pool.current_num_threads() / SHARERS.get()).max(1)
}

fn among<R>(sharers: usize, work: impl FnOnce() -> R) -> R {
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            SHARERS.set(self.0);
        }
    }
    let _restore = Restore(SHARERS.replace(sharers));
    work()
}

/// Whether a job of about so many processor cycles gets several threads.
pub(crate) fn pay_for(cycles: usize) -> bool {
    for_job(cycles) > 1
}

/// Runs `here` on this thread, and `aside` meanwhile on another if it takes about so many cycles.
pub(crate) fn beside<A: Send, H>(
    cycles: usize,
    aside: impl FnOnce() -> A + Send,
    here: impl FnOnce() -> H,
) -> (A, H) {
    let Some(pool) = pay_for(cycles).then(pool).flatten() else { return (aside(), here()) };
    let (mut result, sharers) = (None, 2 * SHARERS.get());
    let own = pool.in_place_scope(|scope| {
        scope.spawn(|_| result = Some(among(sharers, aside)));
        among(sharers, here)
    });
    (result.expect("the scope waits for its jobs"), own)
}

/// Runs `work` on each item with its index. This thread starts at once, and workers join as they wake.
pub(crate) fn each<T: Send>(items: Vec<T>, work: impl Fn(usize, T) + Sync) {
    let count = items.len();
    let queue = Mutex::new(items.into_iter().enumerate());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || std::iter::from_fn(next).for_each(|(index, item)| work(index, item));
    let Some(pool) = (count > 1).then(pool).flatten() else { return drain() };
    let (helpers, finished) = (allowance(&pool).min(count) - 1, AtomicUsize::new(0));
    let sharers = (helpers + 1) * SHARERS.get();
    pool.in_place_scope(|scope| {
        for _ in 0..helpers {
            scope.spawn(|_| {
                among(sharers, drain);
                finished.fetch_add(1, Ordering::Relaxed);
            });
        }
        among(sharers, drain);
        // The others are usually done in less time than it takes to fall asleep and be woken.
        let waiting = Instant::now();
        while finished.load(Ordering::Relaxed) < helpers && waiting.elapsed() < SPIN_TIME {
            if rayon::yield_now() != Some(rayon::Yield::Executed) {
                std::thread::yield_now();
            }
        }
    });
}

/// Like [`each`], but on this thread alone unless about `cycles` of work in all pay for more.
pub(crate) fn share<T: Send>(items: Vec<T>, cycles: usize, work: impl Fn(usize, T) + Sync) {
    if items.len() > 1 && pay_for(cycles) {
        each(items, work);
    } else {
        items.into_iter().enumerate().for_each(|(index, item)| work(index, item));
    }
}

/// Maps `0..count` in order, on several threads if about `cycles` of work in all pay for that.
pub(crate) fn map<R: Send>(count: usize, cycles: usize, work: impl Fn(usize) -> R + Sync + Send) -> Vec<R> {
    let mut results: Vec<_> = (0..count).map(|_| None).collect();
    share(results.iter_mut().collect(), cycles, |index, result| *result = Some(work(index)));
    results.into_iter().flatten().collect()
}
