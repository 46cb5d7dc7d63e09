//! What the store needs of an answer, and of whoever gives it.

use alma_core::Result;
use alma_core::words::Words;

/// A yes or a no, or a trace.
pub trait Answer: Clone {
    /// The outputs, with one space between them. A no is the output `0`, and a yes the output `1`.
    fn text(&self) -> &str;

    fn from_text(text: &str) -> Self;

    /// Whether both can be true of one word. Traces are compared from their ends, since a Moore machine
    /// may leave out the outputs of a word's prefixes.
    fn agrees_with(&self, other: &Self) -> bool {
        self.text().rsplit(' ').zip(other.text().rsplit(' ')).all(|(one, other)| one == other)
    }
}

impl Answer for bool {
    fn text(&self) -> &str {
        if *self { "1" } else { "0" }
    }

    fn from_text(text: &str) -> Self {
        text == "1"
    }
}

/// A system's outputs for one word, with one space between them. The last is that of the whole word.
pub type Trace = String;

impl Answer for Trace {
    fn text(&self) -> &str {
        self
    }

    fn from_text(text: &str) -> Self {
        text.into()
    }
}

/// How often the oracle has given an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heard {
    /// Only in an earlier run, as the cache file says.
    InFile,
    Once,
    /// At least twice, and at least once in this run. Asking again would add nothing.
    Twice,
}

impl Heard {
    /// After the same answer has come once more, from the file or from the oracle.
    pub fn and(self, later: Self) -> Self {
        if later == Self::InFile { self } else { Self::Twice }
    }
}

/// Whether an earlier answer will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asking {
    First,
    /// Past the cache file, and past any cache of the oracle's own.
    Again,
}

/// Whatever answers words, in either way.
pub trait Oracle {
    type Answer: Answer;

    /// Calls `answer` with each word's index and answer: in any order, and as soon as it is known.
    fn ask(&mut self, words: &Words, asking: Asking, answer: impl FnMut(usize, Self::Answer)) -> Result<()>;
}
