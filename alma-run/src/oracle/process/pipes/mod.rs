//! The pipes to and from all workers of a pool. No write waits for a reader, so no full pipe can deadlock.
//!
//! On Unix the caller's own thread waits for all of them at once. A single step then passes between
//! two threads and not four, which is most of its cost. Elsewhere, each pipe has a thread.

mod lines;
#[cfg(unix)]
mod polled;
#[cfg(not(unix))]
mod threaded;

pub use self::lines::Event;
#[cfg(unix)]
pub use self::polled::Pipes;
#[cfg(not(unix))]
pub use self::threaded::Pipes;
