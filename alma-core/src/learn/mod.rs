//! The learner of Beimel, Bergadano, Bshouty, Kushilevitz and Varricchio, "Learning Functions
//! Represented as Multiplicity Automata" (JACM 2000). `learner.rs` has its whole loop.
//!
//! # Terms
//!
//! - The *Hankel matrix* H of a language has a row for each prefix x and a column for each suffix y,
//!   and its cell says whether xy is accepted. Its rank is the least dimension of an M2MA.
//! - The *observation table* is a square part H(X, Y) that is invertible. That proves that the
//!   language needs dimension |X| or more.
//! - The prefixes X are the *basis*. Each is the *access word* of one *state* of the hypothesis, that
//!   is, of a unit vector. X is closed under prefixes.
//! - The suffixes Y are the *columns*.
//! - The words xσ outside X are the *frontier*. Their rows, as sums of the basis's rows, are the
//!   hypothesis's transitions.
//! - A *proposal* is a letter put before a column, and tried as a new column. Proposals come in
//!   blocks, which makes a dense target a matter of a few large matrix products.
//!
//! # Several final vectors
//!
//! A machine with outputs is an M2MA with a final vector for each coordinate of its output. To learn
//! one, k letters are followed by *end markers*, `Letter(k + j)`. The oracle answers w followed by
//! marker j with coordinate j of the output after w. A marker is only ever the last letter of a
//! suffix. An *ending* is the suffix that a final vector belongs to: a marker, or ε if there are none.

mod closure;
mod counterexample;
mod growth;
mod hankel;
mod hypothesis;
mod ids;
mod learner;
mod proof;
mod proposals;
mod suggestions;
mod table;
pub(crate) mod teacher;

pub use hypothesis::Hypothesis;
pub use learner::{Event, Learner};

pub(crate) use hankel::HankelMatrix;
pub(crate) use ids::{PrefixId, StateId, SuffixId};
pub(crate) use table::Place;
