//! Lists of words, one a line.

use super::text::{Text, data_of};
use crate::Result;
use crate::words::{Alphabet, Word, Words};

/// Reads a list. Blank lines mean nothing, so the empty word is written `ε`.
pub fn read(text: &Text, alphabet: &Alphabet) -> Result<Words> {
    text.lines().map(|line| line.locate(parse(line.text, alphabet))).collect()
}

/// Reads a line that a user typed, on which nothing at all is the empty word too. `None` if the
/// line is only a comment.
pub fn read_line(line: &str, alphabet: &Alphabet) -> Result<Option<Word>> {
    match data_of(line) {
        "" if !line.trim().is_empty() => Ok(None),
        data => parse(data, alphabet).map(Some),
    }
}

fn parse(data: &str, alphabet: &Alphabet) -> Result<Word> {
    if data == "ε" && alphabet.letter(data).is_none() { Ok(Word::new()) } else { alphabet.parse(data) }
}
