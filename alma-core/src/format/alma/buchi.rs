//! SUBAs and NBAs: the state count, the alphabet, the final states, and the transitions.

use std::io::{self, Write};

use super::items::{TestHints, read_alphabet, read_count, read_hints};
use crate::Result;
use crate::buchi::{Nba, State};
use crate::format::text::{Line, Lines, Text};
use crate::limits::{MAX_FILE_STATES, MAX_TRANSITIONS};

/// Reads a SUBA file. Whether the automaton is strongly unambiguous is not checked here.
pub fn read_suba(text: &Text) -> Result<Nba> {
    read_last(text.lines())
}

/// Reads an NBA file.
pub fn read_nba(text: &Text) -> Result<(Nba, TestHints)> {
    let mut lines = text.lines();
    let hints = read_hints(&mut lines)?;
    Ok((read_last(lines)?, hints))
}

fn read_last(mut lines: Lines) -> Result<Nba> {
    let (nba, transitions) = read_automaton(&mut lines)?;
    lines.finish(format_args!("the {transitions} transitions that it announces"))?;
    Ok(nba)
}

/// Returns the number of transitions as the file counts them, too.
pub(super) fn read_automaton(lines: &mut Lines) -> Result<(Nba, usize)> {
    let states = read_count(lines, "the number of states", 1..=MAX_FILE_STATES)?;
    let (alphabet, line) = read_alphabet(lines)?;
    line.locate(alphabet.with_dollar())?;
    let state = |line: &Line, item| {
        line.number(item, "a state", 1..=states as u64).map(|number| State(number as u32 - 1))
    };
    let line = lines.expect("the final states")?;
    let finals =
        line.numbers().split_whitespace().map(|item| state(&line, item)).collect::<Result<Vec<_>>>()?;
    let count = read_count(lines, "the number of transitions", 0..=MAX_TRANSITIONS)?;
    let mut transitions = Vec::new();
    for number in 1..=count {
        let line = lines.expect(format_args!("transition {number} of {count}"))?;
        let mut items = line.text.split_whitespace();
        let malformed =
            || line.error(format!("expected transition {number} of {count}, as `state letter state`"));
        let (Some(source), Some(letter), Some(last)) = (items.next(), items.next(), items.next()) else {
            return Err(malformed());
        };
        let target = match last.split_once("//") {
            Some((target, _comment)) => target,
            None if items.next().is_none() => last,
            None => return Err(malformed()),
        };
        transitions.push((state(&line, source)?, line.locate(alphabet.find(letter))?, state(&line, target)?));
    }
    Ok((Nba::new(alphabet, states, &[State(0)], &finals, &transitions)?, count))
}

/// Writes an NBA file with `hints`, or a SUBA file without. State 0 must be the only initial state.
pub fn write_buchi(nba: &Nba, hints: Option<TestHints>, out: &mut dyn Write) -> io::Result<()> {
    let nba = nba.with_final_states();
    if nba.initial() != [State(0)] {
        return Err(io::Error::other("ALMA's format has one initial state, the first"));
    }
    if let Some(TestHints { max_length, tests, limit }) = hints {
        writeln!(
            out,
            "// maximum test length\n{max_length}\n// tests\n{tests}\n// limit on equivalence queries\n{limit}"
        )?;
    }
    let mut states = nba.states();
    let mut finals: Vec<_> =
        (0..states).filter(|&state| nba.is_final(state)).map(|state| (state + 1).to_string()).collect();
    // A blank line means nothing, so there has to be a final state, if only one that nothing reaches.
    if finals.is_empty() {
        states += 1;
        finals.push(states.to_string());
    }
    let transitions: Vec<_> = nba.transitions().collect();
    writeln!(out, "// states\n{states}\n// alphabet\n{}", nba.alphabet().names().join(" "))?;
    writeln!(out, "// final states\n{}\n// transitions\n{}", finals.join(" "), transitions.len())?;
    transitions.iter().try_for_each(|(source, letter, target)| {
        writeln!(out, "{} {} {}", source.0 + 1, nba.alphabet().name(*letter), target.0 + 1)
    })
}
