//! What can go wrong.

use std::fmt;

use crate::letter::Word;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a computation did not finish.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input file is unreadable or malformed.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A request makes no sense, such as one for a word with an unknown letter.
    #[error("{0}")]
    Invalid(String),
    /// The computation outgrew one of its [`Limits`](crate::Limits).
    #[error("{0}")]
    Limit(String),
    /// The oracle failed, or contradicted itself.
    #[error("{message}")]
    Oracle {
        /// What happened, as the end of a sentence that starts with the oracle's name.
        message: String,
        /// The word that it happened on.
        word: Option<Word>,
    },
    /// The oracle's answer on a counterexample is the hypothesis's own, so it is none.
    #[error("a counterexample is none: the oracle agrees with the hypothesis on it")]
    FalseCounterexample {
        /// The supposed counterexample.
        word: Word,
        /// What both say about it.
        accepted: bool,
    },
    /// The stop signal of the [`Limits`](crate::Limits) was raised.
    #[error("interrupted")]
    Interrupted,
}

const CONTRADICTION: &str = "answered one word in two ways";

impl Error {
    /// The oracle gave both answers for `word`.
    pub fn contradiction(word: Word) -> Self {
        Self::contradiction_with(word, "once 0 and once 1")
    }

    /// The oracle gave two answers for `word`. `details` ends the sentence that says so.
    pub fn contradiction_with(word: Word, details: &str) -> Self {
        Self::Oracle { message: format!("{CONTRADICTION}, {details}"), word: Some(word) }
    }

    /// Whether this is a [`contradiction`](Self::contradiction).
    pub fn is_contradiction(&self) -> bool {
        matches!(self, Self::Oracle { message, .. } if message.starts_with(CONTRADICTION))
    }
}

/// A fault in a file, with its place.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub struct InputError {
    /// The file's name.
    pub file: String,
    /// The line's number, from 1, and its text, shortened if it is long.
    pub line: Option<(usize, String)>,
    /// What is wrong, and what was expected.
    pub message: String,
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.line {
            Some((number, text)) => {
                write!(f, "{}:{number}: {}\n{number:>5} | {text}", self.file, self.message)
            }
            None => write!(f, "{}: {}", self.file, self.message),
        }
    }
}
