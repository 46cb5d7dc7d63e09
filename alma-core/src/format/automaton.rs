//! Reading an automaton from a file of any kind.

use super::alma::{self, TestHints};
use super::aut::{self, Traces};
use super::kind::Kind;
use super::text::Text;
use super::{ba, dot, hoa, jflap, json, machine, mata, regex, unread};
use crate::buchi::{Nba, Suba};
use crate::ltl::Formula;
use crate::m2ma::Evidence;
use crate::words::Alphabet;
use crate::{Error, Limits, M2ma, Result};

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
    /// The settings for approximate equivalence that a file in the Java tool's NBA format carries.
    pub hints: Option<TestHints>,
    /// What a HOA file says of the model that it was written from.
    origin: Evidence,
}

/// The two kinds of automata.
#[derive(Clone, Debug)]
pub enum Content {
    /// An M2MA, which is also what any automaton over finite words is read as.
    M2ma(M2ma),
    /// A Büchi automaton, which is also what a formula is read as.
    Buchi(Nba),
}

/// What to read from a file. By default, its only automaton, of the kind that the file shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The kind of the file.
    pub kind: Option<Kind>,
    /// Which automaton of a stream, from 1.
    pub index: Option<usize>,
}

impl Choice {
    /// The same choice with another kind.
    pub fn with_kind(self, kind: impl Into<Option<Kind>>) -> Self {
        Self { kind: kind.into(), ..self }
    }

    /// The same choice with another index.
    pub fn with_index(self, index: impl Into<Option<usize>>) -> Self {
        Self { index: index.into(), ..self }
    }
}

/// A file's automata: any number in HOA, and one in the other formats.
///
/// ```
/// use alma_core::format::{Stream, Text};
///
/// let automaton = "HOA: v1 Start: 0 Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--\n";
/// let stream = Stream::new(Text::new("example", [automaton, "HOA: v1 --ABORT--\n", automaton].concat()), None);
/// assert_eq!(stream.count(), 2);
/// assert!(stream.read(Some(2), &Default::default()).is_ok());
/// ```
#[derive(Clone, Debug)]
pub struct Stream {
    text: Text,
    kind: Option<Kind>,
    spans: Vec<hoa::Span>,
}

impl Stream {
    /// Finds where the automata are. Faults show only when one is [read](Self::read).
    pub fn new(text: Text, kind: Option<Kind>) -> Self {
        Self { spans: spans_of(&text, kind), text, kind }
    }

    /// The file.
    pub fn text(&self) -> &Text {
        &self.text
    }

    /// The number of automata, readable or not, which is at least 1.
    pub fn count(&self) -> usize {
        self.spans.len().max(1)
    }

    /// The automaton numbered `index` from 1, or else the only one.
    pub fn read(&self, index: Option<usize>, limits: &Limits) -> Result<Automaton> {
        Reader { text: &self.text, spans: &self.spans, index, limits }.read(self.kind)
    }
}

fn spans_of(text: &Text, kind: Option<Kind>) -> Vec<hoa::Span> {
    let kind = kind.filter(|&kind| kind != Kind::Nba).or_else(|| Kind::of(text).ok());
    if matches!(kind, Some(Kind::Hoa | Kind::FiniteHoa)) { hoa::split(text) } else { Vec::new() }
}

impl Automaton {
    /// Reads an automaton of the given kind, or of the kind that the content shows.
    pub fn parse(text: &Text, kind: Option<Kind>) -> Result<Self> {
        Self::read(text, Choice::default().with_kind(kind), &Limits::default())
    }

    /// Reads the chosen automaton. The limits bound the translation of a formula or an ambiguous NFA.
    pub fn read(text: &Text, Choice { kind, index }: Choice, limits: &Limits) -> Result<Self> {
        Reader { text, spans: &spans_of(text, kind), index, limits }.read(kind)
    }

    /// A model from memory, which messages will call `name`.
    pub fn of_model(name: impl Into<String>, model: M2ma) -> Self {
        let content = Content::M2ma(model);
        Self { file: name.into(), kind: Kind::Json, content, hints: None, origin: Evidence::Exact }
    }

    /// Reads a file of one regular expression, whose letters are those of `alphabet`.
    pub fn of_regex(text: &Text, alphabet: &Alphabet, limits: &Limits) -> Result<Self> {
        Ok(Self { kind: Kind::Regex, ..Self::of_model(text.name(), regex::read(text, alphabet, limits)?) })
    }

    /// The letters of its words; of its lassos, if it is a Büchi automaton.
    pub fn alphabet(&self) -> &Alphabet {
        match &self.content {
            Content::M2ma(model) => model.alphabet(),
            Content::Buchi(nba) => nba.lasso_alphabet(),
        }
    }

    /// What stands behind the automaton. A Büchi automaton is exact, unless its file says otherwise.
    pub fn evidence(&self) -> Evidence {
        match &self.content {
            Content::M2ma(model) => model.evidence(),
            Content::Buchi(_) => self.origin,
        }
    }

    /// The automaton as an M2MA, which need not be minimal; of L$ if it is a Büchi automaton.
    ///
    /// A SUBA that is not strongly unambiguous is an error.
    pub fn to_m2ma(self, limits: &Limits) -> Result<M2ma> {
        let model = match (self.content, self.kind) {
            (Content::M2ma(automaton), _) => return Ok(automaton),
            (Content::Buchi(nba), Kind::Suba) => as_suba(&self.file, &nba, limits)?.to_m2ma(limits)?,
            (Content::Buchi(nba), _) => nba.to_m2ma(limits)?,
        };
        Ok(model.with_evidence(self.origin))
    }
}

struct Reader<'a> {
    text: &'a Text,
    spans: &'a [hoa::Span],
    index: Option<usize>,
    limits: &'a Limits,
}

impl Reader<'_> {
    fn read(&self, kind: Option<Kind>) -> Result<Automaton> {
        // A pattern can look like anything, a comment included.
        if kind.or_else(|| Kind::of_name(self.text.name())) == Some(Kind::Regex) {
            return self.read_as(Kind::Regex, true);
        }
        machine::refuse(self.text)?;
        let likely = Kind::of(self.text)?;
        // Almost any line with a comma and an arrow is a transition in BA.
        if kind.is_none()
            && likely == Kind::Ba
            && let Some(error) = unread::error(self.text)
        {
            return Err(error);
        }
        self.read_likely(kind, likely).map_err(|error| match error {
            Error::Input(_) => unread::error(self.text).unwrap_or(error),
            other => other,
        })
    }

    fn read_likely(&self, kind: Option<Kind>, likely: Kind) -> Result<Automaton> {
        match kind {
            // Any file of a Büchi automaton will do. A SUBA's only lacks the three lines of test settings.
            Some(Kind::Nba) => self.read(None).and_then(|automaton| match automaton.content {
                Content::Buchi(_) => Ok(Automaton { kind: Kind::Nba, ..automaton }),
                Content::M2ma(_) => self.read_as(Kind::Nba, true),
            }),
            Some(kind) => self.read_as(kind, true),
            // Letters that look like numbers or like another format can mislead the first look.
            None => self.read_as(likely, false).or_else(|error| {
                let others = [Kind::M2ma, Kind::Suba, Kind::Nba].into_iter().filter(|&kind| kind != likely);
                others.filter_map(|kind| self.read_as(kind, false).ok()).next().ok_or(error)
            }),
        }
    }

    fn read_as(&self, mut kind: Kind, is_asked_for: bool) -> Result<Automaton> {
        let Self { text, limits, .. } = *self;
        let (mut hints, mut origin) = (None, Evidence::Exact);
        if !matches!(kind, Kind::Hoa | Kind::FiniteHoa) {
            text.check_index(self.index.unwrap_or(1), 1)?;
        }
        let in_file = |error| match error {
            Error::Limit(cause) => Error::Limit(format!("{}: {cause}", text.name())),
            other => other,
        };
        let exact = |model: Result<M2ma>| {
            model.map(|model| Content::M2ma(model.with_evidence(Evidence::Exact))).map_err(in_file)
        };
        let content = match kind {
            Kind::M2ma => Content::M2ma(alma::read_m2ma(text)?),
            Kind::Json => Content::M2ma(json::read(text)?),
            Kind::Suba => Content::Buchi(alma::read_suba(text)?),
            Kind::Nba => {
                let (nba, given) = alma::read_nba(text)?;
                hints = Some(given);
                Content::Buchi(nba)
            }
            Kind::Hoa | Kind::FiniteHoa => {
                let parsed = hoa::parse(text, self.spans, self.index)?;
                origin = Some(parsed.notes.evidence).filter(|noted| noted.is_approximate()).unwrap_or(origin);
                if parsed.notes.has_finite_words && !is_asked_for {
                    kind = Kind::FiniteHoa;
                }
                match kind {
                    Kind::Hoa => Content::Buchi(parsed.into_nba()?),
                    _ => Content::M2ma(
                        parsed.into_nfa()?.to_m2ma(limits).map_err(in_file)?.with_evidence(origin),
                    ),
                }
            }
            Kind::Ba => Content::Buchi(ba::read(text)?),
            Kind::FiniteBa => exact(ba::read_finite(text)?.to_m2ma(limits))?,
            Kind::Dot
            | Kind::DotLetters
            | Kind::DotLists
            | Kind::DotShorthand
            | Kind::DotGuards
            | Kind::DotMealy
            | Kind::DotLts => {
                let model = dot::read_as(text, kind.reading(), limits).map_err(in_file)?;
                kind = Kind::Dot;
                Content::M2ma(model)
            }
            Kind::Aut | Kind::AutWeak | Kind::AutStrong => {
                let traces = match kind {
                    Kind::AutWeak => Some(Traces::Weak),
                    Kind::AutStrong => Some(Traces::Strong),
                    _ => None,
                };
                kind = Kind::Aut;
                exact(aut::read(text, traces, limits).and_then(|nfa| nfa.to_m2ma(limits)))?
            }
            Kind::Mata => exact(mata::read(text, limits).and_then(|nfa| nfa.to_m2ma(limits)))?,
            Kind::Jflap => exact(jflap::read(text, limits).and_then(|nfa| nfa.to_m2ma(limits)))?,
            Kind::Ltl => Content::Buchi(read_formula(text)?.to_nba(limits).map_err(in_file)?),
            Kind::Regex => Content::M2ma(regex::read(text, &regex::named_letters(&[text])?, limits)?),
            Kind::Arbitrary | Kind::SubaBatch | Kind::Recipe => {
                let remedy = match kind {
                    Kind::Arbitrary => "the example-mq plugin reads it",
                    _ => "`alma-host convert` reads it",
                };
                return Err(text
                    .error(format!("this looks like {}, not one automaton; {remedy}", kind.description())));
            }
        };
        Ok(Automaton { file: text.name().into(), kind, content, hints, origin })
    }
}

/// Reads a file of one LTL formula.
pub fn read_formula(text: &Text) -> Result<Formula> {
    Formula::parse(text.content()).map_err(|fault| text.error_at(fault.offset, fault.message))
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
