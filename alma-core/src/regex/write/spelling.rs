//! Characters and classes, in the spellings that Python and Rust share.
//!
//! `\d`, `\w`, `.` and `[^a]` are never written: they would match characters that are not letters.

use crate::words::letter_of_character;

/// The pattern that matches nothing.
pub const NOTHING: &str = r"[^\s\S]";

/// The shortest run that becomes a range: of digits or letters, of other characters, and of a mix. Few people
/// know what lies between two punctuation marks, so those ranges must save more.
const PLAIN_RANGE: usize = 3;
const OTHER_RANGE: usize = 5;
const MIXED_RANGE: usize = 32;

/// The pattern for any one of some characters.
pub fn one_of(mut characters: Vec<char>) -> String {
    if let [only] = characters[..] {
        return escaped(only, r"\.+*?()|[]{}^$");
    }
    characters.sort_unstable();
    let in_class = |character| escaped(character, r"\[]^-");
    let mut text = String::from("[");
    let mut has_hyphen = false;
    for run in characters.chunk_by(|&first, &second| u32::from(first) + 1 == u32::from(second)) {
        let belong_together = |first: &char, second: &char| {
            run.len() >= MIXED_RANGE || first.is_alphanumeric() == second.is_alphanumeric()
        };
        for piece in run.chunk_by(belong_together) {
            let shortest = if piece[0].is_alphanumeric() { PLAIN_RANGE } else { OTHER_RANGE };
            if piece.len() >= shortest {
                text += &format!("{}-{}", in_class(piece[0]), in_class(piece[piece.len() - 1]));
            } else {
                has_hyphen |= piece.contains(&'-');
                text.extend(
                    piece.iter().filter(|&&character| character != '-').map(|&character| in_class(character)),
                );
            }
        }
    }
    // At the end of a class, a hyphen needs no backslash.
    text + if has_hyphen { "-]" } else { "]" }
}

fn escaped(character: char, special: &str) -> String {
    let is_visible = character == ' ' || letter_of_character(character).chars().eq([character]);
    match (character, u32::from(character)) {
        _ if special.contains(character) => format!(r"\{character}"),
        _ if is_visible => character.into(),
        ('\t', _) => r"\t".into(),
        ('\n', _) => r"\n".into(),
        ('\r', _) => r"\r".into(),
        (_, code @ ..=0xFF) => format!(r"\x{code:02X}"),
        (_, code @ ..=0xFFFF) => format!(r"\u{code:04X}"),
        (_, code) => format!(r"\U{code:08X}"),
    }
}

/// A space at either end of a line is not seen, and is easily lost.
pub fn with_visible_ends(mut pattern: String) -> String {
    if pattern.starts_with(' ') {
        pattern.replace_range(..1, "[ ]");
    }
    if pattern.ends_with(' ') {
        pattern.replace_range(pattern.len() - 1.., "[ ]");
    }
    pattern
}
