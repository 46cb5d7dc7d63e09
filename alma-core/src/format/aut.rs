//! Labelled transition systems in the Aldebaran format, `.aut`, of CADP and mCRL2.
//!
//! A file is the line `des (initial, transitions, states)`, and then one `(source, label, target)` a line.
//! It has no acceptance, so it stands for its traces: every state accepts. Its *weak* traces leave out the
//! internal action, which mCRL2 calls `tau` and CADP `i`. In its *strong* traces that is a letter.

use super::epsilon::EpsilonNfa;
use super::names::Letters;
use super::text::{Line, Text};
use crate::buchi::State;
use crate::limits::{MAX_FILE_STATES, MAX_TRANSITIONS};
use crate::nfa::Nfa;
use crate::{Limits, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Traces {
    Weak,
    Strong,
}

struct Transition<'a> {
    line: Line<'a>,
    source: State,
    label: &'a str,
    is_quoted: bool,
    target: State,
}

/// Whether a file starts as this format does.
pub fn is_aut(text: &Text) -> bool {
    text.lines().next().is_some_and(|line| header_of(line).is_some())
}

fn header_of(line: Line<'_>) -> Option<&str> {
    line.numbers().strip_prefix("des")?.trim_start().strip_prefix('(')
}

/// Reads the weak traces unless told otherwise, provided that it is clear which action is internal.
pub fn read(text: &Text, traces: Option<Traces>, limits: &Limits) -> Result<Nfa> {
    const HEADER: &str = "`des (initial state, transitions, states)`";
    let mut lines = text.lines();
    let header = lines.expect(HEADER)?;
    let numbers = header_of(header).and_then(|rest| rest.strip_suffix(')')).unwrap_or_default();
    let [initial, count, states] = numbers.split(',').map(str::trim).collect::<Vec<_>>()[..] else {
        return Err(header.error(format!("expected {HEADER}")));
    };
    let states = header.number(states, "the number of states", 1..=MAX_FILE_STATES as u64)?;
    let count = header.number(count, "the number of transitions", 0..=MAX_TRANSITIONS as u64)?;
    let initial = State(header.number(initial, "the initial state", 0..=states - 1)? as u32);

    let mut transitions = Vec::new();
    for number in 1..=count {
        let line =
            lines.expect(format_args!("transition {number} of the {count} that the first line announces"))?;
        transitions.push(transition(line, states)?);
    }
    lines.finish(format_args!("the {count} transitions that the first line announces"))?;

    let internal = internal_action(&transitions, traces)?;
    let finals = (0..states as u32).map(State).collect();
    let mut nfa =
        EpsilonNfa { states: states as usize, initial: vec![initial], finals, ..EpsilonNfa::default() };
    let mut letters = Letters::default();
    for Transition { line, source, label, target, .. } in transitions {
        let letter = if Some(label) == internal { None } else { Some(line.locate(letters.number(label))?) };
        line.locate(nfa.add(source, letter, target))?;
    }
    let alphabet = letters
        .alphabet()
        .map_err(|_| text.error("no transition has a visible action, so there is no alphabet"))?;
    nfa.into_nfa(alphabet, limits)
}

fn transition(line: Line<'_>, states: u64) -> Result<Transition<'_>> {
    let inner = line.names()?.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    // A label may hold commas, and the states around it cannot.
    let parts = inner
        .and_then(|inner| inner.split_once(','))
        .and_then(|(source, rest)| Some((source, rest.rsplit_once(',')?)));
    let Some((source, (label, target))) = parts else {
        return Err(line.error("expected a transition, `(source, \"label\", target)`"));
    };
    let state = |item: &str| {
        Ok::<_, crate::Error>(State(line.number(item.trim(), "a state", 0..=states - 1)? as u32))
    };
    let label = label.trim();
    let quoted = label.strip_prefix('"').map(|rest| rest.strip_suffix('"'));
    if quoted == Some(None) {
        return Err(line.error("this label has no closing quote"));
    }
    let is_quoted = quoted.is_some();
    Ok(Transition {
        line,
        source: state(source)?,
        label: quoted.flatten().unwrap_or(label),
        is_quoted,
        target: state(target)?,
    })
}

/// The label that is no letter, if there is one.
fn internal_action(transitions: &[Transition], traces: Option<Traces>) -> Result<Option<&'static str>> {
    let first_with = |label: &str| transitions.iter().find(|transition| transition.label == label);
    let Some(first) = first_with("tau").or_else(|| first_with("i")) else { return Ok(None) };
    let action = if first.label == "tau" { "tau" } else { "i" };
    // CADP writes its `i` without quotes, among labels that have them. To mCRL2, `i` is like any action.
    let is_like_cadp = !first.is_quoted && transitions.iter().any(|transition| transition.is_quoted);
    match traces {
        Some(Traces::Strong) => Ok(None),
        Some(Traces::Weak) => Ok(Some(action)),
        None if action == "tau" || is_like_cadp => {
            let message = format!(
                "`{action}` is the internal action, and is left out of the traces; \
                 `--from aut-strong` keeps it"
            );
            log::warn!("{}", first.line.error(message));
            Ok(Some(action))
        }
        None => Err(first.line.error(
            "`i` has two readings: `--from aut-weak` takes it for the internal action, as CADP does, \
             and `--from aut-strong` for a letter",
        )),
    }
}
