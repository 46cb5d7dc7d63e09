//! Listing, counting and drawing the words that a model accepts, without building its DFA.
//!
//! A *co-state* is the vector μ(s) · final of a suffix s: a state accepts s if its product with the
//! co-state is 1. The co-states of all suffixes of one length span that length's *suffix space*. It says
//! which states can still accept after so many letters, and which states those suffixes cannot tell apart.
//!
//! Of a model of infinite words, all of this is about its well-formed lassos `u $ v`.

mod counting;
mod listing;
mod sampling;
mod suffix_spaces;
mod trellis;

pub use counting::Count;
pub(crate) use counting::Extent;
pub use listing::AcceptedWords;
pub use sampling::RandomWords;
