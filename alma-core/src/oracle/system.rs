//! Systems that answer with outputs: what a Mealy or a Moore machine is learned from.

use crate::Result;
use crate::words::{Letter, Words};

/// A deterministic system that can be reset, and that answers letters with outputs.
///
/// An output is a name: it is not empty and holds no white space.
pub trait System {
    /// Runs each word from a reset. Calls `answer` with the word's index and its outputs: once for each
    /// word, in any order, and as soon as they are known, so that a cache loses nothing to a later failure.
    ///
    /// A Mealy machine gives one output for each letter. A Moore machine gives the word's output alone, or
    /// else one for each prefix from the empty word on. Either way, the last output is the whole word's.
    fn run(&mut self, words: &Words, answer: &mut dyn FnMut(usize, &[&str])) -> Result<()>;

    /// The system, if it can also be driven one letter at a time.
    fn steps(&mut self) -> Option<&mut dyn Steps> {
        None
    }

    /// How many words [`run`](Self::run) works on at once.
    fn workers(&self) -> usize {
        1
    }
}

/// A system that is driven one letter at a time, so that a letter can depend on the outputs so far.
pub trait Steps {
    /// Goes back to the initial state. A Moore machine returns that state's output.
    fn reset(&mut self) -> Result<Option<String>>;

    /// Reads one letter, and returns the output.
    fn step(&mut self, letter: Letter) -> Result<String>;
}
