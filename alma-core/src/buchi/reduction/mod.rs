//! Making an automaton smaller without changing its language.

mod bisimulation;
pub(super) mod prune;
pub(super) mod simulation;
