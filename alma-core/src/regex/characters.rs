//! Letters as characters of text.

use crate::words::{Alphabet, character_of_letter};
use crate::{Error, Result};

/// Fails unless a regular expression can describe words over this alphabet: they must be finite, and each
/// letter must be one character.
pub fn check_alphabet(alphabet: &Alphabet) -> Result<()> {
    of_alphabet(alphabet).map(drop)
}

/// The character of each letter.
pub(super) fn of_alphabet(alphabet: &Alphabet) -> Result<Vec<char>> {
    if alphabet.dollar().is_some() {
        let message = "a regular expression describes finite words, but this automaton reads infinite ones";
        return Err(Error::Invalid(message.into()));
    }
    let character = |name: &String| {
        character_of_letter(name).ok_or_else(|| {
            Error::Invalid(format!(
                "a regular expression reads one character at a time, but the letter `{name}` has several"
            ))
        })
    };
    alphabet.names().iter().map(character).collect()
}
