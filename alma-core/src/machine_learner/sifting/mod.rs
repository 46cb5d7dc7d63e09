//! Sifting: finding a system's states one by one, with as few words as will do.
//!
//! The method is L#, of Vaandrager, Garhewal, Rot and Wißmann, "A New Approach for Active Automata Learning Based
//! on Apartness" (TACAS 2022). Where the observation table asks every suffix after every word, sifting asks only
//! the one that best tells a word's candidate states apart. `sifter.rs` has the loop.
//!
//! Two things are added to L#. A word that has served its purpose is lengthened by a short walk, which costs no
//! reset and often shows the next state. And a transition whose target is all but certain is guessed, and checked
//! later, among the tests.

mod apartness;
mod basis;
mod counterexample;
mod distinguishing;
mod identify;
mod likelihood;
mod rank;
mod sifter;
mod support;

pub(super) use sifter::Sifter;
