//! Letters as Python sees them: a space is a space, though files name it `%20`.

use alma_core::words::{Alphabet, Letter, Word, character_of_letter, letter_of_character, letter_of_text};
use alma_core::{Error, Result};
use pyo3::prelude::*;

/// A word as text, or letter by letter.
#[derive(FromPyObject)]
pub enum Spelling {
    Text(String),
    Letters(Vec<String>),
}

/// The name that files and messages have for a letter.
#[pyfunction]
pub fn letter_name(letter: &str) -> String {
    letter_of_text(letter)
}

/// The alphabet of finite words over these letters.
pub fn alphabet_of(letters: &[String]) -> Result<Alphabet> {
    Alphabet::finite(letters.iter().map(|letter| letter_name(letter)))
}

pub fn shown(name: &str) -> String {
    character_of_letter(name).map_or_else(|| name.into(), String::from)
}

pub fn shown_word(alphabet: &Alphabet, word: &[Letter]) -> Vec<String> {
    word.iter().map(|&letter| shown(&alphabet.spell(&[letter]))).collect()
}

impl Spelling {
    pub fn read(&self, alphabet: &Alphabet) -> Result<Word> {
        match self {
            Self::Letters(letters) => letters.iter().map(|letter| find(letter, alphabet)).collect(),
            Self::Text(text) if is_of_characters(alphabet) => {
                let is_meant = |character: &char| {
                    !character.is_whitespace() || alphabet.letter(&letter_of_character(*character)).is_some()
                };
                text.chars()
                    .filter(is_meant)
                    .map(|character| find(character.encode_utf8(&mut [0; 4]), alphabet))
                    .collect()
            }
            Self::Text(text) => alphabet.parse(text),
        }
    }
}

fn is_of_characters(alphabet: &Alphabet) -> bool {
    alphabet.letters().all(|letter| character_of_letter(&alphabet.spell(&[letter])).is_some())
}

fn find(letter: &str, alphabet: &Alphabet) -> Result<Letter> {
    match alphabet.parse(&letter_name(letter))?[..] {
        [letter] => Ok(letter),
        _ => Err(Error::Invalid(format!("`{letter}` is not one letter of {}", alphabet.summary()))),
    }
}
