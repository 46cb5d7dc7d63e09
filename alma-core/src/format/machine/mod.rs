//! Files of Mealy and Moore machines: the linear model in JSON, and the explicit machine in DOT.

mod json;
mod write_dot;

pub use json::write as write_json;
pub use write_dot::write_dot;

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
        _ => None,
    }
}

/// Reads a machine. The file must agree with the `kind`, if one is given.
pub fn read(text: &Text, kind: Option<MachineKind>, _limits: &Limits) -> Result<LinearMachine> {
    let stated = kind_of(text);
    if let Some((stated, wanted)) = stated.zip(kind).filter(|(stated, wanted)| stated != wanted) {
        return Err(text.error(format!("this is a {stated} machine, not a {wanted} machine")));
    }
    let machine = match (Kind::of(text)?, stated.or(kind)) {
        (Kind::Json, _) => json::read(text),
        (other, _) => Err(text.error(format!(
            "this looks like {}, but a machine with outputs is read from JSON",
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
