//! Reading and writing files. `docs/formats.md` describes them.

pub mod alma;
pub mod ba;
mod decode;
pub mod dot;
pub mod hoa;
pub mod json;
mod names;
mod text;
pub mod word_list;

pub use text::Text;

use self::alma::TestHints;
use crate::buchi::{Nba, Suba};
use crate::{Error, Limits, M2ma, Result};

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// An M2MA in ALMA's text format.
    M2ma,
    /// A SUBA in ALMA's text format.
    Suba,
    /// An NBA in ALMA's text format.
    Nba,
    /// A Büchi automaton in HOA.
    Hoa,
    /// A Büchi automaton in BA.
    Ba,
    /// An M2MA in JSON.
    Json,
    /// ALMA's settings for a function named in its source.
    Arbitrary,
    /// Many SUBAs.
    SubaBatch,
    /// ALMA's recipe for random NBAs or DBAs.
    Recipe,
}

impl Kind {
    /// What a file looks like from its first lines.
    pub fn of(text: &Text) -> Result<Self> {
        let Some(first) = text.lines().next() else { return Err(text.error("the file is empty")) };
        let is_transition =
            |line: &str| line.split_once(',').is_some_and(|(_, states)| states.contains("->"));
        let is_object = |line: &str| {
            line.strip_prefix('{').is_some_and(|rest| matches!(rest.trim().chars().next(), None | Some('"')))
        };
        let kind = alma::kind_of(text);
        // ALMA's files have a number on their first or second line, and BA files need not.
        let mut early_lines = text.lines().take(if kind.is_some() { 64 } else { usize::MAX });
        Ok(if first.text.starts_with("HOA:") || first.text.starts_with("/*") {
            Self::Hoa
        } else if is_object(first.text) {
            Self::Json
        } else if early_lines.any(|line| is_transition(line.text)) {
            Self::Ba
        } else {
            kind.unwrap_or(Self::M2ma)
        })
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
        }
    }
}

/// An automaton as a file gave it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Automaton {
    /// The file's name.
    pub file: String,
    /// The format it was read in.
    pub kind: Kind,
    /// The automaton.
    pub content: Content,
    /// The settings for approximate equivalence that an ALMA file carries.
    pub hints: Option<TestHints>,
}

/// The two kinds of automata.
#[derive(Clone, Debug)]
pub enum Content {
    /// An M2MA.
    M2ma(M2ma),
    /// A Büchi automaton.
    Buchi(Nba),
}

impl Automaton {
    /// Reads an automaton of the given kind, or of the kind that the content shows.
    pub fn parse(text: &Text, kind: Option<Kind>) -> Result<Self> {
        let read = |kind| Self::parse_as(text, kind);
        let likely = Kind::of(text)?;
        match kind {
            // A SUBA is an NBA, and only lacks the three lines of test settings.
            Some(Kind::Nba) => Self::parse(text, None).and_then(|automaton| match automaton.content {
                Content::Buchi(_) => Ok(Self { kind: Kind::Nba, ..automaton }),
                Content::M2ma(_) => read(Kind::Nba),
            }),
            Some(kind) => read(kind),
            // Letters that look like numbers or like another format can mislead the first look.
            None => read(likely).or_else(|error| {
                let others = [Kind::M2ma, Kind::Suba, Kind::Nba].into_iter().filter(|&kind| kind != likely);
                others.filter_map(|kind| read(kind).ok()).next().ok_or(error)
            }),
        }
    }

    fn parse_as(text: &Text, kind: Kind) -> Result<Self> {
        let (content, hints) = match kind {
            Kind::M2ma => (Content::M2ma(alma::read_m2ma(text)?), None),
            Kind::Json => (Content::M2ma(json::read(text)?), None),
            Kind::Suba => (Content::Buchi(alma::read_suba(text)?), None),
            Kind::Nba => alma::read_nba(text).map(|(nba, hints)| (Content::Buchi(nba), Some(hints)))?,
            Kind::Hoa => (Content::Buchi(hoa::read(text)?), None),
            Kind::Ba => (Content::Buchi(ba::read(text)?), None),
            Kind::Arbitrary | Kind::SubaBatch | Kind::Recipe => {
                let remedy = match kind {
                    Kind::Arbitrary => "the example-mq plugin reads it",
                    _ => "`alma-host convert` reads it",
                };
                return Err(text
                    .error(format!("this looks like {}, not one automaton; {remedy}", kind.description())));
            }
        };
        Ok(Self { file: text.name().into(), kind, content, hints })
    }

    /// The automaton as an M2MA, which need not be minimal; of L$ if it is a Büchi automaton.
    ///
    /// A SUBA that is not strongly unambiguous is an error.
    pub fn to_m2ma(self, limits: &Limits) -> Result<M2ma> {
        match (self.content, self.kind) {
            (Content::M2ma(automaton), _) => Ok(automaton),
            (Content::Buchi(nba), Kind::Suba) => as_suba(&self.file, &nba, limits)?.to_m2ma(limits),
            (Content::Buchi(nba), _) => nba.to_m2ma(limits),
        }
    }
}

/// [`Suba::new`], with an error that names the file and the way out.
pub fn as_suba(file: &str, nba: &Nba, limits: &Limits) -> Result<Suba> {
    Suba::new(nba, limits).map_err(|error| match error {
        Error::Invalid(cause) => Text::new(file, "").error(format!(
            "{cause}\nThe `nba` plugin reads the same file and takes any Büchi automaton: \
             use --plugin nba, or --from nba with the other commands."
        )),
        other => other,
    })
}
