//! The oracles for automaton files and formulas. `alma-host` links them in, and the crates under
//! `plugins/` export them as libraries; either way they are reached through the plugin interface.

mod input;
mod ltl;
mod m2ma;
mod machine;
mod model;
mod nba;
mod queries;
mod suba;

pub use input::Options;
pub use ltl::{LtlFormula, LtlOptions};
pub use m2ma::M2maFile;
pub use machine::MachineFile;
pub use model::{from_model, to_model};
pub use nba::NbaFile;
pub use suba::SubaFile;
