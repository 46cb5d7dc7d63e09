//! The two forms of a hypothesis, and what tests need of either.

mod explicit;
mod graph;
mod linear;
mod separators;
mod testable;

pub(super) use explicit::ExplicitHypothesis;
pub(super) use graph::{Edge, StateGraph, StateId};
pub(super) use linear::LinearHypothesis;
pub(super) use testable::{Testable, class_weights};
