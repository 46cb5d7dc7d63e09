//! Emptiness, inclusion and equivalence of automata as files give them.
