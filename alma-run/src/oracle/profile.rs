//! What is known about an open oracle, and errors that name it.

use std::path::PathBuf;

use alma_core::Error;
use alma_core::machine::MachineKind;
use alma_core::words::{Alphabet, LetterClasses};
use alma_plugin_api::Description;
use alma_plugin_api::abi::Identity;

use crate::failure::{Failure, Status};
use crate::plugin::Refusal;

/// What is known about an open oracle.
#[non_exhaustive]
pub struct Profile {
    /// Its name, version and options.
    pub identity: Identity,
    /// What it says of itself.
    pub description: Description,
    /// The library, or the program of a process oracle.
    pub file: Option<PathBuf>,
    /// With `$` if words are lassos.
    pub alphabet: Alphabet,
    /// Which letters act alike.
    pub classes: LetterClasses,
    /// Whether words are lassos.
    pub lassos: bool,
    /// The kind of machine, if the oracle answers with outputs.
    pub machine: Option<MachineKind>,
    /// The number of bits, if those outputs are numbers that are learned bit by bit.
    pub output_bits: Option<usize>,
    /// Whether answers are slow enough to be worth keeping in memory.
    pub is_slow: bool,
}

impl Profile {
    /// Names the oracle and the word in an error that concerns them.
    pub fn explain(&self, error: Error) -> Failure {
        explain(&self.identity.name, Some(&self.alphabet), error)
    }
}

pub(super) fn explain(name: &str, alphabet: Option<&Alphabet>, error: Error) -> Failure {
    let Error::Oracle { message, word } = error else { return error.into() };
    let word = word
        .zip(alphabet)
        .map_or(String::new(), |(word, alphabet)| format!("\nThe word: {}", alphabet.describe(&word)));
    Failure::new(Status::Oracle, format!("the oracle `{name}` {message}{word}"))
}

pub(super) fn explain_refusal(name: &str, Refusal { error, option }: Refusal) -> Failure {
    match error {
        Error::Invalid(cause) if option.is_empty() => Failure::usage(format!("the oracle `{name}`: {cause}")),
        Error::Invalid(cause) => Failure::usage(format!("`oracle.{option}`: {cause}")),
        other => explain(name, None, other),
    }
}
