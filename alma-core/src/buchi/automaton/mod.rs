//! Büchi automata and their lassos, as the other folders work on them.

pub(super) mod lasso;
mod marks;
pub(super) mod nba;
pub(super) mod numbered;
