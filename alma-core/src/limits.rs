//! Bounds on what is read and on what is built.

use std::fmt;
use std::sync::Arc;

use crate::{Error, Result};

/// The most states of an automaton in a file, and the largest dimension of an M2MA in one.
pub const MAX_FILE_STATES: usize = 1_000_000;
/// The most transitions of an automaton in a file, with letters that act alike counted once.
pub const MAX_TRANSITIONS: usize = 10_000_000;
/// The most propositions for which each valuation is a letter.
pub const MAX_PROPOSITIONS: usize = 16;
/// The most propositions at all. Past [`MAX_PROPOSITIONS`], a letter is a group of valuations.
pub const MAX_GROUPED_PROPOSITIONS: usize = 64;
/// The most nodes of a decision diagram, for one label or for the letters that all labels make.
pub const MAX_DIAGRAM_NODES: usize = 1_000_000;
/// The most letters of an alphabet, not counting `$`.
pub const MAX_LETTERS: usize = 1 << MAX_PROPOSITIONS;
/// The most letters of a word that is typed, read or drawn at random.
pub const MAX_WORD_LENGTH: usize = 1_000_000;
/// The deepest nesting of brackets in a HOA formula.
pub const MAX_NESTING: usize = 1_000;

/// When a computation gives up, with [`Error::Limit`] or [`Error::Interrupted`].
#[derive(Clone)]
#[non_exhaustive]
pub struct Limits {
    /// The largest dimension of a hypothesis.
    pub max_dimension: usize,
    /// The most states of any automaton built on the way.
    pub max_states: usize,
    /// The most memory, in MB, of any one table, basis or automaton built on the way.
    pub max_memory_mb: usize,
    /// Polled during long computations, which end once it returns true.
    pub stop: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_dimension: 50_000, max_states: 5_000_000, max_memory_mb: 1_000, stop: None }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("max_dimension", &self.max_dimension)
            .field("max_states", &self.max_states)
            .field("max_memory_mb", &self.max_memory_mb)
            .finish_non_exhaustive()
    }
}

impl Limits {
    /// Fails if the stop signal is raised.
    pub fn check_stop(&self) -> Result<()> {
        match &self.stop {
            Some(stop) if stop() => Err(Error::Interrupted),
            _ => Ok(()),
        }
    }

    /// These limits, but with no more states than given, and no more memory than such an automaton needs.
    pub(crate) fn with_at_most(&self, states: usize) -> Self {
        const MODEST_MEMORY_MB: usize = 200;
        Self {
            max_states: self.max_states.min(states),
            max_memory_mb: self.max_memory_mb.min(MODEST_MEMORY_MB),
            ..self.clone()
        }
    }

    pub(crate) fn check_states(&self, what: &str, states: usize) -> Result<()> {
        // States are numbered in 32 bits.
        let most = self.max_states.min(u32::MAX as usize - 1);
        if states > most {
            return Err(Error::Limit(format!("{what} has more than {most} states (limits.max_states)")));
        }
        Ok(())
    }

    pub(crate) fn check_memory(&self, what: &str, bytes: usize) -> Result<()> {
        let most = self.max_memory_mb;
        if bytes > most.saturating_mul(1_000_000) {
            return Err(Error::Limit(format!("{what} needs more than {most} MB (limits.max_memory_mb)")));
        }
        self.check_stop()
    }
}
