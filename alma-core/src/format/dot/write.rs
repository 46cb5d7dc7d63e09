//! Writing DOT that loses nothing.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::gf2::BitMatrix;
use crate::m2ma::Evidence;
use crate::words::Alphabet;
use crate::{Dfa, M2ma};

/// This stands before the value of the attribute `alma` if `$` is a letter of finite words.
pub(super) const FINITE: &str = "finite-";
/// The value of `alma` for a DFA whose labels have `&amp;` for `&`. A release that does not know of that
/// refuses the file.
pub(super) const ESCAPED_DFA: &str = "escaped-dfa";

/// Graphviz refuses a string of 16,384 bytes, but joins shorter ones that have `+` between them.
const STRING_BYTES: usize = 8000;
/// A list of letters is spread over several edges past this length: Graphviz cannot lay out a label
/// that is tens of thousands of points wide.
const LIST_BYTES: usize = 1000;

/// A string that Graphviz shows as it is, though it reads escapes and entities in labels.
pub(crate) fn shown(text: &str) -> String {
    quoted(&text.replace('&', "&amp;"))
}

/// Whether Graphviz might find an entity, such as `&lt;`, in a letter.
fn may_hold_entity(letter: &str) -> bool {
    letter.split_once('&').is_some_and(|(_, rest)| rest.contains(';'))
}

/// A string of the language. In a label, Graphviz would still read its entities.
fn quoted(text: &str) -> String {
    let mut string = String::from('"');
    let mut piece = 0;
    for character in text.chars() {
        if string.len() - piece > STRING_BYTES {
            string += "\" + \"";
            piece = string.len();
        }
        match character {
            '\n' => string += "\\n",
            '"' => string += "\\\"",
            '\\' => string += "\\\\",
            _ => string.push(character),
        }
    }
    string + "\""
}

/// AALpy ends a label at any quote, keeps backslashes, drops outer braces, and makes `07` a number.
/// It tries the same with `²`, and fails.
fn aalpy_misreads(letter: &str) -> bool {
    quoted(letter).len() != letter.len() + 2
        || may_hold_entity(letter)
        || (!letter.is_ascii() && letter.chars().all(char::is_numeric))
        || (letter.starts_with('{') && letter.ends_with('}'))
        || (letter.len() > 1 && letter.starts_with('0') && letter.bytes().all(|byte| byte.is_ascii_digit()))
}

fn shape(accepts: bool) -> &'static str {
    if accepts { "doublecircle" } else { "circle" }
}

fn write_header(kind: &str, alphabet: &Alphabet, evidence: Evidence, out: &mut dyn Write) -> io::Result<()> {
    let words = if alphabet.has_ordinary_dollar() { FINITE } else { "" };
    writeln!(out, "digraph g {{\n  rankdir=\"LR\";\n  alma=\"{words}{kind}\";")?;
    evidence.name().map_or(Ok(()), |name| writeln!(out, "  evidence=\"{name}\";"))
}

fn write_start(marker: usize, state: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "  __start{marker} [label=\"\", shape=\"none\", width=\"0\", height=\"0\"];")?;
    writeln!(out, "  __start{marker} -> s{state} [label=\"\"];")
}

/// Writes a DFA as AALpy and AutomataLib read one: complete, with an edge for each letter.
pub fn write_dfa(dfa: &Dfa, out: &mut dyn Write) -> io::Result<()> {
    write_dfa_with_evidence(dfa, Evidence::Unstated, out)
}

/// [`write_dfa`], with what stands behind the model that the DFA comes from.
pub fn write_dfa_with_evidence(dfa: &Dfa, evidence: Evidence, out: &mut dyn Write) -> io::Result<()> {
    write_dfa_of_model(dfa, None, evidence, out)
}

/// The same, with each state's vector as its tooltip, and with what stands behind the model.
pub(crate) fn write_dfa_of_model(
    dfa: &Dfa,
    vectors: Option<&BitMatrix>,
    evidence: Evidence,
    out: &mut dyn Write,
) -> io::Result<()> {
    if let Some(letter) = dfa.alphabet.names().iter().find(|letter| aalpy_misreads(letter)) {
        log::warn!("AALpy will misread or refuse the letter `{letter}`: it has no way to spell it");
    }
    // AALpy knows no entities, so a letter's `&` is escaped only where Graphviz needs that.
    let has_entities = dfa.alphabet.names().iter().any(|letter| may_hold_entity(letter));
    let label = |name: &String| if may_hold_entity(name) { shown(name) } else { quoted(name) };
    write_header(if has_entities { ESCAPED_DFA } else { "dfa" }, &dfa.alphabet, evidence, out)?;
    for state in 0..dfa.states() {
        write!(out, "  s{state} [label=\"{state}\", shape=\"{}\"", shape(dfa.accepting.get(state)))?;
        if let Some(vectors) = vectors {
            write!(out, ", tooltip={}", quoted(&vectors.row_vector(state).to_string()))?;
        }
        writeln!(out, "];")?;
    }
    let labels: Vec<_> = dfa.alphabet.names().iter().map(label).collect();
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
    write_header("m2ma", alphabet, model.evidence(), out)?;
    writeln!(out, "  alphabet={};", quoted(&alphabet.names().join(" ")))?;
    writeln!(out, "  // A word is accepted if it has an odd number of accepting paths.")?;
    // With no arrow at all, the file would lack an initial state.
    let empty = model.initial().ones().next().is_none().then(|| M2ma::empty(alphabet));
    let model = empty.as_ref().unwrap_or(model);
    let (states, members) = (0..model.dimension(), model.classes().members());
    for state in states.clone() {
        writeln!(
            out,
            "  s{state} [label=\"{}\", shape=\"{}\"];",
            state + 1,
            shape(model.finals().get(state))
        )?;
    }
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
                writeln!(out, "  s{state} -> s{target} [label={}];", shown(&list))?;
            }
        }
    }
    model.initial().ones().enumerate().try_for_each(|(marker, state)| write_start(marker, state, out))?;
    writeln!(out, "}}")
}
