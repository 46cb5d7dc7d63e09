//! Experiments on many automata: making them, measuring them, and summarizing the sizes.
//!
//! A *batch* is the automata of one experiment, and each gets a *row* of CSV. A *recipe* says how to draw random
//! automata. *Shard* I/N is every Nth automaton from the Ith on. A *journal* holds the rows of an unfinished run,
//! and a *receipt* says which batch a shard's file belongs to.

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
