//! The Java tool's "arbitrary" files, which name a membership function in place of an automaton.

use super::items::{TestHints, read_alphabet, read_hints};
use crate::Result;
use crate::format::text::Text;
use crate::words::Alphabet;

/// An "arbitrary" file: settings for a membership function that it only names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Arbitrary {
    /// The function's name.
    pub function: String,
    /// The number of the line that it stands on.
    pub function_line: usize,
    /// The test settings.
    pub hints: TestHints,
    /// The alphabet.
    pub alphabet: Alphabet,
}

/// Reads an "arbitrary" file.
pub fn read_arbitrary(text: &Text) -> Result<Arbitrary> {
    let mut lines = text.lines();
    let line = lines.expect("the name of a function")?;
    let (function, function_line) = (line.names()?.into(), line.number);
    let hints = read_hints(&mut lines)?;
    let (alphabet, _) = read_alphabet(&mut lines)?;
    lines.finish("the alphabet")?;
    Ok(Arbitrary { function, function_line, hints, alphabet })
}
