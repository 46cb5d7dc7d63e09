//! The commands on single automata and plugins.

pub mod check_plugin;
pub mod describe;
pub mod export;
mod machines;
pub mod minimize;
pub mod new_plugin;
pub mod operations;
pub mod plugins;
pub mod present;
pub mod query;
pub mod serve;
pub mod words;
