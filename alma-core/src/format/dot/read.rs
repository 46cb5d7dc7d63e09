//! Reading a file, of this crate or of another tool.

use super::graph;
use super::label::unescaped;
use super::machine::Machine;
use super::tokens::Tokens;
use super::write::FINITE;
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
pub fn read(text: &Text, limits: &Limits) -> Result<M2ma> {
    let graph = graph::parse(text)?;
    let setting = |key: &str| graph.settings.get(key).map(|value| &*value.text);
    let own_of_finite_words = setting("alma").and_then(|kind| kind.strip_prefix(FINITE));
    let own = own_of_finite_words.or(setting("alma"));
    if own.is_some_and(|kind| kind != "dfa" && kind != "m2ma") {
        return Err(text
            .error("this is a picture, whose labels are shortened; `--to dfa-dot` writes DOT to read back"));
    }
    if setting("label")
        .is_some_and(|title| ["Inf(", "Fin(", "[Büchi]"].iter().any(|sign| title.contains(sign)))
    {
        return Err(text.error("this is a picture of an automaton over infinite words; save that as HOA"));
    }
    let machine = Machine::new(text, &graph)?;
    if own.is_none() && !machine.is_first_release() {
        return Ok(machine.foreign_nfa()?.to_m2ma(limits)?.with_evidence(Evidence::Exact));
    }

    // In our own files, a label is letters with `, ` between them, whatever else they look like.
    let mut letters = Letters::default();
    for name in unescaped(setting("alphabet").unwrap_or_default(), false).split_whitespace() {
        letters.number(name).map_err(|error| text.error(error.to_string()))?;
    }
    let is_dfa = own == Some("dfa");
    let labels = machine.labels.iter().map(|(id, _)| unescaped(&id.text, false));
    let labels: Vec<_> =
        labels.map(|label| if is_dfa { label } else { label.replace("&amp;", "&") }).collect();
    let moves = labels.iter().map(|label| label.split(", ").map(|letter| (letter, None)).collect());
    let nfa = machine.nfa(letters, &moves.collect::<Vec<_>>(), &machine.finals)?;
    let model = if is_dfa { nfa.to_m2ma(limits) } else { nfa.counting_paths(limits) }?;
    let model = if own_of_finite_words.is_some() { model } else { model.over_lassos() };
    Ok(model.with_evidence(Evidence::named(setting("evidence"))))
}
