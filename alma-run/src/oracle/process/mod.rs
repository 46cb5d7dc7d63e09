//! Any program as an oracle, over the line protocol.
//!
//! A *worker* is one running copy of the program, and the *pool* shares a batch of words among the workers.
//! The *dialogue* says which lines ask for a word and which answer it. An answer does not name its word, so
//! only the order of a worker's lines matches the two.

mod child;
mod dialogue;
mod dismissal;
mod group;
mod pipes;
mod pool;
mod program;
mod system;
mod worker;

pub(super) use self::child::Child;
pub(super) use self::dialogue::Dialogue;
pub(super) use self::pool::Pool;
pub use self::program::{OPTIONS, PROTOCOL_OPTION};
pub(crate) use self::program::{PROTOCOL_VARIABLE, steps_need_a_machine};
pub(super) use self::program::{Program, configure};
pub(super) use self::system::ProgramSystem;
