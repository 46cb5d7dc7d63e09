//! Finite automata in Graphviz's DOT language, as LearnLib, AALpy, other tools and people write them.
//!
//! DOT describes a picture, not an automaton, so a file is read in three steps. `graph` gives the nodes and
//! edges that Graphviz would draw. `drawing` finds the states and transitions among them. `foreign` decides
//! what the labels mean, and refuses a file that has two plausible readings.
//!
//! The parser is written here. `dot-parser` is under the GPL, and `graphviz-rust` and `layout-rs` do not take
//! HTML labels such as `<a | b<br/>x>`. Besides, the grammar is the small part: `graphviz-rust` gives a tree
//! of statements without their places, and leaves defaults, subgraphs and `strict` to its user.
//!
//! ```
//! use alma_core::format::{Text, dot};
//!
//! let mealy = r#"digraph { __start0 -> off; off -> on [label="press / light"]; on -> off [label="press / dark"] }"#;
//! let traces = dot::read(&Text::new("example", mealy), &Default::default())?;
//! assert!(traces.accepts(&traces.alphabet().parse("press/light press/dark")?));
//! assert!(!traces.accepts(&traces.alphabet().parse("press/dark")?));
//! # Ok::<(), alma_core::Error>(())
//! ```

mod acceptance;
mod attributes;
mod drawing;
mod exchanges;
mod foreign;
mod formula;
mod graph;
mod guards;
mod label;
mod letters;
mod lists;
mod mona;
mod openfst;
mod read;
mod read_outputs;
mod reading;
mod refusals;
mod roles;
mod shorthand;
mod tokens;
mod write;
mod write_outputs;

pub(crate) use read::read_as;
pub use read::{is_dot, read};
pub(crate) use read_outputs::{machine_kind_of, read_machine};
pub(crate) use reading::Reading;
pub(crate) use write::{shown, write_dfa_of_model};
pub use write::{write_dfa, write_dfa_with_evidence, write_m2ma};
pub use write_outputs::write_machine;
