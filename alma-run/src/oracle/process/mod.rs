//! Any program as an oracle, over the line protocol.

mod child;
mod dismissal;
mod group;
mod pool;
mod program;
mod worker;

pub(super) use self::child::Child;
pub(super) use self::pool::Pool;
pub use self::program::OPTIONS;
pub(super) use self::program::{Program, configure};
