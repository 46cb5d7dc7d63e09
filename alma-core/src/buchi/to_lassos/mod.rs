//! From a Büchi automaton to L$.

mod dfa;
mod sparse_cycles;
