//! Reading a file, of this crate or of another tool.

use super::drawing::{Drawing, DrawnState};
use super::label::unescaped;
use super::reading::Reading;
use super::tokens::Tokens;
use super::write::{ESCAPED_DFA, FINITE};
use super::{foreign, graph, letters, refusals};
use crate::format::names::Letters;
use crate::format::text::Text;
use crate::m2ma::Evidence;
use crate::{Limits, M2ma, Result};

/// Whether a file starts as a graph does.
pub fn is_dot(text: &Text) -> bool {
    Tokens::new(text).and_then(|mut tokens| graph::header(&mut tokens)).is_ok()
}

/// Reads a DFA, an NFA, or a Mealy machine as its traces. The limits bound the determinization of an
/// ambiguous NFA.
///
/// A file with two plausible readings is refused. [`Automaton::read`](crate::format::Automaton::read)
/// takes a kind that decides, such as [`Kind::DotLetters`](crate::format::Kind::DotLetters).
pub fn read(text: &Text, limits: &Limits) -> Result<M2ma> {
    read_as(text, Reading::Unstated, limits)
}

/// The `reading` is for another tool's file. Ours say what they mean.
pub(crate) fn read_as(text: &Text, reading: Reading, limits: &Limits) -> Result<M2ma> {
    let graph = graph::parse(text)?;
    let Some(own) = graph.settings.get("alma").map(|kind| &*kind.text) else {
        refusals::refuse_infinite_words(text, &graph, reading)?;
        let drawing = Drawing::new(text, &graph)?;
        if reading == Reading::Unstated && is_from_first_release(&drawing) {
            return Ok(own_model(&drawing, "m2ma", limits)?.over_lassos());
        }
        return Ok(foreign::nfa(&drawing, reading, limits)?.to_m2ma(limits)?.with_evidence(Evidence::Exact));
    };
    let kind = own.strip_prefix(FINITE).unwrap_or(own);
    if !["dfa", ESCAPED_DFA, "m2ma"].contains(&kind) {
        let message = "this is a picture, whose labels are shortened; `--to dfa-dot` writes DOT to read back";
        return Err(text.error(message));
    }
    let model = own_model(&Drawing::new(text, &graph)?, kind, limits)?;
    Ok(if own.starts_with(FINITE) { model } else { model.over_lassos() })
}

/// In our own files, a label is letters with `, ` between them, whatever else they look like.
fn own_model(drawing: &Drawing, kind: &str, limits: &Limits) -> Result<M2ma> {
    let setting = |key: &str| drawing.graph.settings.get(key).map(|value| &*value.text);
    let mut declared = Letters::default();
    for name in unescaped(setting("alphabet").unwrap_or_default()).split_whitespace() {
        declared.number(name).map_err(|error| drawing.text.error(error.to_string()))?;
    }
    let mut names_of = Vec::new();
    for (place, label) in drawing.labels.iter().enumerate() {
        if label.written.is_empty() {
            return Err(drawing.error(place, "this edge has no label, so it has no letter"));
        }
        let list = unescaped(&label.written);
        let list = if kind == "dfa" { list } else { list.replace("&amp;", "&") };
        names_of.push(list.split(", ").map(String::from).collect::<Vec<_>>());
    }
    let finals = drawing.states_where(|state| state.looks_accepting);
    let nfa = letters::nfa_of_names(drawing, declared, &names_of, finals, limits)?;
    let model = if kind == "m2ma" { nfa.counting_paths(limits) } else { nfa.to_m2ma(limits) }?;
    Ok(model.with_evidence(Evidence::named(setting("evidence"))))
}

/// The first release wrote no `alma` attribute. Its states are 0, 1, ..., which show the next number or
/// their vectors, and `start3` marks state 3.
fn is_from_first_release(drawing: &Drawing) -> bool {
    let is_numbered = |state: &DrawnState| {
        let label = &state.label.written;
        let is_vector = !label.is_empty() && label.chars().all(|digit| "01 ".contains(digit));
        let number = state.node.name.parse().ok();
        number.is_some_and(|number: u32| is_vector || *label == (u64::from(number) + 1).to_string())
    };
    let marks_by_number = drawing.markers.iter().all(|(marker, state)| {
        marker.name.strip_prefix("start") == Some(&drawing.states[state.index()].node.name)
    });
    !drawing.markers.is_empty() && marks_by_number && drawing.states.iter().all(is_numbered)
}
