//! The Hanoi Omega-Automata format, with any acceptance condition but without alternation.
//!
//! The letters are the valuations of the propositions, named like `a&!b`.

mod acceptance;
mod algebra;
mod body;
mod formula;
mod header;
mod labels;
mod meaning;
mod pieces;
mod read;
mod stream;
mod tokens;
mod write;

pub(super) use read::parse;
pub use read::{read, read_finite};
pub(super) use stream::{Span, split};
pub use write::{write, write_dfa, write_dfa_with_evidence, write_with_evidence};
