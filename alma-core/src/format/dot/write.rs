//! Writing DOT that loses nothing.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::{Dfa, M2ma};

/// Graphviz refuses a string of 16,384 bytes, but joins shorter ones that have `+` between them.
const STRING_BYTES: usize = 8000;
/// A list of letters is spread over several edges past this length: Graphviz cannot lay out a label
/// that is tens of thousands of points wide.
const LIST_BYTES: usize = 1000;

/// Text as a string of the language, which Graphviz, AutomataLib and this crate read alike.
///
/// A backslash is doubled only where it must be, because AALpy knows no escapes.
pub(crate) fn quoted(text: &str) -> String {
    let (mut quoted, mut piece) = (String::from('"'), 0);
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if quoted.len() - piece > STRING_BYTES && !quoted.ends_with('\\') {
            quoted += "\" + \"";
            piece = quoted.len();
        }
        if character == '"' || (character == '\\' && matches!(characters.peek(), None | Some('"' | '\\'))) {
            quoted.push('\\');
        }
        quoted.push(character);
    }
    quoted + "\""
}

/// AALpy ends a label at any quote, keeps backslashes, drops outer braces, and makes `07` a number.
fn aalpy_misreads(letter: &str) -> bool {
    quoted(letter).len() != letter.len() + 2
        || (letter.starts_with('{') && letter.ends_with('}'))
        || (letter.len() > 1 && letter.starts_with('0') && letter.bytes().all(|byte| byte.is_ascii_digit()))
}

fn write_state(state: usize, label: usize, accepts: bool, out: &mut dyn Write) -> io::Result<()> {
    let shape = if accepts { "doublecircle" } else { "circle" };
    writeln!(out, "  s{state} [label=\"{label}\", shape=\"{shape}\"];")
}

fn write_start(marker: usize, state: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "  __start{marker} [label=\"\", shape=\"none\", width=\"0\", height=\"0\"];")?;
    writeln!(out, "  __start{marker} -> s{state} [label=\"\"];")
}

/// Writes a DFA as AALpy and AutomataLib read one: complete, with an edge for each letter.
pub fn write_dfa(dfa: &Dfa, out: &mut dyn Write) -> io::Result<()> {
    if let Some(letter) = dfa.alphabet.names().iter().find(|letter| aalpy_misreads(letter)) {
        log::warn!("AALpy will read the letter `{letter}` under another name: it has no way to spell it");
    }
    writeln!(out, "digraph g {{\n  alma=\"dfa\";\n  rankdir=\"LR\";")?;
    (0..dfa.states()).try_for_each(|state| write_state(state, state, dfa.accepting.get(state), out))?;
    let labels: Vec<_> = dfa.alphabet.names().iter().map(|name| quoted(name)).collect();
    for state in 0..dfa.states() {
        for (letter, label) in dfa.alphabet.letters().zip(&labels) {
            let target = dfa.transitions.next(state, dfa.classes.class_of(letter));
            writeln!(out, "  s{state} -> s{target} [label={label}];")?;
        }
    }
    write_start(0, 0, out)?;
    writeln!(out, "}}")
}

/// Writes an M2MA, with a state for each coordinate. It accepts the words with an odd number of
/// accepting paths, so other tools can draw it, but must not take it for an NFA.
pub fn write_m2ma(model: &M2ma, out: &mut dyn Write) -> io::Result<()> {
    let alphabet = model.alphabet();
    writeln!(out, "digraph g {{\n  // A word is accepted if it has an odd number of accepting paths.")?;
    writeln!(out, "  alma=\"m2ma\";\n  alphabet={};", quoted(&alphabet.names().join(" ")))?;
    writeln!(out, "  rankdir=\"LR\";")?;
    // With no arrow at all, the file would lack an initial state.
    let empty = model.initial().ones().next().is_none().then(|| M2ma::empty(alphabet));
    let model = empty.as_ref().unwrap_or(model);
    let (states, members) = (0..model.dimension(), model.classes().members());
    states.clone().try_for_each(|state| write_state(state, state + 1, model.finals().get(state), out))?;
    for state in states {
        let mut letters_to = BTreeMap::<_, Vec<_>>::new();
        for (matrix, letters) in model.matrices().iter().zip(&members) {
            matrix.ones(state).for_each(|target| letters_to.entry(target).or_default().extend(letters));
        }
        for (target, mut letters) in letters_to {
            letters.sort_unstable();
            let mut names = letters.iter().map(|&letter| alphabet.name(letter));
            while let Some(mut list) = names.next().map(String::from) {
                while let Some(name) = (list.len() < LIST_BYTES).then(|| names.next()).flatten() {
                    list.extend([", ", name]);
                }
                writeln!(out, "  s{state} -> s{target} [label={}];", quoted(&list))?;
            }
        }
    }
    model.initial().ones().enumerate().try_for_each(|(marker, state)| write_start(marker, state, out))?;
    writeln!(out, "}}")
}
