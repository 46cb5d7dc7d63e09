//! Büchi automata, and the regular language L$ = { u $ v : u (v)^ω is accepted } of their lassos.

mod ambiguity;
mod antichains;
mod bisimulation;
mod budget;
mod compare;
mod forq;
mod from_lassos;
mod inclusion;
mod lasso;
mod lasso_dfa;
mod lists;
mod marks;
mod membership;
mod nba;
mod profile;
mod reduce;
mod relation;
mod shortest;
mod simulation;
mod skeleton;
mod sparse_cycles;
mod suba;
mod subsets;
mod table;

pub(crate) use budget::within_limits;
pub(crate) use membership::LassoSearch;
pub use nba::Nba;
pub(crate) use skeleton::Edge;
pub use skeleton::State;
pub use suba::Suba;
pub(crate) use table::TableProfiles;
