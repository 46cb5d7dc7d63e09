//! The two kinds of machine.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// When a machine gives its outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MachineKind {
    /// An output after each letter.
    Mealy,
    /// One output for each word, the empty one included.
    Moore,
}

impl MachineKind {
    /// `mealy` or `moore`, as settings and files have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mealy => "mealy",
            Self::Moore => "moore",
        }
    }

    /// How many outputs belong to each state of a machine with so many letters.
    pub(crate) fn outputs_per_state(self, letters: usize) -> usize {
        match self {
            Self::Mealy => letters,
            Self::Moore => 1,
        }
    }
}

/// `Mealy` or `Moore`, as a sentence has it.
impl fmt::Display for MachineKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mealy => "Mealy",
            Self::Moore => "Moore",
        })
    }
}

impl FromStr for MachineKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let known =
            [Self::Mealy, Self::Moore].into_iter().find(|kind| kind.name().eq_ignore_ascii_case(name));
        known.ok_or_else(|| {
            Error::Invalid(format!("a machine is `mealy` or `moore`, not `{}`", name.escape_debug()))
        })
    }
}
