//! From an automaton to the bytes of a format.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use alma_core::buchi::Nba;
use alma_core::draw::Picture;
use alma_core::format::{Automaton, Content, alma, ba, dot, hoa, json};
use alma_core::m2ma::Evidence;
use alma_core::{Dfa, Limits, M2ma};

use super::buchi::buchi_of;
use super::foreign_extension::warn_if_foreign;
use super::format::Format;
use super::picture::PictureOptions;
use super::rescue;
use crate::failure::{Failure, Result, Status};
use crate::output;

/// Writes a file. All that can fail for another cause is done by then, so none is left half written.
type Writer<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

fn writer_of_text(text: String) -> Writer<'static> {
    Box::new(move |out| out.write_all(text.as_bytes()))
}

impl Format {
    /// Every unknown extension gets the Java tool's text format, so a name that promises another draws a warning.
    fn put(self, path: Option<&Path>, writer: Writer) -> Result<()> {
        output::write(path, writer)?;
        if self == Self::M2ma {
            warn_if_foreign(path, "ALMA's text format");
        }
        Ok(())
    }

    /// Writes a model to a file, or to standard output if there is no path.
    pub fn write(self, model: &M2ma, path: Option<&Path>, limits: &Limits) -> Result<()> {
        self.put(path, self.model_writer(Cow::Borrowed(model), &PictureOptions::default(), limits)?)
    }

    /// Like [`write`](Self::write), for a model that exists nowhere else. Nobody can know beforehand whether
    /// the format can hold it within the limits, so if not, it is saved as JSON beside the path.
    pub(crate) fn write_or_rescue(self, model: &M2ma, path: Option<&Path>, limits: &Limits) -> Result<()> {
        match (self.model_writer(Cow::Borrowed(model), &PictureOptions::default(), limits), path) {
            (Err(failure), Some(path)) if failure.status == Status::Limit => {
                rescue::as_json("model", path, &failure, |out| json::write(model, out))
            }
            (writer, _) => self.put(path, writer?),
        }
    }

    /// Writes a Büchi automaton as it is: in BA, as a picture, or else in HOA.
    pub fn write_buchi(self, nba: &Nba, path: Option<&Path>) -> Result<()> {
        let (options, limits) = (PictureOptions::default(), Limits::default());
        output::write(path, self.buchi_writer(Cow::Borrowed(nba), Evidence::Unstated, &options, &limits)?)
    }

    /// Whether a Büchi automaton is written as it is, and not as its model.
    fn keeps_buchi(self, options: &PictureOptions) -> bool {
        match self {
            Self::Dot | Self::Svg => options.apply_to(self) && !options.model && !options.vectors,
            _ => matches!(self, Self::Hoa | Self::Ba),
        }
    }

    /// Writes any automaton as `export` does, to a file or else to standard output.
    pub fn save(
        self,
        automaton: &Automaton,
        options: &PictureOptions,
        path: Option<&Path>,
        limits: &Limits,
    ) -> Result<()> {
        self.put(path, self.writer(automaton, options, limits)?)
    }

    /// What [`save`](Self::save) writes.
    pub fn text(self, automaton: &Automaton, options: &PictureOptions, limits: &Limits) -> Result<String> {
        let mut bytes = Vec::new();
        self.writer(automaton, options, limits)?(&mut bytes)
            .map_err(|error| Failure::usage(error.to_string()))?;
        Ok(String::from_utf8(bytes).expect("every format is text"))
    }

    fn writer<'a>(
        self,
        automaton: &'a Automaton,
        options: &PictureOptions,
        limits: &Limits,
    ) -> Result<Writer<'a>> {
        options.check(self)?;
        let model = match &automaton.content {
            Content::Buchi(nba) if self.keeps_buchi(options) => {
                return self.buchi_writer(Cow::Borrowed(nba), automaton.evidence(), options, limits);
            }
            Content::Buchi(nba) => {
                self.check(nba.lasso_alphabet())?;
                Cow::Owned(automaton.clone().to_m2ma(limits)?.minimized(limits)?)
            }
            Content::M2ma(model) if matches!(self, Self::M2ma | Self::Json | Self::Dot | Self::Svg) => {
                Cow::Borrowed(model)
            }
            Content::M2ma(model) => {
                self.check(model.alphabet())?;
                // Minimizing a DFA as an M2MA can take cubic time, and these formats do not need it.
                if matches!(self, Self::FiniteHoa | Self::FiniteBa | Self::DfaDot)
                    && !options.picture
                    && let Some(dfa) = Dfa::of_large_deterministic(model, limits)?
                {
                    return Ok(self.dfa_writer(dfa, model.evidence()));
                }
                Cow::Owned(model.clone().minimized(limits)?)
            }
        };
        self.model_writer(model, options, limits)
    }

    fn buchi_writer<'a>(
        self,
        nba: Cow<'a, Nba>,
        evidence: Evidence,
        options: &PictureOptions,
        limits: &Limits,
    ) -> Result<Writer<'a>> {
        Ok(match self {
            Self::Ba => Box::new(move |out| ba::write(&nba, out)),
            _ if options.apply_to(self) => {
                writer_of_text(options.text(&Picture::of_buchi(&nba), self, limits)?)
            }
            _ => Box::new(move |out| hoa::write_with_evidence(&nba, evidence, out)),
        })
    }

    fn dfa_writer(self, dfa: Dfa, evidence: Evidence) -> Writer<'static> {
        Box::new(move |out| match self {
            Self::FiniteBa => ba::write_dfa(&dfa, out),
            Self::FiniteHoa => hoa::write_dfa_with_evidence(&dfa, evidence, out),
            _ => dot::write_dfa_with_evidence(&dfa, evidence, out),
        })
    }

    fn model_writer<'a>(
        self,
        model: Cow<'a, M2ma>,
        options: &PictureOptions,
        limits: &Limits,
    ) -> Result<Writer<'a>> {
        self.check(model.alphabet())?;
        Ok(match self {
            // A sparse model can be small as JSON, and still fill the memory and the disk as text.
            Self::M2ma if model.dimension().pow(2) / 8_000_000 > limits.max_memory_mb => {
                let message =
                    "a matrix of this model would outgrow limits.max_memory_mb as text; write it as .json";
                return Err(Failure::new(Status::Limit, message));
            }
            Self::M2ma => Box::new(move |out| alma::write_m2ma(&model, out)),
            Self::Json => Box::new(move |out| json::write(&model, out)),
            Self::Hoa | Self::Ba => {
                self.buchi_writer(Cow::Owned(buchi_of(&model, limits)?), model.evidence(), options, limits)?
            }
            Self::FiniteHoa | Self::FiniteBa => {
                self.dfa_writer(Dfa::of_minimal(&model, limits)?, model.evidence())
            }
            Self::Regex => writer_of_text(model.to_regex(limits)? + "\n"),
            Self::Dot if !options.picture => writer_of_text(Picture::of_m2ma(model.into_owned()).dot()?),
            Self::DfaDot if !options.picture => writer_of_text(Picture::of_dfa(&model, limits)?.dot()?),
            Self::Dot | Self::DfaDot | Self::Svg | Self::DfaSvg => {
                let picture = options.picture_of(&model, self, limits)?;
                writer_of_text(options.text(&picture, self, limits)?)
            }
        })
    }
}
