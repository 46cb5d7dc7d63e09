//! A plugin in child processes, where its crash or endless loop cannot take the host along.
//!
//! The host starts itself with a hidden command: once each for the plugin's identity, description
//! and model, and as the workers of the line protocol. The first line of a child's input says what
//! to do, since an argument is too short for a large alphabet.

mod child;
mod host;
mod job;

pub use self::child::run_child;
pub(super) use self::host::Isolated;
