//! Finding a plugin, built in or in a library, and calling it.

mod boundary;
mod instance;
mod library;
mod load;
pub(crate) mod options;
mod stopping;
mod system;

pub(crate) use self::boundary::Refusal;
pub use self::instance::Instance;
pub use self::library::{ABI_VERSION, SYSTEM_ABI_VERSION};
pub use self::load::{BUILT_IN, PROCESS, Plugin, installed};
pub(crate) use self::load::{Created, MACHINE_READER, is_built_in};
pub(crate) use self::system::SystemInstance;
