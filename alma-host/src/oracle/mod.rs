//! The oracle of a run, and the wrappers between it and the learner.
//!
//! Queries pass through the lasso filter, the memory cache of a process, the cache file and the
//! audit, in that order, and reach a plugin, a process, or a plugin in a process.

mod audit;
mod cache;
pub mod isolated;
mod lasso;
mod memo;
mod open;
mod process;
mod stack;

use std::path::PathBuf;

use alma_core::oracle::Membership;
use alma_core::words::{Alphabet, LetterClasses, Word};
use alma_core::{Error, M2ma};
use alma_plugin_api::Description;
use alma_plugin_api::abi::Identity;

pub use self::open::{open, open_plugin};
pub use self::process::OPTIONS as PROCESS_OPTIONS;
pub use self::stack::{Counters, SharedSource, Stack};
use crate::failure::{Failure, Status};

/// What stands at the bottom of the wrappers.
pub trait Source: Membership {
    fn model(&mut self, _alphabet: &Alphabet) -> alma_core::Result<Option<M2ma>> {
        Ok(None)
    }

    fn counterexample(&mut self, _hypothesis: &M2ma) -> alma_core::Result<Option<Verdict>> {
        Ok(None)
    }

    /// Ends the oracle, which may fail at that too.
    fn close(&mut self) -> alma_core::Result<()>;
}

pub enum Verdict {
    Counterexample(Word),
    Equivalent,
    NoneFound,
}

/// What is known about an open oracle.
pub struct Profile {
    pub identity: Identity,
    pub description: Description,
    /// The library, or the program of a process oracle.
    pub file: Option<PathBuf>,
    /// With `$` if words are lassos.
    pub alphabet: Alphabet,
    pub classes: LetterClasses,
    pub lassos: bool,
    pub is_process: bool,
}

impl Profile {
    /// Names the oracle and the word in an error that concerns them.
    pub fn explain(&self, error: Error) -> Failure {
        explain(&self.identity.name, Some(&self.alphabet), error)
    }
}

fn explain(name: &str, alphabet: Option<&Alphabet>, error: Error) -> Failure {
    let Error::Oracle { message, word } = error else { return error.into() };
    let word = word
        .zip(alphabet)
        .map_or(String::new(), |(word, alphabet)| format!("\nThe word: {}", alphabet.describe(&word)));
    Failure::new(Status::Oracle, format!("the oracle `{name}` {message}{word}"))
}
