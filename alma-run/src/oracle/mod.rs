//! The oracle of a run: a function, a plugin, a process, or a plugin in a process.

mod function;
pub(crate) mod isolated;
mod open;
mod outputs;
mod own_system;
mod plugin_system;
mod process;
mod profile;

pub use self::function::Function;
pub(crate) use self::open::open_function;
pub use self::open::{load_plugin, open, open_any, open_own_system, open_plugin, open_system};
pub use self::own_system::SystemUnderLearning;
pub use self::process::{OPTIONS as PROCESS_OPTIONS, PROTOCOL_OPTION};
pub(crate) use self::process::{PROTOCOL_VARIABLE, steps_need_a_machine};
pub use self::profile::Profile;
