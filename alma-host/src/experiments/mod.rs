//! Experiments on many automata: making them, measuring them, and summarizing the sizes.

mod batch;
pub mod convert;
pub mod generate;
pub mod join;
mod journal;
mod plot;
mod receipt;
mod results;
pub mod stats;
mod summary;
