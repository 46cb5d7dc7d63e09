//! Write an oracle for `alma-host`: one trait and one export line.
//!
//! This is a whole plugin, in a crate with `crate-type = ["cdylib"]`:
//!
//! ```
//! use alma_plugin_api::{Oracle, Result, Word, export_oracle, serde};
//!
//! /// The fields are the keys of the `[oracle]` table in `run.toml`.
//! #[derive(serde::Deserialize)]
//! #[serde(crate = "alma_plugin_api::serde")]
//! struct LengthDivisibleBy {
//!     modulus: usize,
//! }
//!
//! impl Oracle for LengthDivisibleBy {
//!     fn member(&mut self, word: Word) -> Result<bool> {
//!         Ok(word.len() % self.modulus == 0)
//!     }
//! }
//!
//! export_oracle!(LengthDivisibleBy);
//! # fn main() {}
//! ```
//!
//! For infinite words, implement [`LassoOracle`] instead. A system that answers with outputs is a
//! [`MealySystem`] or a [`MooreSystem`], and this is a whole plugin too:
//!
//! ```standalone_crate
//! # // This crate's own tests can name `abi_stable`, which the export line may not shadow at their root.
//! # mod plugin {
//! use alma_plugin_api::{MealySystem, Result, export_system, serde};
//!
//! #[derive(serde::Deserialize)]
//! #[serde(crate = "alma_plugin_api::serde")]
//! struct Door {
//!     #[serde(skip)]
//!     is_open: bool,
//! }
//!
//! impl MealySystem for Door {
//!     type Output = &'static str;
//!
//!     fn reset(&mut self) -> Result<()> {
//!         self.is_open = false;
//!         Ok(())
//!     }
//!
//!     fn step(&mut self, letter: &str) -> Result<Self::Output> {
//!         let was_open = std::mem::replace(&mut self.is_open, letter == "open");
//!         Ok(if was_open == self.is_open { "error" } else { "ok" })
//!     }
//! }
//!
//! export_system!(Door);
//! # }
//! # fn main() {}
//! ```
//!
//! An error or a panic ends the run with a message that names the word, and records made with [`log`]
//! appear in the host's log.

#![deny(missing_docs, clippy::undocumented_unsafe_blocks)]

#[doc(hidden)]
pub mod abi;
mod block;
mod error;
mod model;
mod oracle;
mod setup;
mod stop;
mod system;
mod word;

// `export_oracle!` has this crate stand in for `abi_stable`, so that a plugin has one dependency.
#[doc(hidden)]
pub use abi_stable::{export_root_module, library, pmr};
pub use block::{Block, Cells, Node};
pub use error::{Error, Result};
pub use model::{Matrix, Model};
pub use oracle::{LassoOracle, Oracle, Verdict};
pub use setup::{Description, Setup};
pub use system::{MealySystem, MooreSystem};
pub use word::{Batch, Word};
pub use {log, serde};

/// Makes a library a plugin. Use it once, at the root of the crate.
///
/// - `export_oracle!(Type)`: the oracle is read from the `[oracle]` table, by its `Deserialize`.
/// - `export_oracle!(new = function)`: the oracle is made by a
///   `fn(options: Options, setup: &Setup) -> Result<Type>`, and `Options` is read from the table.
///
/// The type implements [`Oracle`] or [`LassoOracle`]. The plugin has the crate's version and,
/// unless `name = "..."` follows the function, its name.
#[macro_export]
macro_rules! export_oracle {
    (new = $new:expr, name = $name:expr $(,)?) => {
        extern crate alma_plugin_api as abi_stable;

        #[$crate::export_root_module]
        fn alma_plugin_v1() -> $crate::abi::v1::PluginRef {
            $crate::plugin!($new, $name)
        }
    };
    (new = $new:expr $(,)?) => {
        $crate::export_oracle!(new = $new, name = env!("CARGO_PKG_NAME"));
    };
    ($oracle:ty) => {
        $crate::export_oracle!(new = $crate::abi::export::options_as_oracle::<$oracle>);
    };
}

/// The entry points of an oracle, which a host can also link in.
#[doc(hidden)]
#[macro_export]
macro_rules! plugin {
    ($new:expr, $name:expr) => {{
        struct AlmaPluginFactory;
        impl $crate::abi::export::Factory for AlmaPluginFactory {
            fn identity() -> $crate::abi::Identity {
                $crate::abi::export::identity($name, env!("CARGO_PKG_VERSION"), $new)
            }
            fn create(options: &str, setup: &$crate::Setup) -> $crate::Result<Box<dyn $crate::Oracle>> {
                $crate::abi::export::construct($new, options, setup)
            }
        }
        $crate::abi::export::entry_points::<AlmaPluginFactory>()
    }};
}

/// Makes a library a plugin for a system with outputs. Use it once, at the root of the crate.
///
/// It has the forms of [`export_oracle!`], and the type implements [`MealySystem`] or [`MooreSystem`].
#[macro_export]
macro_rules! export_system {
    (new = $new:expr, name = $name:expr $(,)?) => {
        extern crate alma_plugin_api as abi_stable;

        #[$crate::export_root_module]
        fn alma_plugin_v2() -> $crate::abi::v2::PluginRef {
            $crate::system_plugin!($new, $name)
        }
    };
    (new = $new:expr $(,)?) => {
        $crate::export_system!(new = $new, name = env!("CARGO_PKG_NAME"));
    };
    ($system:ty) => {
        $crate::export_system!(new = $crate::abi::export::options_as_oracle::<$system>);
    };
}

/// The entry points of a system, which a host can also link in.
#[doc(hidden)]
#[macro_export]
macro_rules! system_plugin {
    ($new:expr, $name:expr) => {{
        struct AlmaPluginFactory;
        impl $crate::abi::export_system::Factory for AlmaPluginFactory {
            fn identity() -> $crate::abi::Identity {
                $crate::abi::export::identity($name, env!("CARGO_PKG_VERSION"), $new)
            }
            fn create(
                options: &str,
                setup: &$crate::Setup,
            ) -> $crate::Result<Box<dyn $crate::abi::export_system::DynSystem>> {
                $crate::abi::export_system::construct($new, options, setup)
            }
        }
        $crate::abi::export_system::entry_points::<AlmaPluginFactory>()
    }};
}

/// This crate's files, for `alma-host new-plugin` to put beside a new plugin.
#[cfg(feature = "sources")]
#[doc(hidden)]
pub const SOURCES: &[(&str, &str)] = &[
    ("Cargo.toml", include_str!("../Cargo.toml")),
    ("src/lib.rs", include_str!("lib.rs")),
    ("src/abi/export.rs", include_str!("abi/export.rs")),
    ("src/abi/export_system.rs", include_str!("abi/export_system.rs")),
    ("src/abi/mod.rs", include_str!("abi/mod.rs")),
    ("src/abi/options.rs", include_str!("abi/options.rs")),
    ("src/abi/v1.rs", include_str!("abi/v1.rs")),
    ("src/abi/v2.rs", include_str!("abi/v2.rs")),
    ("src/block.rs", include_str!("block.rs")),
    ("src/error.rs", include_str!("error.rs")),
    ("src/model.rs", include_str!("model.rs")),
    ("src/oracle.rs", include_str!("oracle.rs")),
    ("src/setup.rs", include_str!("setup.rs")),
    ("src/stop.rs", include_str!("stop.rs")),
    ("src/system.rs", include_str!("system.rs")),
    ("src/word.rs", include_str!("word.rs")),
];
