//! From an open oracle to a model: learner ⇄ equivalence → check → report.

mod ending;
mod learning;
mod method;
mod start;
mod testing;

pub use self::learning::Learning;
