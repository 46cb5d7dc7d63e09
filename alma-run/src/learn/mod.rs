//! From an open oracle to a model: learner ⇄ equivalence → check → report.

mod advice;
mod ending;
mod learning;
mod machine;
mod method;
mod reserve;
mod start;
mod testing;
mod unbounded;

pub use self::ending::report_of_setup;
pub use self::learning::Learning;
pub use self::machine::MachineRun;
