//! How outputs are written as vectors.

use rustc_hash::FxHashSet;

use super::decimal::decimal_of_bits;
use super::names::is_output_name;
use crate::gf2::BitVector;
use crate::{Error, Result};

/// The most bits of an output that is a number.
pub const MAX_OUTPUT_BITS: usize = 1 << 16;

/// The outputs of a linear machine. An output is a vector of [`width`](Self::width) coordinates.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outputs {
    /// A coordinate for each of these [names](super::output_name). Exactly one of them is 1.
    Named(Vec<String>),
    /// An output is a decimal integer of so many bits, and coordinate `c` is its bit of value 2ᶜ.
    Bits(usize),
}

impl Outputs {
    /// The number of coordinates.
    pub fn width(&self) -> usize {
        match self {
            Self::Named(names) => names.len(),
            Self::Bits(count) => *count,
        }
    }

    /// The number of bits, if outputs are numbers.
    pub fn bits(&self) -> Option<usize> {
        match self {
            Self::Named(_) => None,
            Self::Bits(count) => Some(*count),
        }
    }

    /// The output with these coordinates. `None` if outputs are named and not exactly one is 1.
    pub fn name_of(&self, coordinates: &BitVector) -> Option<String> {
        match self {
            Self::Named(names) => {
                let mut ones = coordinates.ones();
                let first = ones.next()?;
                ones.next().is_none().then(|| names[first].clone())
            }
            Self::Bits(_) => Some(decimal_of_bits(coordinates)),
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        match self {
            Self::Named(names) => check_names(names),
            Self::Bits(1..=MAX_OUTPUT_BITS) => Ok(()),
            Self::Bits(count) => {
                Err(Error::Invalid(format!("output_bits must be from 1 to {MAX_OUTPUT_BITS}, not {count}")))
            }
        }
    }
}

/// Fails unless there are names, and they are legal and distinct.
pub(super) fn check_names(names: &[String]) -> Result<()> {
    if names.is_empty() {
        return Err(Error::Invalid("a machine needs at least one output".into()));
    }
    let mut seen = FxHashSet::default();
    for name in names {
        if !is_output_name(name) {
            let message = format!("an output's name is visible text without spaces, which {name:?} is not");
            return Err(Error::Invalid(message));
        }
        if !seen.insert(name) {
            return Err(Error::Invalid(format!("the output `{name}` is listed twice")));
        }
    }
    Ok(())
}
