//! Propositions, and the names of their valuations, such as `a&!b`.

use super::names::{proposition_in_name, read_literal};
use super::valuations::Cube;
use crate::limits::{MAX_GROUPED_PROPOSITIONS, MAX_PROPOSITIONS};
use crate::{Error, Result};

/// The name of the only valuation of no propositions.
const NO_PROPOSITIONS: &str = "true";

/// Named propositions. In valuation `v`, proposition `i` holds if bit `i` of `v` is set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Propositions(pub Vec<String>);

impl Propositions {
    /// Those that a valuation's name lists.
    pub(super) fn listed_in(name: &str) -> Option<Self> {
        let literals = name.split('&').take(MAX_GROUPED_PROPOSITIONS + 1);
        let listed = Self(literals.map(|literal| Some(read_literal(literal)?.0)).collect::<Option<_>>()?);
        if name == NO_PROPOSITIONS {
            Some(Self(Vec::new()))
        } else {
            listed.check().is_ok().then_some(listed)
        }
    }

    pub(super) fn check(&self) -> Result<()> {
        let count = self.0.len();
        if count > MAX_GROUPED_PROPOSITIONS {
            return Err(Error::Invalid(format!(
                "{count} propositions are too many: the limit is {MAX_GROUPED_PROPOSITIONS}"
            )));
        }
        match self.0.iter().enumerate().find(|(index, name)| self.0[..*index].contains(name)) {
            Some((_, name)) => Err(Error::Invalid(format!("the proposition {name:?} is repeated"))),
            None => Ok(()),
        }
    }

    /// Whether the valuations are too many to be a letter each.
    pub(super) fn are_grouped(&self) -> bool {
        self.0.len() > MAX_PROPOSITIONS
    }

    /// A bit for each proposition.
    pub(super) fn all(&self) -> u64 {
        ((1u128 << self.0.len()) - 1) as u64
    }

    pub(super) fn place(&self, name: &str) -> Option<u32> {
        self.0.iter().position(|own| own == name).map(|place| place as u32)
    }

    /// A function from cubes to names like `a&!b`.
    pub(super) fn cube_names(&self) -> impl Fn(Cube) -> String + use<> {
        let denied: Vec<_> = self.0.iter().map(|name| format!("!{}", proposition_in_name(name))).collect();
        move |cube| {
            let literals = cube.literals().map(|(index, holds)| &denied[index][usize::from(holds)..]);
            if denied.is_empty() { NO_PROPOSITIONS.into() } else { literals.collect::<Vec<_>>().join("&") }
        }
    }

    /// The cube of one valuation.
    pub(super) fn cube_of(&self, valuation: u64) -> Cube {
        Cube { holds: valuation & self.all(), fails: !valuation & self.all() }
    }

    pub(super) fn valuation_name(&self, valuation: u64) -> String {
        self.cube_names()(self.cube_of(valuation))
    }

    /// Reads literals in any order, and also returns the first proposition that is none of these.
    pub(super) fn read_cube(&self, text: &str) -> Option<(Cube, Option<String>)> {
        let (mut cube, mut foreign) = (Cube::default(), None);
        for literal in text.split('&') {
            let (name, holds) = read_literal(literal)?;
            match self.place(&name) {
                Some(place) if cube.known() >> place & 1 == 1 => return None,
                Some(place) => cube = cube.with(place, holds),
                None => foreign = foreign.or(Some(name)),
            }
        }
        Some((cube, foreign))
    }
}
