//! Finding a plugin, built in or in a library, and calling it.

mod instance;
mod library;
mod load;
pub(crate) mod options;
mod stopping;

pub use self::instance::Instance;
pub(crate) use self::instance::Refusal;
pub use self::library::ABI_VERSION;
pub(crate) use self::load::is_built_in;
pub use self::load::{BUILT_IN, PROCESS, Plugin, installed};
