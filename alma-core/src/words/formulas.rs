//! From classes of letters back to formulas over the propositions.

use super::alphabet::Alphabet;
use super::classes::LetterClasses;
use super::diagram::Diagram;
use super::propositions::Propositions;
use super::valuations::{Cube, Valuations};

/// The most terms of a formula that people are to read.
const SHOWN_TERMS: usize = 8;

/// What the classes of an alphabet of valuations stand for.
pub struct ClassFormulas {
    propositions: Propositions,
    class_of: Diagram,
}

impl ClassFormulas {
    /// `None` if the letters are not valuations.
    pub fn new(alphabet: &Alphabet, classes: &LetterClasses) -> Option<Self> {
        let letters = alphabet.valuations()?;
        Some(Self { propositions: letters.propositions().clone(), class_of: letters.diagram(classes) })
    }

    /// The valuations of some classes. `$` has none.
    pub fn valuations(&self, classes: &[u32]) -> Valuations {
        let mut sorted = classes.to_vec();
        sorted.sort_unstable();
        Valuations(self.class_of.map(|class| sorted.binary_search(&class).is_ok().into()))
    }

    /// A short formula for some classes, such as `a & !b | c`. One of many terms ends in `| ...`.
    pub fn text(&self, classes: &[u32]) -> String {
        let term = |cube: Cube| {
            let literal = |(index, holds): (usize, bool)| {
                let name = &self.propositions.0[index];
                let is_plain = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
                let sign = if holds { "" } else { "!" };
                if is_plain { format!("{sign}{name}") } else { format!("{sign}{name:?}") }
            };
            let literals: Vec<_> = cube.literals().map(literal).collect();
            if literals.is_empty() { "true".into() } else { literals.join(" & ") }
        };
        let terms: Vec<_> = match self.valuations(classes).cover(SHOWN_TERMS) {
            Ok(cubes) => cubes.into_iter().map(term).collect(),
            Err(cubes) => cubes.into_iter().map(term).chain(["...".into()]).collect(),
        };
        if terms.is_empty() { "false".into() } else { terms.join(" | ") }
    }
}
