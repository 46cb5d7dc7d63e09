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

struct Format {
    name: &'static str,
    remedy: &'static str,
    fits: fn(&Start) -> bool,
}

/// The first that fits names a file.
const FORMATS: &[Format] = &[
    Format {
        name: "a never claim for Spin",
        remedy: BY_SPOT,
        fits: |start| matches!(start.first_word(), "never" | "never{") && start.has("{"),
    },
    Format {
        name: "an automaton in the format of ltl2dstar",
        remedy: BY_SPOT,
        fits: |start| matches!(start.lines[0][..], ["DRA" | "DSA", "v2", "explicit", ..]),
    },
    Format {
        name: "an automaton in the format of LBTT",
        remedy: BY_SPOT,
        fits: |start| is_lbtt(&start.lines),
    },
    Format {
        name: "an automaton in Timbuk's format",
        remedy: "write each rule `a(p) -> q` as the line `p a q` of a .mata file",
        fits: |start| start.first_word() == "Ops" && start.has("Automaton"),
    },
    Format {
        name: "an automaton in FAdo's format",
        remedy: "save what FAdo's `dotFormat()` gives",
        fits: |start| matches!(start.first_word(), "@DFA" | "@NFA") && !start.has("\n%"),
    },
    Format {
        name: "an automaton in Grail's format",
        remedy: "load it with FAdo, and save what `dotFormat()` gives",
        fits: |start| matches!(start.lines[0][..], ["(START)", "|-", ..]),
    },
    Format {
        name: "an automaton in MONA's text",
        remedy: "let MONA write DOT: mona -gw FORMULA",
        fits: |start| start.lines[0] == ["MONA", "DFA"] || start.has("DFA for formula with free variables"),
    },
    Format {
        name: "an automata script for Ultimate",
        remedy: "let Ultimate print the automaton as BA or HOA",
        fits: |start| matches!(start.first_word(), "NestedWordAutomaton" | "FiniteAutomaton"),
    },
    Format {
        name: "an automaton in AutomataLib's format TAF",
        remedy: "save it with AutomataLib's `GraphDOT.write`",
        fits: |start| matches!(start.first_word(), "dfa" | "mealy") && start.has("initial") && start.has("{"),
    },
    Format {
        name: "a machine in KISS2 or BLIF",
        remedy: "write its transitions in DOT, as `p -> q [label=\"in/out\"]`",
        fits: |start| {
            matches!(start.first_word(), ".i" | ".o" | ".start_kiss" | ".model") && start.has("\n.")
        },
    },
    Format {
        name: "a circuit in AIGER",
        remedy: "convert it with Spot's `aiger_circuit(FILE).as_automaton()`, and save that as HOA",
        fits: |start| matches!(start.lines[0][..], ["aag", variables, _, _, _, _, ..] if is_number(variables)),
    },
    Format {
        name: "a specification in TLSF",
        remedy: "convert it with SyFCo: syfco -f ltlxba -m fully FILE > converted.ltl",
        fits: |start| start.first_word() == "INFO" && start.has("SEMANTICS"),
    },
    Format {
        name: "a diagram for PlantUML or Mermaid",
        remedy: BY_HAND,
        fits: |start| matches!(start.first_word(), "@startuml" | "stateDiagram" | "stateDiagram-v2"),
    },
    Format {
        name: "a picture in TikZ",
        remedy: BY_HAND,
        fits: |start| start.text.starts_with(['\\', '%']) && start.has("\\begin{tikzpicture}"),
    },
    Format {
        name: "a graph in GML",
        remedy: "convert it with Graphviz: gml2gv FILE > converted.dot",
        fits: |start| {
            (start.lines[0] == ["graph", "["] || start.first_word() == "Creator") && start.has("node")
        },
    },
    Format {
        name: "another tool's automaton in JSON",
        remedy: "let that tool write DOT",
        fits: |start| start.text.starts_with('{') && start.has("\"transitions\"") && !start.has("\"format\""),
    },
    Format {
        name: "a transition system in the FSM format",
        remedy: "convert it with mCRL2: ltsconvert FILE.fsm converted.aut",
        fits: |start| is_fsm(&start.lines),
    },
    Format {
        name: "an automaton in the AT&T text format of OpenFst",
        remedy: "draw it with OpenFst: fstcompile, and then fstdraw with its symbol tables, gives DOT",
        fits: |start| is_att(&start.lines),
    },
    Format {
        name: "an automaton in GOAL's format GFF",
        remedy: "save it from GOAL as HOA",
        fits: |start| start.is_xml_with("label-on="),
    },
    Format {
        name: "a file of JFLAP 8",
        remedy: "draw and save it with JFLAP 7",
        fits: |start| start.is_xml_with("<structure type="),
    },
    Format {
        name: "a picture in SVG",
        remedy: "give the model that it was drawn from",
        fits: |start| start.is_xml_with("<svg"),
    },
    Format {
        name: "a graph in GraphML",
        remedy: "convert it with Graphviz: graphml2gv FILE > converted.dot",
        fits: |start| start.is_xml_with("<graphml"),
    },
    Format {
        name: "a graph in GXL",
        remedy: "convert it with Graphviz: gxl2gv FILE > converted.dot",
        fits: |start| start.is_xml_with("<gxl"),
    },
    Format { name: "a statechart in SCXML", remedy: BY_HAND, fits: |start| start.is_xml_with("<scxml") },
    Format {
        name: "a network of timed automata for UPPAAL",
        remedy: BY_HAND,
        fits: |start| start.is_xml_with("<nta"),
    },
    Format {
        name: "XML other than JFLAP's",
        remedy: BY_HAND,
        fits: |start| start.is_xml_with("<?xml") && !start.has("<structure"),
    },
];

/// The start of a file, after any comments.
struct Start<'a> {
    text: &'a str,
    /// The words of each line that is not blank. There is at least one such line.
    lines: Vec<Vec<&'a str>>,
}

impl Start<'_> {
    fn first_word(&self) -> &str {
        self.lines[0][0]
    }

    fn has(&self, piece: &str) -> bool {
        self.text.contains(piece)
    }

    fn is_xml_with(&self, piece: &str) -> bool {
        self.text.starts_with('<') && self.has(piece)
    }
}

/// The error for a file in a format that is known and not read.
pub fn error(text: &Text) -> Option<Error> {
    let mut scanner = Scanner::new(text.content());
    scanner.skip_blanks(COMMENTS).ok()?;
    let rest = scanner.rest();
    let length = (1..=START_BYTES.min(rest.len())).rev().find(|&length| rest.is_char_boundary(length))?;
    let lines = rest[..length].lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let start = Start { text: &rest[..length], lines: lines.filter(|words| !words.is_empty()).collect() };
    let Format { name, remedy, .. } = FORMATS.iter().find(|format| (format.fits)(&start))?;
    Some(text.error(format!("this is {name}, which is not read; {remedy}")))
}

/// The numbers of states and of acceptance sets come first, and `-1` ends each list.
fn is_lbtt(lines: &[Vec<&str>]) -> bool {
    let [states, sets] = lines[0][..] else { return false };
    let has_list = lines.iter().any(|words| words.last() == Some(&"-1"));
    is_number(states) && is_number(sets.trim_end_matches(['s', 't'])) && has_list
}

/// Lines of `---` separate the parameters, the states, and transitions such as `1 2 "a"`.
fn is_fsm(lines: &[Vec<&str>]) -> bool {
    let is_transition =
        |words: &Vec<&str>| words.len() > 2 && is_number(words[0]) && words[2].starts_with('"');
    lines.iter().any(|words| words[..] == ["---"]) && lines.iter().any(is_transition)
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
