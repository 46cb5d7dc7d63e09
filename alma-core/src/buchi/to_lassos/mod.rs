//! From a Büchi automaton to the DFA of L$, after Calbrix, Nivat and Podelski, "Ultimately Periodic Words of
//! Rational ω-Languages" (MFPS 1993).
//!
//! Whether u $ v is accepted depends on two things:
//!
//! - the set of states that the stem u reaches;
//! - the *accepting set* of v: the states from which (v)^ω is accepted. It follows from v's
//!   [transition profile](crate::buchi::runs::profile).
//!
//! `dfa.rs` joins the DFA of the sets with that of the profiles. There are two ways to build the latter, for
//! small automata and for large ones. Where that DFA is too large, `lower_bound.rs` still says something.

mod dfa;
mod factored_profiles;
mod lower_bound;
mod packed_profiles;
mod profile_dfa;
