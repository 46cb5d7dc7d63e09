//! Finite automata in Graphviz's DOT language, as LearnLib, AutomataLib and AALpy keep them.
//!
//! The parser is written here because no crate with a permissive licence reads these files: those of
//! `graphviz-rust` and `layout-rs` do not take HTML labels such as `<a | b<br/>x>`.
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

mod foreign;
mod graph;
mod label;
mod machine;
mod read;
mod tokens;
mod write;

pub use read::{is_dot, read};
pub(crate) use write::{shown, write_dfa_of_model};
pub use write::{write_dfa, write_m2ma};
