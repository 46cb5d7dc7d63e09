//! The BA format of RABIT, FORKLIFT, ROLL and AutomataLib: initial states, transitions, accepting states.
//!
//! It has no specification, and its readers differ. This one takes what any of them means, or refuses
//! what has two meanings. The writer keeps to what they all read alike.

mod dollar;
mod read;
mod spelling;
mod write;

pub use read::{read, read_finite};
pub use write::{write, write_dfa};
