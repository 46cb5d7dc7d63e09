//! Which states of another tool's automaton accept. Most files draw them with two outlines, and some say
//! it in the state's label.

use super::drawing::{Drawing, DrawnState};
use super::mona::is_from_mona;
use super::reading::Reading;
use crate::Result;
use crate::buchi::State;

/// Words that mark an accepting state, whatever the other states show.
const ACCEPTS: [&str; 5] = ["accept", "accepts", "accepting", "accepted", "final"];
/// Words before one of those that turn it round.
const DENIALS: [&str; 3] = ["non", "not", "no"];
/// Answers for yes and for no. They count only if every state ends in one of a pair.
const ANSWERS: [[&str; 2]; 5] = [["true", "false"], ["yes", "no"], ["+", "-"], ["⊤", "⊥"], ["acc", "rej"]];

/// The accepting states, or `None` if nothing in the file speaks of acceptance.
pub fn accepting_states(drawing: &Drawing, reading: Reading) -> Result<Option<Vec<State>>> {
    let drawn = drawing.states_where(|state| state.looks_accepting);
    // MONA and ltlf2dfa always draw the accepting states, so there may well be none.
    if !drawn.is_empty() || is_from_mona(drawing) {
        return without_start_sign(drawing, drawn, reading).map(Some);
    }
    for [yes, no] in ANSWERS {
        if let Some(answering) = states_that_answer(drawing, yes, no) {
            return Ok(Some(answering));
        }
    }
    let declared = drawing.states_where(says_it_accepts);
    if !declared.is_empty() {
        return Ok(Some(declared));
    }
    match (states_that_answer(drawing, "1", "0"), reading) {
        (Some(answering), Reading::Shorthand) => Ok(Some(answering)),
        (Some(_), Reading::Unstated) => {
            let message = "this is a Moore machine with the outputs 0 and 1; `--from dot-shorthand` lets the \
                           states with 1 accept, or else read it with --machine moore";
            Err(drawing.text.error_at(drawing.states[0].node.offset, message))
        }
        _ => Ok(None),
    }
}

/// Whether a state is the initial one and a double octagon, which some tools draw for that reason alone.
pub fn has_start_sign(drawing: &Drawing, state: State) -> bool {
    drawing.initial == [state] && drawing.states[state.index()].shape == "doubleoctagon"
}

/// Beside double circles, a double octagon at the start may or may not accept.
fn without_start_sign(drawing: &Drawing, mut drawn: Vec<State>, reading: Reading) -> Result<Vec<State>> {
    let start = drawing.initial[0];
    let octagons = drawing.states_where(|state| state.shape == "doubleoctagon");
    if has_start_sign(drawing, start) && octagons == [start] && drawn.len() > 1 {
        match reading {
            Reading::Unstated => {
                let message = "a double octagon at the start has two readings: with `--from dot-lists` \
                               the state accepts, and with `--from dot-shorthand` it is only initial";
                return Err(drawing.text.error_at(drawing.states[start.index()].node.offset, message));
            }
            Reading::Shorthand => drawn.retain(|&state| state != start),
            _ => {}
        }
    }
    Ok(drawn)
}

/// The states that end in `yes`, if all the others end in `no`.
fn states_that_answer(drawing: &Drawing, yes: &str, no: &str) -> Option<Vec<State>> {
    let answers = |state: &DrawnState, answer: &str| {
        last_field(state).is_some_and(|field| field.eq_ignore_ascii_case(answer))
    };
    let all_answer = drawing.states.iter().all(|state| answers(state, yes) || answers(state, no));
    all_answer.then(|| drawing.states_where(|state| answers(state, yes)))
}

/// What follows the state's name, as in `q0|True`, `q0 / true` or `q0 (yes)`, or on a line below it.
fn last_field<'a>(state: &'a DrawnState) -> Option<&'a str> {
    let last = state.label.lines.last()?.trim_end_matches([')', ']', '}', ' ']);
    match last.rfind(['|', '/', ':', '=', '(', '[']) {
        Some(at) => Some(last[at + 1..].trim()),
        None => (state.label.lines.len() > 1).then_some(last),
    }
}

fn says_it_accepts(state: &DrawnState) -> bool {
    let text = state.label.lines.join(" ").to_lowercase();
    // A mere name, such as `final`, may be that of the last state of a protocol.
    if state.label.lines == [&*state.node.name] {
        return false;
    }
    let words: Vec<_> = text
        .split(|character: char| !character.is_alphanumeric() && character != '_')
        .filter(|word| !word.is_empty())
        .collect();
    let is_denied = words.iter().any(|word| DENIALS.contains(word) || *word == "false");
    let is_zero = last_field(state) == Some("0") && text.contains(['=', ':']);
    !is_denied && !is_zero && words.iter().any(|word| ACCEPTS.contains(word))
}
