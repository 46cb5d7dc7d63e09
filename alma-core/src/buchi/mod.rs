//! Büchi automata, and the regular language L$ = { u $ v : u (v)^ω is accepted } of their lassos.
//!
//! - A *lasso* u $ v stands for the infinite word u (v)^ω. Its *stem* is u, and its *cycle* is v, which is not empty.
//! - The *spellings* of an infinite word are all the lassos that stand for it, such as u $ v and uv $ vv.
//! - Acceptance lies on transitions, and an accepting one has a *mark*. A state is *final* if all its transitions do.
//! - A *class* is a set of letters with the same transitions. The algorithms here read classes, not letters.

mod automaton;
mod budget;
mod emptiness;
mod from_lassos;
mod inclusion;
mod membership;
mod reduction;
mod runs;
mod to_lassos;
mod unambiguous;
mod witness;

pub use automaton::nba::Nba;
pub(crate) use budget::within_limits;
pub(crate) use membership::blocks::TableProfiles;
pub(crate) use membership::search::LassoSearch;
pub use unambiguous::suba::Suba;

pub(crate) use crate::graph::transitions::Edge;
pub use crate::graph::transitions::State;
