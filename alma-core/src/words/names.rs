//! What a letter may be called, and the `%XX` escape for what it may not.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::letter::Letter;
use crate::limits::MAX_LETTERS;
use crate::{Error, Result};

/// Byte-order marks, zero-width spaces and marks of direction, which reading a file drops.
pub const INVISIBLE: [char; 5] = ['\u{FEFF}', '\u{200B}', '\u{200E}', '\u{200F}', '\u{2060}'];

/// Whether a name with this character would not come back from a file as it is.
fn is_unfit(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || INVISIBLE.contains(&character)
        || character == char::REPLACEMENT_CHARACTER
}

/// Legal and distinct names.
#[derive(Debug)]
pub struct Names {
    pub in_order: Vec<String>,
    pub are_single_characters: bool,
    letters: FxHashMap<String, Letter>,
}

impl Names {
    pub fn new(names: impl Iterator<Item = String>) -> Result<Self> {
        let in_order: Vec<_> = names.take(MAX_LETTERS + 2).collect();
        if in_order.is_empty() {
            return Err(Error::Invalid("an alphabet needs at least one letter".into()));
        }
        if in_order.iter().filter(|name| *name != "$").count() > MAX_LETTERS {
            return Err(Error::Invalid(format!("an alphabet has at most {MAX_LETTERS} letters")));
        }
        let mut letters = FxHashMap::default();
        for (index, name) in in_order.iter().enumerate() {
            if name.is_empty() || name.contains(is_unfit) {
                return Err(Error::Invalid(format!(
                    "a letter is visible text without spaces, which {name:?} is not"
                )));
            }
            if name.starts_with("//") || name.ends_with("//") {
                return Err(Error::Invalid(format!(
                    "a letter cannot start or end with `//`, as `{name}` does; put a space before a comment"
                )));
            }
            if letters.insert(name.clone(), Letter(index as u32)).is_some() {
                return Err(Error::Invalid(format!("the letter `{name}` is repeated in the alphabet")));
            }
        }
        let are_single_characters = in_order.iter().all(|name| name.chars().count() == 1);
        Ok(Self { in_order, are_single_characters, letters })
    }

    pub fn letter(&self, name: &str) -> Option<Letter> {
        self.letters.get(name).copied()
    }

    /// The letter `b` for `!a&b&!c`, which is how HOA has it. All other letters must be denied,
    /// but for the `dollar` of lassos.
    pub fn only_true_in(&self, valuation: &str, dollar: Option<Letter>) -> Option<Letter> {
        let mut values = vec![None; self.in_order.len()];
        for literal in valuation.split('&') {
            let (name, holds) = read_literal(literal)?;
            if values[self.letter(&name)?.index()].replace(holds).is_some() {
                return None;
            }
        }
        let mut undenied = (0..)
            .map(Letter)
            .zip(values)
            .filter(|&(letter, value)| value != Some(false) && Some(letter) != dollar);
        let (letter, value) = undenied.next()?;
        (value.is_some() && undenied.next().is_none()).then_some(letter)
    }
}

/// The letter that stands for a character of text: itself, or `%20` for a space, `%0A` for a line
/// feed and so on for all that a letter cannot hold.
///
/// ```
/// use alma_core::words::{character_of_letter, letter_of_character};
///
/// assert_eq!(['a', '%', '\t'].map(letter_of_character), ["a", "%", "%09"]);
/// assert_eq!(["%", "%09", "%41", "ab"].map(character_of_letter), [Some('%'), Some('\t'), None, None]);
/// ```
pub fn letter_of_character(character: char) -> String {
    escaped(character.encode_utf8(&mut [0; 4]), |_| false)
}

/// The letter that stands for a text that is not empty: the text itself, with `%XX` for each character that a
/// letter cannot hold there.
///
/// ```
/// use alma_core::words::letter_of_text;
///
/// assert_eq!(["50%", "open door", "//"].map(letter_of_text), ["50%", "open%20door", "%2F/"]);
/// ```
pub fn letter_of_text(text: &str) -> String {
    let mut name = escaped(text, |_| false);
    // In a file, two slashes at either end would start a comment.
    if name.starts_with("//") {
        name.replace_range(..1, "%2F");
    }
    if name.ends_with("//") {
        name.replace_range(name.len() - 1.., "%2F");
    }
    name
}

/// The inverse of [`letter_of_character`]; `None` for a name that it never gives.
pub fn character_of_letter(name: &str) -> Option<char> {
    let character = name.parse().ok().or_else(|| unescaped(name)?.parse().ok())?;
    (letter_of_character(character) == name).then_some(character)
}

/// Writes as `%XX` the bytes of each character that no letter can hold, or that `is_special`.
fn escaped(text: &str, is_special: impl Fn(char) -> bool) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if is_unfit(character) || is_special(character) {
            for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                let _ = write!(escaped, "%{byte:02X}");
            }
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Undoes every `%XX`; `None` if a `%` starts none.
fn unescaped(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(code, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

/// A proposition as it stands in the name of a valuation.
pub fn proposition_in_name(name: &str) -> String {
    if name.is_empty() { "%".into() } else { escaped(name, |character| "&!%$/".contains(character)) }
}

/// The proposition of `a` or `!a`, and whether it holds.
pub fn read_literal(literal: &str) -> Option<(String, bool)> {
    let written = literal.strip_prefix('!').unwrap_or(literal);
    let name = if written == "%" { String::new() } else { unescaped(written)? };
    (proposition_in_name(&name) == written).then_some((name, written == literal))
}
