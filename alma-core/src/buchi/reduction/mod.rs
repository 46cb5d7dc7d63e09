//! Making an automaton smaller without changing its language, by the direct simulations of Dill, Hu and
//! Wong-Toi (CAV 1991), with quotienting and pruning as in Clemente and Mayr, "Efficient Reduction of
//! Nondeterministic Automata with Application to Language Inclusion Testing" (LMCS 2019).

mod bisimulation;
pub(super) mod prune;
pub(super) mod simulation;
