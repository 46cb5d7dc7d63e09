//! The formats in which a model can be written.

use std::path::Path;

use alma_core::buchi::Nba;
use alma_core::draw::Picture;
use alma_core::equivalence::{Distribution, check};
use alma_core::format::{alma, ba, hoa, json};
use alma_core::m2ma::Evidence;
use alma_core::oracle::NbaOracle;
use alma_core::words::Alphabet;
use alma_core::{Limits, M2ma, Random};

use crate::failure::{Failure, Result, Status};
use crate::output;

/// The lassos on which an exported Büchi automaton is compared with its model, and their length.
const SPELLING_TESTS: u64 = 2000;
const SPELLING_LENGTH: usize = 12;

/// A format that a model can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// ALMA's text format.
    M2ma,
    /// JSON.
    Json,
    /// The M2MA for Graphviz.
    Dot,
    /// The M2MA as a picture.
    Svg,
    /// The minimal DFA for Graphviz.
    DfaDot,
    /// The minimal DFA as a picture.
    DfaSvg,
    /// HOA.
    Hoa,
    /// BA.
    Ba,
}

impl std::str::FromStr for Format {
    type Err = Failure;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::NAMED.into_iter().find(|(known, _)| *known == name);
        found.map(|(_, format)| format).ok_or_else(|| {
            let names = Self::NAMED.map(|(name, _)| name).join(", ");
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
    pub const NAMED: [(&str, Self); 8] = [
        ("m2ma", Self::M2ma),
        ("json", Self::Json),
        ("dot", Self::Dot),
        ("svg", Self::Svg),
        ("dfa-dot", Self::DfaDot),
        ("dfa-svg", Self::DfaSvg),
        ("hoa", Self::Hoa),
        ("ba", Self::Ba),
    ];

    /// The format that a path's extension picks.
    pub fn of(path: Option<&Path>) -> Self {
        match extension(path).as_deref() {
            Some("json") => Self::Json,
            Some("dot" | "gv") => Self::Dot,
            Some("svg") => Self::Svg,
            Some("hoa") => Self::Hoa,
            Some("ba") => Self::Ba,
            _ => Self::M2ma,
        }
    }

    /// Whether the format can hold a model over this alphabet.
    pub fn check(self, alphabet: &Alphabet) -> Result<()> {
        match self {
            Self::Hoa | Self::Ba if alphabet.dollar().is_none() => Err(Failure::usage(
                "HOA and BA hold infinite words, but this model is of finite ones: it has no letter `$`",
            )),
            _ => Ok(()),
        }
    }

    /// Writes a model to a file, or to standard output if there is no path.
    pub fn write(self, model: &M2ma, path: Option<&Path>, limits: &Limits) -> Result<()> {
        self.check(model.alphabet())?;
        let text = match self {
            // A sparse model can be small as JSON, and still fill the memory and the disk as text.
            Self::M2ma if model.dimension().pow(2) / 8_000_000 > limits.max_memory_mb => {
                let message =
                    "a matrix of this model would outgrow limits.max_memory_mb as text; write it as .json";
                return Err(Failure::new(Status::Limit, message));
            }
            Self::M2ma => return output::write(path, |out| alma::write_m2ma(model, out)),
            Self::Json => return output::write(path, |out| json::write(model, out)),
            Self::Hoa | Self::Ba => return self.write_buchi(&buchi_of(model, limits)?, path),
            Self::Dot => Picture::of_m2ma(model.clone()).dot()?,
            Self::Svg => Picture::of_m2ma(model.clone()).svg(),
            Self::DfaDot => Picture::of_dfa(model, limits)?.dot()?,
            Self::DfaSvg => Picture::of_dfa(model, limits)?.svg(),
        };
        output::write(path, |out| out.write_all(text.as_bytes()))
    }

    /// Writes a Büchi automaton as it is, in BA or else in HOA.
    pub fn write_buchi(self, nba: &Nba, path: Option<&Path>) -> Result<()> {
        output::write(path, |out| if self == Self::Ba { ba::write(nba, out) } else { hoa::write(nba, out) })
    }
}

/// Only an exact model is sure to treat all spellings alike, so the export of any other is tested.
fn buchi_of(model: &M2ma, limits: &Limits) -> Result<Nba> {
    let nba = Nba::from_lassos(model, limits)?;
    if model.evidence() == Evidence::Exact {
        return Ok(nba);
    }
    if model.evidence().is_approximate() {
        log::warn!(target: "note", "an approximate model, as this is, may treat two spellings of one infinite word differently, and \
             the Büchi automaton then differs from it.");
    }
    let describe = |word: &[_]| model.alphabet().describe(word);
    if let Some([first, second]) = model.uneven_spellings(1, limits)?.first() {
        log::warn!(
            "this model does treat two spellings differently: it accepts only one of {}, and {}",
            describe(first),
            describe(second)
        );
    } else if nba.lasso_alphabet() == model.alphabet() {
        // Whether a repeated loop matters is no question of linear algebra, so it is tested.
        let lassos = Distribution::lassos(model.alphabet(), SPELLING_LENGTH);
        let outcome = check(
            model,
            &mut NbaOracle::new(nba.clone()),
            SPELLING_TESTS,
            &lassos,
            &mut Random::new(0),
            limits,
        )?;
        if let Some(shortest) =
            outcome.counterexamples.iter().min_by_key(|counterexample| counterexample.word.len())
        {
            log::warn!("this model does differ from the Büchi automaton, on {}", describe(&shortest.word));
        }
    }
    Ok(nba)
}
