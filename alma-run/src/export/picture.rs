//! Which picture of an automaton is drawn.

use alma_core::draw::{Picture, Style, View};
use alma_core::{Limits, M2ma};

use super::format::Format;
use crate::failure::{Failure, Result};

/// The choices for a picture. Each is a flag of `export`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PictureOptions {
    /// The graph or the matrices.
    pub draw: View,
    /// Draws the M2MA itself, even of a Büchi automaton, and even where its DFA is easier to read.
    pub model: bool,
    /// Also shows the states that lie on no accepting path.
    pub sink: bool,
    /// Names a DFA's states by their vectors.
    pub vectors: bool,
    /// Draws each edge all the way to its target.
    pub whole_edges: bool,
    /// Gives DOT the style of a picture.
    pub picture: bool,
}

impl PictureOptions {
    /// Whether the format gives a picture with these options, and not a file to read back.
    pub(super) fn apply_to(&self, format: Format) -> bool {
        matches!(format, Format::Svg | Format::DfaSvg)
            || (self.picture && matches!(format, Format::Dot | Format::DfaDot))
    }

    /// Fails if an option would have no effect in the format.
    pub fn check(&self, format: Format) -> Result<()> {
        let message = match format {
            _ if *self == Self::default() => return Ok(()),
            Format::Dot | Format::DfaDot if self.draw == View::Matrices => "only SVG can show matrices",
            Format::DfaDot | Format::DfaSvg if self.model => {
                "--model draws the M2MA, but this format is of its DFA"
            }
            _ if self.model && self.vectors => {
                "--vectors names the states of the DFA, but --model draws the M2MA"
            }
            _ if self.apply_to(format) => return Ok(()),
            Format::Dot | Format::DfaDot => {
                "this DOT is for exchange; add --picture to give it a picture's options"
            }
            _ => "a picture's options need a picture: an output that ends in .svg, or --to svg or dfa-svg",
        };
        Err(Failure::usage(message))
    }

    pub(super) fn style(&self) -> Style {
        let mut style = Style::default();
        (style.view, style.sink) = (self.draw, self.sink);
        (style.vectors, style.whole_edges) = (self.vectors, self.whole_edges);
        style
    }

    pub(super) fn picture_of(&self, model: &M2ma, format: Format, limits: &Limits) -> Result<Picture> {
        Ok(match format {
            Format::DfaDot | Format::DfaSvg => Picture::of_small_dfa(model, limits)?,
            _ if self.vectors => Picture::of_small_dfa(model, limits)?,
            Format::Svg if !self.model => Picture::of_language(model, &self.style(), limits)?,
            _ => Picture::of_m2ma(model.clone()),
        })
    }

    pub(super) fn text(&self, picture: &Picture, format: Format, limits: &Limits) -> Result<String> {
        if matches!(format, Format::Dot | Format::DfaDot) {
            return Ok(picture.styled_dot(&self.style())?);
        }
        let drawing = picture.drawn(&self.style(), limits)?;
        if let Some(note) = drawing.note {
            log::warn!(target: "note", "{note}; `export --draw graph` draws all of it, and `--draw matrices` its matrices");
        }
        Ok(drawing.svg)
    }
}
