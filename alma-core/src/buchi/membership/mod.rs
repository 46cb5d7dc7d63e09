//! Whether an automaton accepts a lasso: one at a time, or a block of an observation table at once.

pub(super) mod blocks;
mod pair_map;
pub(super) mod search;
