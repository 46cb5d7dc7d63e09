//! What a finite word does to the states of an automaton: the set that it reaches, and its transition profile.

pub(super) mod profile;
pub(super) mod relation;
pub(super) mod subsets;
