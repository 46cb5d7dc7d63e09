//! Reading and writing files. `docs/formats.md` describes them.

pub mod alma;
mod aut;
mod automaton;
pub mod ba;
mod decode;
pub mod dot;
mod epsilon;
pub mod hoa;
mod jflap;
pub mod json;
mod kind;
pub mod machine;
mod mata;
mod names;
mod packed;
mod ranges;
pub mod regex;
mod text;
mod unread;
pub mod word_list;

pub use automaton::{Automaton, Choice, Content, Stream, as_suba, read_formula};
pub use kind::Kind;
pub use text::Text;
