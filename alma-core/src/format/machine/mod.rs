//! Files of Mealy and Moore machines: the linear model in JSON, and the explicit machine in DOT.
//!
//! ```
//! use alma_core::format::{Text, machine};
//! use alma_core::machine::MachineKind;
//!
//! let dot = r#"digraph { __start0 -> off; off -> on [label="press/light"]; on -> off [label="press/dark"] }"#;
//! let lamp = machine::read(&Text::new("example", dot), Some(MachineKind::Mealy), &Default::default())?;
//! assert_eq!(lamp.outputs(&lamp.alphabet().parse("press press")?)?, ["light", "dark"]);
//! # Ok::<(), alma_core::Error>(())
//! ```

mod json;

pub use super::dot::write_machine as write_dot;
pub use json::write as write_json;

use super::dot;
use super::kind::Kind;
use super::text::Text;
use crate::machine::{LinearMachine, MachineKind};
use crate::{Error, Limits, Result};

/// The kind of machine that a file says that it holds. Only this crate's own files say so.
pub fn kind_of(text: &Text) -> Option<MachineKind> {
    // Most files are of other automata, and some of those are too large to parse twice.
    let mentions = |kind: MachineKind| text.content().contains(kind.name());
    if !mentions(MachineKind::Mealy) && !mentions(MachineKind::Moore) {
        return None;
    }
    match Kind::of(text).ok()? {
        Kind::Json => json::kind_of(text),
        Kind::Dot => dot::machine_kind_of(text),
        _ => None,
    }
}

/// Reads a machine from JSON or DOT. Another tool's DOT needs the `kind`, and a file that says its
/// kind must agree with it. A machine from DOT is minimal; one from JSON is as it was written.
pub fn read(text: &Text, kind: Option<MachineKind>, limits: &Limits) -> Result<LinearMachine> {
    read_as(text, kind, None, limits)
}

/// The same, with the kind of the file given. For DOT, that can say whether a label lists several inputs.
pub fn read_as(
    text: &Text,
    kind: Option<MachineKind>,
    file: Option<Kind>,
    limits: &Limits,
) -> Result<LinearMachine> {
    let reading = file.unwrap_or(Kind::Dot).reading();
    let stated = kind_of(text);
    if let Some((stated, wanted)) = stated.zip(kind).filter(|(stated, wanted)| stated != wanted) {
        return Err(text.error(format!("this is a {stated} machine, not a {wanted} machine")));
    }
    let machine = match (Kind::of(text)?, stated.or(kind)) {
        (Kind::Json, _) => json::read(text),
        (Kind::Dot, Some(kind)) => dot::read_machine(text, kind, reading, limits),
        (Kind::Dot, None) => {
            Err(text.error("this graph does not say what it holds; add --machine mealy or --machine moore"))
        }
        (other, _) => Err(text.error(format!(
            "this looks like {}, but a machine with outputs is read from DOT or JSON",
            other.description()
        ))),
    };
    machine.map_err(|error| match error {
        Error::Limit(cause) => Error::Limit(format!("{}: {cause}", text.name())),
        Error::Invalid(cause) => text.error(cause),
        other => other,
    })
}

/// Fails if the file says that it holds a machine. For readers of automata that say yes or no.
pub(super) fn refuse(text: &Text) -> Result<()> {
    match kind_of(text) {
        Some(kind) => Err(text.error(format!(
            "this is a {kind} machine, which gives outputs, but here an automaton is needed that \
             accepts or rejects words"
        ))),
        None => Ok(()),
    }
}
