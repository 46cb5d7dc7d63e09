//! Büchi automata, and the regular language L$ = { u $ v : u (v)^ω is accepted } of their lassos.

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
