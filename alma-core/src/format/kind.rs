//! The kinds of files, and how a file shows its kind.

use std::path::Path;
use std::str::FromStr;

use super::dot::{self, Reading};
use super::text::{Line, Text};
use super::{aut, jflap, mata};
use crate::{Error, Result};

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// An M2MA in the Java tool's text format.
    M2ma,
    /// A SUBA in the Java tool's text format.
    Suba,
    /// An NBA in the Java tool's text format.
    Nba,
    /// A Büchi automaton in HOA.
    Hoa,
    /// A Büchi automaton in BA.
    Ba,
    /// An M2MA in JSON.
    Json,
    /// The Java tool's settings for a function named in its source.
    Arbitrary,
    /// Many SUBAs.
    SubaBatch,
    /// The Java tool's recipe for random NBAs or DBAs.
    Recipe,
    /// An LTL formula in Spot's syntax.
    Ltl,
    /// A DFA, an NFA or a Mealy machine in DOT.
    Dot,
    /// An automaton over finite words in BA.
    FiniteBa,
    /// An automaton over finite words in HOA.
    FiniteHoa,
    /// DOT in which each line of a label is one letter, exactly as it is shown.
    DotLetters,
    /// DOT whose labels list letters, ranges and ε. What could be a letter or shorthand is a letter.
    DotLists,
    /// The same, but what could be shorthand is read as such: `e` or no label for ε, `*` for any letter, and so on.
    DotShorthand,
    /// DOT whose labels are Boolean formulas.
    DotGuards,
    /// A Mealy machine in DOT, with one input and its output on each line of a label.
    DotMealy,
    /// A labelled transition system in DOT: each line of a label is one letter, and every state accepts.
    DotLts,
    /// A labelled transition system in the Aldebaran format, which stands for its traces.
    Aut,
    /// The same, where `tau`, or else `i`, is an internal action and is left out.
    AutWeak,
    /// The same, where every action is a letter.
    AutStrong,
    /// An NFA with explicit letters in the format of the Mata library.
    Mata,
    /// A finite automaton of JFLAP.
    Jflap,
    /// A regular expression, which is matched against whole words.
    Regex,
}

/// The kinds that hold one automaton, by the names that `--from` takes.
const NAMED: &[(&str, Kind)] = &[
    ("m2ma", Kind::M2ma),
    ("suba", Kind::Suba),
    ("nba", Kind::Nba),
    ("hoa", Kind::Hoa),
    ("ba", Kind::Ba),
    ("json", Kind::Json),
    ("ltl", Kind::Ltl),
    ("dot", Kind::Dot),
    ("finite-ba", Kind::FiniteBa),
    ("finite-hoa", Kind::FiniteHoa),
    ("dot-letters", Kind::DotLetters),
    ("dot-lists", Kind::DotLists),
    ("dot-shorthand", Kind::DotShorthand),
    ("dot-guards", Kind::DotGuards),
    ("dot-mealy", Kind::DotMealy),
    ("dot-lts", Kind::DotLts),
    ("aut", Kind::Aut),
    ("aut-weak", Kind::AutWeak),
    ("aut-strong", Kind::AutStrong),
    ("mata", Kind::Mata),
    ("jflap", Kind::Jflap),
    ("regex", Kind::Regex),
];

impl FromStr for Kind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let unknown = || {
            let names = Self::names().collect::<Vec<_>>().join(", ");
            Error::Invalid(format!("`{name}` is no kind of file; the kinds are {names}"))
        };
        NAMED.iter().find(|named| named.0 == name).map(|named| named.1).ok_or_else(unknown)
    }
}

impl Kind {
    /// The names that [`from_str`](Self::from_str) takes.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMED.iter().map(|named| named.0)
    }

    /// The kinds that only a file's name shows: `*.ltl` and `*.regex`.
    pub fn of_name(name: &str) -> Option<Self> {
        match Path::new(name).extension()?.to_ascii_lowercase().to_str()? {
            "ltl" => Some(Self::Ltl),
            "regex" => Some(Self::Regex),
            _ => None,
        }
    }

    /// What a file looks like from [its name](Self::of_name), or else from its first lines.
    pub fn of(text: &Text) -> Result<Self> {
        let named = Self::of_name(text.name());
        // A pattern may start with what is a comment in the other formats.
        if named == Some(Self::Regex) {
            return Ok(Self::Regex);
        }
        let Some(first) = text.lines().next() else { return Err(text.error("the file is empty")) };
        let is_object = |line: &str| {
            line.strip_prefix('{').is_some_and(|rest| matches!(rest.trim().chars().next(), None | Some('"')))
        };
        let layout = layout_of(text);
        // Letters can look like anything, so the comments that our own files start with come first.
        let heading = text.content().lines().take(first.number - 1).last().map(str::trim);
        Ok(match heading {
            _ if named == Some(Self::Ltl) => Self::Ltl,
            Some("// alphabet") if text.lines().nth(1).is_some_and(is_number) => Self::M2ma,
            Some("// states") if is_number(first) && text.content().contains("// alphabet\n") => Self::Suba,
            _ if dot::is_dot(text) => Self::Dot,
            _ if aut::is_aut(text) => Self::Aut,
            _ if mata::is_mata(text) => Self::Mata,
            _ if jflap::is_jflap(text) => Self::Jflap,
            _ if ["HOA:", "/*", "--ABORT--"].iter().any(|start| first.text.starts_with(start)) => Self::Hoa,
            _ if is_object(first.text) => Self::Json,
            _ if looks_like_ba(text, layout) => Self::Ba,
            _ => layout.unwrap_or(Self::M2ma),
        })
    }

    /// The kind that has the same syntax and is over infinite words, if this one has such a twin.
    pub fn over_infinite_words(self) -> Option<Self> {
        match self {
            Self::FiniteBa => Some(Self::Ba),
            Self::FiniteHoa => Some(Self::Hoa),
            _ => None,
        }
    }

    /// What the kind says of the labels in a DOT file.
    pub(super) fn reading(self) -> Reading {
        match self {
            Self::DotLetters => Reading::Letters,
            Self::DotLists => Reading::Lists,
            Self::DotShorthand => Reading::Shorthand,
            Self::DotGuards => Reading::Guards,
            Self::DotMealy => Reading::Mealy,
            Self::DotLts => Reading::Lts,
            _ => Reading::Unstated,
        }
    }

    /// The kind in words, for a message.
    pub fn description(self) -> &'static str {
        match self {
            Self::M2ma => "an M2MA",
            Self::Suba => "a SUBA",
            Self::Nba => "an NBA",
            Self::Hoa => "a Büchi automaton in HOA",
            Self::Ba => "a Büchi automaton in BA",
            Self::Json => "an M2MA in JSON",
            Self::Arbitrary => "an ALMA \"arbitrary\" file",
            Self::SubaBatch => "a batch of SUBAs",
            Self::Recipe => "a recipe for random automata",
            Self::Ltl => "an LTL formula",
            Self::Dot | Self::DotLetters | Self::DotLists | Self::DotShorthand | Self::DotGuards => {
                "a finite automaton in DOT"
            }
            Self::DotMealy => "a Mealy machine in DOT",
            Self::DotLts => "a transition system in DOT",
            Self::Aut | Self::AutWeak | Self::AutStrong => "a transition system in the Aldebaran format",
            Self::Mata => "a finite automaton in Mata's format",
            Self::Jflap => "a finite automaton of JFLAP",
            Self::Regex => "a regular expression",
            Self::FiniteBa => "a finite automaton in BA",
            Self::FiniteHoa => "a finite automaton in HOA",
        }
    }
}

fn is_number(line: Line) -> bool {
    line.numbers().trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
}

/// The Java tool's formats differ in how many lone numbers come before the alphabet.
fn layout_of(text: &Text) -> Option<Kind> {
    let numbers: Vec<_> = text.lines().take(6).map(is_number).collect();
    Some(match numbers[..] {
        [false, true, true, true, false] => Kind::Arbitrary,
        [false, true, ..] => Kind::M2ma,
        [true, true, true, true, ..] => Kind::Nba,
        [true, true, true, ..] => Kind::Recipe,
        [true, true, ..] => Kind::SubaBatch,
        [true, ..] => Kind::Suba,
        _ => return None,
    })
}

fn looks_like_ba(text: &Text, layout: Option<Kind>) -> bool {
    let is_transition =
        |line: Line| line.text.split_once(',').is_some_and(|(_, states)| states.contains("->"));
    // An M2MA's alphabet may look like a transition, but a lone transition has two states to accept at most.
    let alphabet_lines = usize::from(layout == Some(Kind::M2ma) && text.lines().nth(3).is_some());
    // The Java tool's files have a number on their first or second line, and BA files need not.
    text.lines().take(if layout.is_some() { 64 } else { usize::MAX }).skip(alphabet_lines).any(is_transition)
}
