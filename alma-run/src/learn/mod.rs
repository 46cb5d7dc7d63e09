//! From an open oracle to a model: learner ⇄ equivalence → check → report.

mod advice;
mod ending;
mod learning;
mod method;
mod reserve;
mod start;
mod testing;
mod unbounded;

pub use self::learning::Learning;
