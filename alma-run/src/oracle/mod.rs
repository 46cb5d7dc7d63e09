//! The oracle of a run, and the wrappers between it and the learner.
//!
//! Queries pass through the lasso filter, the memory cache of a process, the cache file, and
//! the audit or the votes, in that order, and reach a plugin, a process, or a plugin in a process.

mod audit;
mod cache;
mod counted;
mod function;
pub(crate) mod isolated;
mod lasso;
mod memo;
mod open;
mod process;
mod profile;
mod stack;
mod votes;

pub(crate) use self::counted::SharedSource;
pub use self::function::Function;
pub(crate) use self::open::open_function;
pub use self::open::{open, open_plugin};
pub use self::process::OPTIONS as PROCESS_OPTIONS;
pub use self::profile::Profile;
pub(crate) use self::stack::Stack;
