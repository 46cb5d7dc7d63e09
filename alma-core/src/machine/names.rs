//! The names of outputs.
//!
//! A system's output is any text. Its *name* is not empty and has no white space, so that a line can
//! hold many. Each text has one name, and each name stands for one text.

use crate::words::{character_of_letter, letter_of_character};

/// What follows the `%` in the escape of a `%`.
const CODE_OF_PERCENT: &str = "25";

/// The name of an output. A character that no letter can hold becomes `%XX`, as in letters, and the
/// empty text becomes `%`. A `%` becomes `%25` only where it would be taken for one of these.
///
/// ```
/// use alma_core::machine::{output_name, output_text};
///
/// let texts = ["ok", "50%", "not found", "", "%", "a%20b"];
/// let names = ["ok", "50%", "not%20found", "%", "%25", "a%2520b"];
/// assert_eq!(texts.map(output_name), names);
/// assert_eq!(names.map(output_text), texts);
/// ```
pub fn output_name(raw: &str) -> String {
    if raw.is_empty() {
        return "%".into();
    }
    let mut name = String::with_capacity(raw.len());
    for (at, character) in raw.char_indices() {
        if character == '%' && reads_as_escape(raw, at) {
            name.push('%');
            name.push_str(CODE_OF_PERCENT);
        } else if character.is_ascii_graphic() {
            name.push(character);
        } else {
            name.push_str(&letter_of_character(character));
        }
    }
    name
}

/// The inverse of [`output_name`].
pub fn output_text(name: &str) -> String {
    if name == "%" {
        return String::new();
    }
    let mut text = String::with_capacity(name.len());
    let mut at = 0;
    while let Some(character) = name[at..].chars().next() {
        let (meaning, length) = if character == '%' && reads_as_escape(name, at) {
            let escaped = escaped_character(&name[at + 1..]);
            escaped.unwrap_or(('%', 1 + CODE_OF_PERCENT.len()))
        } else {
            (character, character.len_utf8())
        };
        text.push(meaning);
        at += length;
    }
    text
}

/// Whether `name` is the name of some output.
pub(super) fn is_output_name(name: &str) -> bool {
    output_name(&output_text(name)) == name
}

/// Whether the `%` at this place starts an escape: of a character, of the empty text, or of the `%`
/// of another escape.
fn reads_as_escape(text: &str, at: usize) -> bool {
    let rest = text[at + 1..].trim_start_matches(CODE_OF_PERCENT);
    (at == 0 && rest.is_empty()) || escaped_character(rest).is_some()
}

/// The character whose escape goes on with `rest` after its first `%`, and that escape's length.
fn escaped_character(rest: &str) -> Option<(char, usize)> {
    (1..=size_of::<char>()).find_map(|bytes| {
        let length = bytes * "%XX".len();
        let character = character_of_letter(&format!("%{}", rest.get(..length - 1)?))?;
        Some((character, length))
    })
}
