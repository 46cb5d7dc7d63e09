//! The store of answers, which every question to an oracle passes.
//!
//! An *answer* is a yes or a no, or else a *trace*: the outputs of a system for one word. The learner of a
//! language sees the store as [`Answers`], and the learner of a machine as [`Observations`]. Both keep in
//! memory what this run has heard, and how often. They take all other words to one [`store::Store`], which
//! looks in the cache file and then asks the oracle. Its policies are:
//!
//! | Module | Policy |
//! | --- | --- |
//! | `meter` | Count what reaches the oracle, and keep to the budget |
//! | `votes` | Ask until one answer has a majority |
//! | `audit` | Without votes, ask a few words twice |
//! | `cache` | Keep each answer in a file, for as long as nothing contradicts it |

mod answer;
mod audit;
mod cache;
mod contradiction;
mod language;
mod memory;
mod meter;
mod observations;
mod store;
mod votes;

pub use self::language::{Answers, SharedSource};
pub use self::meter::Meter;
pub use self::observations::Observations;
