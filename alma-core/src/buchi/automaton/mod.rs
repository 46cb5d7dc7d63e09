//! Büchi automata and their lassos, as the other folders work on them.

mod cycles;
pub(super) mod lasso;
mod marks;
pub(super) mod nba;
