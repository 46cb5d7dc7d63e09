//! Formats of other tools that are not read. Each is named, with a way to convert it.

use super::text::Text;
use crate::Error;
use crate::scanner::{Comments, Scanner};

/// A format shows itself within so many bytes of a file's start.
const START_BYTES: usize = 4096;
const COMMENTS: Comments =
    Comments { nest: false, starts_line_comment: |rest| rest.starts_with("//") || rest.starts_with('#') };

const BY_SPOT: &str = "convert it with Spot: autfilt FILE > converted.hoa";
const BY_HAND: &str = "write its transitions in DOT, as `p -> q [label=\"a\"]`";

/// The error for a file in a format that is known and not read.
pub fn error(text: &Text) -> Option<Error> {
    let mut scanner = Scanner::new(text.content());
    scanner.skip_blanks(COMMENTS).ok()?;
    let rest = scanner.rest();
    let length = (0..=START_BYTES.min(rest.len())).rev().find(|&length| rest.is_char_boundary(length))?;
    let start = &rest[..length];
    let (name, remedy) = if start.starts_with('<') { of_xml(start) } else { of_text(start) }?;
    Some(text.error(format!("this is {name}, which is not read; {remedy}")))
}

fn of_xml(start: &str) -> Option<(&'static str, &'static str)> {
    const SIGNS: [(&str, &str, &str); 8] = [
        ("label-on=", "an automaton in GOAL's format GFF", "save it from GOAL as HOA"),
        ("<structure type=", "a file of JFLAP 8", "draw and save it with JFLAP 7"),
        ("<svg", "a picture in SVG", "give the model that it was drawn from"),
        ("<graphml", "a graph in GraphML", "convert it with Graphviz: graphml2gv FILE > converted.dot"),
        ("<gxl", "a graph in GXL", "convert it with Graphviz: gxl2gv FILE > converted.dot"),
        ("<scxml", "a statechart in SCXML", BY_HAND),
        ("<nta", "a network of timed automata for UPPAAL", BY_HAND),
        ("<fsmxml", "an automaton in Vaucanson's FSMXML", "save it from Vaucanson as DOT"),
    ];
    let known = SIGNS.iter().find(|(sign, ..)| start.contains(sign)).map(|&(_, name, remedy)| (name, remedy));
    let is_other = start.starts_with("<?xml") && !start.contains("<structure");
    known.or(is_other.then_some(("XML other than JFLAP's", BY_HAND)))
}

fn of_text(start: &str) -> Option<(&'static str, &'static str)> {
    let lines: Vec<Vec<_>> = start
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>())
        .filter(|words| !words.is_empty())
        .collect();
    let has = |piece: &str| start.contains(piece);
    Some(match &lines.first()?[..] {
        [first, ..] if (*first == "never" || first.starts_with("never{")) && has("{") => {
            ("a never claim for Spin", BY_SPOT)
        }
        ["DRA" | "DSA", "v2", "explicit", ..] => ("an automaton in the format of ltl2dstar", BY_SPOT),
        [states, sets]
            if is_number(states)
                && is_number(sets.trim_end_matches(['s', 't']))
                && lines.iter().any(|words| words.last() == Some(&"-1")) =>
        {
            ("an automaton in the format of LBTT", BY_SPOT)
        }
        ["Ops", ..] if has("Automaton") => (
            "an automaton in Timbuk's format",
            "write each rule `a(p) -> q` as the line `p a q` of a .mata file",
        ),
        ["@DFA" | "@NFA", ..] if !has("\n%") => {
            ("an automaton in FAdo's format", "save what FAdo's `dotFormat()` gives")
        }
        ["(START)", "|-", ..] => {
            ("an automaton in Grail's format", "load it with FAdo, and save what `dotFormat()` gives")
        }
        ["MONA", "DFA"] | ["DFA", "for", "formula", ..] => {
            ("an automaton in MONA's text", "let MONA write DOT: mona -gw FORMULA")
        }
        ["NestedWordAutomaton" | "FiniteAutomaton", _, ..] if has("alphabet") => {
            ("an automata script for Ultimate", "let Ultimate print the automaton as BA or HOA")
        }
        ["dfa" | "mealy", ..] if has("initial") && has("{") => {
            ("an automaton in AutomataLib's format TAF", "save it with AutomataLib's `GraphDOT.write`")
        }
        [".i" | ".o" | ".start_kiss" | ".model", ..] if has("\n.") => {
            ("a machine in KISS2 or BLIF", "write its transitions in DOT, as `p -> q [label=\"in/out\"]`")
        }
        ["aag", numbers @ ..] if numbers.len() >= 5 && numbers.iter().all(|number| is_number(number)) => (
            "a circuit in AIGER",
            "convert it with Spot's `aiger_circuit(FILE).as_automaton()`, and save that as HOA",
        ),
        ["INFO", ..] if has("SEMANTICS") => (
            "a specification in TLSF",
            "convert it with SyFCo: syfco -f ltlxba -m fully FILE > converted.ltl",
        ),
        ["@startuml", ..] | ["stateDiagram" | "stateDiagram-v2"] => {
            ("a diagram for PlantUML or Mermaid", BY_HAND)
        }
        [first, ..] if first.starts_with(['\\', '%']) && has("\\begin{tikzpicture}") => {
            ("a picture in TikZ", BY_HAND)
        }
        ["graph", "["] | ["Creator", ..] if has("node") && has("[") => {
            ("a graph in GML", "convert it with Graphviz: gml2gv FILE > converted.dot")
        }
        [first, ..] if first.starts_with('{') && has("\"transitions\"") && !has("\"matrices\"") => {
            ("another tool's automaton in JSON", "let that tool write DOT")
        }
        _ if lines.contains(&vec!["---"])
            && lines
                .iter()
                .any(|words| words.len() == 3 && is_number(words[0]) && words[2].starts_with('"')) =>
        {
            (
                "a transition system in the FSM format",
                "convert it with mCRL2: ltsconvert FILE.fsm converted.aut",
            )
        }
        _ if is_att(&lines) => (
            "an automaton in the AT&T text format of OpenFst",
            "draw it with OpenFst: fstcompile, and then fstdraw with its symbol tables, gives DOT",
        ),
        _ => return None,
    })
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// An arc is `source target letter`, with an output and a weight or without, and a final state stands alone.
/// A damaged M2MA has such lines too, but its second line is one number and all later ones are bits.
fn is_att(lines: &[Vec<&str>]) -> bool {
    let is_arc =
        |words: &Vec<&str>| (3..=5).contains(&words.len()) && is_number(words[0]) && is_number(words[1]);
    let is_final = |words: &Vec<&str>| words.len() <= 2 && is_number(words[0]);
    let is_bits = |words: &Vec<&str>| words.iter().all(|word| ["0", "1"].contains(word));
    let may_be_m2ma = lines.len() > 2 && lines[2..].iter().all(is_bits) && lines[1].len() == 1;
    // The last line may have been cut off.
    let whole = &lines[..lines.len() - 1];
    !whole.is_empty()
        && is_arc(&lines[0])
        && !may_be_m2ma
        && whole.iter().all(|words| is_arc(words) || is_final(words))
}
