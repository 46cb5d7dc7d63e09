//! The DFA whose states are the transition profiles of an automaton: its transition monoid.

use crate::dfa::{Interner, Transitions};

/// How a message at a limit names all that is built on the way to L$.
pub(super) const WHAT: &str = "the DFA of the Büchi automaton's lassos";

/// State 0 is the profile of the empty word.
pub(super) struct ProfileDfa {
    pub transitions: Transitions,
    /// For each profile, the number of its accepting set.
    pub accepting_set_of: Vec<u32>,
    /// Each as a row of bits.
    pub accepting_sets: Interner,
}
