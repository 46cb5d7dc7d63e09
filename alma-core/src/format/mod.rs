//! Reading and writing files. `docs/formats.md` describes them.

pub mod alma;
mod automaton;
pub mod ba;
mod decode;
pub mod dot;
pub mod hoa;
pub mod json;
mod kind;
pub mod machine;
mod names;
mod packed;
mod text;
pub mod word_list;

pub use automaton::{Automaton, Choice, Content, Stream, as_suba, read_formula};
pub use kind::Kind;
pub use text::Text;
