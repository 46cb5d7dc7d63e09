//! From an open oracle to a model: learner ⇄ equivalence → check → report.

mod learning;
mod method;

pub use self::learning::Learning;
