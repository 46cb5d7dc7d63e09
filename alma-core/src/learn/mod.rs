//! The learner of Beimel, Bergadano, Bshouty, Kushilevitz and Varricchio.
//!
//! Write H(X, Y) for the table of answers on the words xy. The learner keeps prefixes X, the *basis*,
//! and as many suffixes Y, the *columns*, with H(X, Y) invertible and X closed under prefixes. That
//! proves that the language needs dimension |X| or more. The words xσ outside X are the *frontier*;
//! their rows, in the coordinates of the basis, are the hypothesis's transitions.
//!
//! New columns come from counterexamples, and in blocks from *proposals*: letters put before recent
//! columns. Proposals make dense targets a matter of a few large matrix products.

mod counterexample;
mod growth;
mod hypothesis;
mod learner;
mod proof;
mod proposals;
mod rounds;
mod start;
mod table;
pub(crate) mod teacher;

pub use hypothesis::Hypothesis;
pub(crate) use hypothesis::Place;

pub use learner::{Event, Learner};
pub(crate) use table::Table;
