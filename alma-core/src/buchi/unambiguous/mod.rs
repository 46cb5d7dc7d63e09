//! Strongly unambiguous Büchi automata (SUBAs).

mod ambiguity;
pub(super) mod suba;
