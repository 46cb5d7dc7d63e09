//! How far a run has come.

use std::sync::atomic::{AtomicU64, Ordering};

/// How far a run has come. Any thread may read it while the run goes on.
#[derive(Debug, Default)]
pub struct Progress {
    pub(crate) dimension: AtomicU64,
    pub(crate) oracle_queries: AtomicU64,
    pub(crate) cache_hits: AtomicU64,
}

impl Progress {
    /// The dimension of the hypothesis.
    pub fn dimension(&self) -> u64 {
        self.dimension.load(Ordering::Relaxed)
    }

    /// The words that the oracle or the cache file has answered.
    pub fn queries(&self) -> u64 {
        self.oracle_queries.load(Ordering::Relaxed) + self.cache_hits.load(Ordering::Relaxed)
    }
}
