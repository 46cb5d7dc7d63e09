//! Letters, alphabets, words, and compact collections of words.
//!
//! The infinite word u (v)^ω is written as the finite word `u $ v`, a *lasso*.
//!
//! A *valuation* gives each proposition a truth value, and a *cube* is a conjunction of literals. Past 16
//! propositions, a letter is a *group* of valuations. A *class* is a set of letters that an automaton treats alike.

mod alphabet;
mod block;
mod classes;
mod diagram;
mod formulas;
mod labelling;
mod list;
mod matching;
mod names;
mod propositions;
mod trie;
mod valuation_letters;
mod valuations;

pub use alphabet::Alphabet;
pub use block::Block;
pub use classes::LetterClasses;
pub(crate) use diagram::Node as DiagramNode;
pub(crate) use formulas::ClassFormulas;
pub(crate) use labelling::Labelling;
pub use list::Words;
pub(crate) use matching::Matching;
pub(crate) use names::INVISIBLE;
pub use names::{character_of_letter, letter_of_character, letter_of_text};
pub(crate) use propositions::Propositions;
pub(crate) use trie::spell;
pub use trie::{Node, Trie};
pub(crate) use valuations::{Cube, Valuations};

pub use crate::letter::{Letter, Word, split_lasso};
