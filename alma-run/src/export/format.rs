//! The formats, and their names and extensions.

use std::path::Path;

use alma_core::regex;
use alma_core::words::Alphabet;

use crate::failure::{Failure, Result};

/// A format that a model can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The Java tool's text format.
    M2ma,
    /// JSON.
    Json,
    /// The M2MA for Graphviz.
    Dot,
    /// A picture.
    Svg,
    /// The minimal DFA for AALpy, AutomataLib and Graphviz.
    DfaDot,
    /// The minimal DFA as a picture.
    DfaSvg,
    /// HOA.
    Hoa,
    /// BA.
    Ba,
    /// The minimal DFA in HOA, to be read over finite words.
    FiniteHoa,
    /// The minimal DFA in BA, to be read over finite words.
    FiniteBa,
    /// A regular expression, on one line.
    Regex,
}

impl std::str::FromStr for Format {
    type Err = Failure;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().copied().find(|(known, _)| *known == name);
        found.map(|(_, format)| format).ok_or_else(|| {
            let names = Self::ALL.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
            Failure::usage(format!("there is no format `{name}`, only {names}"))
        })
    }
}

/// A path's extension, in lower case.
pub fn extension(path: Option<&Path>) -> Option<String> {
    Some(path?.extension()?.to_string_lossy().to_lowercase())
}

impl Format {
    /// Each format, with the name that `--to` takes.
    pub const ALL: &[(&str, Self)] = &[
        ("m2ma", Self::M2ma),
        ("json", Self::Json),
        ("dot", Self::Dot),
        ("svg", Self::Svg),
        ("dfa-dot", Self::DfaDot),
        ("dfa-svg", Self::DfaSvg),
        ("hoa", Self::Hoa),
        ("ba", Self::Ba),
        ("finite-hoa", Self::FiniteHoa),
        ("finite-ba", Self::FiniteBa),
        ("regex", Self::Regex),
    ];

    /// The format that a path's extension picks.
    pub fn of(path: Option<&Path>) -> Self {
        match extension(path).as_deref() {
            Some("json") => Self::Json,
            Some("dot" | "gv") => Self::Dot,
            Some("svg") => Self::Svg,
            Some("hoa") => Self::Hoa,
            Some("ba") => Self::Ba,
            Some("regex") => Self::Regex,
            _ => Self::M2ma,
        }
    }

    /// The format that was named, or else that of the path, which must not promise a bitmap or a PDF.
    pub fn chosen(named: Option<Self>, path: Option<&Path>) -> Result<Self> {
        match (named, extension(path).as_deref()) {
            (None, Some(other @ ("png" | "pdf" | "jpg" | "eps"))) => Err(Failure::usage(format!(
                "there is no export to .{other}; pictures are .svg, or .dot for Graphviz"
            ))),
            _ => Ok(named.unwrap_or(Self::of(path))),
        }
    }

    /// Whether the format can hold a model over this alphabet.
    pub fn check(self, alphabet: &Alphabet) -> Result<()> {
        match self {
            Self::Hoa | Self::Ba if alphabet.dollar().is_none() => Err(Failure::usage(
                "HOA and BA hold infinite words, but this model is of finite ones. \
                 `export --to finite-hoa` or `--to finite-ba` writes its DFA in them",
            )),
            Self::Regex => Ok(regex::check_alphabet(alphabet)?),
            _ => Ok(()),
        }
    }
}
