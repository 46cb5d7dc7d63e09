//! Guided tests: words that find rare behaviour.
//!
//! Uniform words seldom get far into a structured language. Guided tests come from many *sources*
//! instead, each a [`TestSource`] with a file in `sources`. A *scheduler* shares the tests among
//! them, and `plan.rs` says how one equivalence query goes.
//!
//! A source knows nothing of the learner. Its [`TestContext`] has an automaton, the vectors that a
//! search of it reaches, the words of its table, and words that are known to matter.

mod budget;
mod context;
mod known_words;
mod mutate;
mod path;
mod plan;
mod reachable;
mod scheduler;
mod source;
mod sources;
mod table_words;

pub use context::TestContext;
pub use source::TestSource;

pub(super) use plan::Guided;
pub(crate) use scheduler::{Schedule, Scheduler};
pub(crate) use table_words::TableWords;
