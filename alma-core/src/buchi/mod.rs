//! Büchi automata, and the regular language L$ = { u $ v : u (v)^ω is accepted } of their lassos.

mod ambiguity;
mod from_lassos;
mod lasso_dfa;
mod membership;
mod nba;
mod profile;
mod reduce;
mod suba;
mod table;

pub(crate) use membership::LassoSearch;
pub(crate) use nba::Edge;
pub use nba::{Nba, State};
pub use suba::Suba;
pub(crate) use table::TableProfiles;
