//! Test words that find rare behaviour.
//!
//! Uniform words seldom get far into a structured language. These come from many sources instead:
//! all short words, the states and paths of the hypothesis, the table's rows and columns, and words
//! seen to be accepted. The sources that have been finding counterexamples get more of the budget.

mod atlas;
mod from_states;
mod from_table;
mod leads;
mod mutate;
mod plan;
mod sampler;
mod shares;
mod short;

pub(super) use plan::Guided;
