//! Other tools' files do not say what kind of machine they hold, so the drawing has to show it.

use super::acceptance::{accepting_states, has_start_sign};
use super::drawing::Drawing;
use super::exchanges::{exchanges, has_output};
use super::reading::Reading;
use super::{guards, letters, refusals};
use crate::format::names::Letters;
use crate::nfa::Nfa;
use crate::{Limits, Result};

/// A DFA or NFA as it is, and a Mealy machine as its traces.
pub fn nfa(drawing: &Drawing, reading: Reading, limits: &Limits) -> Result<Nfa> {
    let is_unstated = reading == Reading::Unstated;
    // With two inputs, `--from` may be meant for the other one.
    if matches!(reading, Reading::Lts | Reading::Mealy) && !are_states_alike(drawing) {
        return Err(drawing
            .text
            .error("some states are drawn as accepting, so `--from` cannot make all of them accept"));
    }
    if reading == Reading::Lts {
        return letters::nfa(drawing, reading, drawing.states_where(|_| true), limits);
    } else if reading == Reading::Mealy || (reading.allows_lists() && is_mealy(drawing)) {
        return traces(drawing, reading, limits);
    }
    let finals = match accepting_states(drawing, reading)? {
        Some(finals) => finals,
        // This fails on the first label that lacks its output.
        None if is_unstated && drawing.labels.iter().any(has_output) => {
            return traces(drawing, reading, limits);
        }
        None if is_unstated && !drawing.labels.is_empty() => {
            refusals::refuse_probabilities(drawing, true)?;
            return Err(refusals::no_accepting_state(drawing));
        }
        None => {
            log::warn!("{}", drawing.text.error("no state has `shape=doublecircle`, so no word is accepted"));
            Vec::new()
        }
    };
    if is_unstated {
        refusals::refuse_probabilities(drawing, false)?;
        refusals::refuse_outputs_and_stacks(drawing)?;
    }
    match guards::labelling(drawing, reading)? {
        Some(labelling) => guards::nfa(drawing, labelling, &finals),
        None => letters::nfa(drawing, reading, finals, limits),
    }
}

/// Whether the outlines of the states say nothing of acceptance.
fn are_states_alike(drawing: &Drawing) -> bool {
    let outlined = drawing.states_where(|state| state.looks_accepting);
    outlined.len() == drawing.states.len() || outlined.iter().all(|&state| has_start_sign(drawing, state))
}

fn is_mealy(drawing: &Drawing) -> bool {
    are_states_alike(drawing)
        && !drawing.is_from_openfst()
        && !drawing.labels.is_empty()
        && drawing.labels.iter().all(has_output)
}

/// The letters are `in/out`, and every state accepts.
fn traces(drawing: &Drawing, reading: Reading, limits: &Limits) -> Result<Nfa> {
    if reading == Reading::Unstated {
        refusals::refuse_probabilities(drawing, false)?;
    }
    let mut names_of = Vec::new();
    for (label, exchanges) in exchanges(drawing, reading)?.into_iter().enumerate() {
        if reading == Reading::Unstated
            && exchanges.iter().any(|exchange| ["ε", "ϵ", "ɛ"].contains(&exchange.input))
        {
            let message = "this edge has an output on the empty word, which no Mealy machine has; \
                           `--from dot-mealy` takes its input for a letter";
            return Err(drawing.error(label, message));
        }
        names_of.push(
            exchanges
                .iter()
                .map(|exchange| format!("{}/{}", exchange.input, exchange.output))
                .collect::<Vec<_>>(),
        );
    }
    letters::nfa_of_names(drawing, Letters::default(), &names_of, drawing.states_where(|_| true), limits)
}
