//! Measuring and wrapping text. The font is monospaced, so sizes are known without it.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The size of the font, the width of a character in it, and the height of a line.
pub const FONT: f64 = 13.0;
pub const CHARACTER: f64 = 0.605 * FONT;
pub const LINE: f64 = 15.0;

pub fn columns(text: &str) -> usize {
    text.width()
}

pub fn width(text: &str) -> f64 {
    columns(text) as f64 * CHARACTER
}

/// Lines of about `most` columns, broken between the words. Only a word of twice that length is cut.
pub fn wrapped(words: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in words {
        let word = word.as_ref();
        match lines.last_mut() {
            Some(line) if columns(line) + 1 + columns(word) <= most => line.extend([" ", word]),
            _ if columns(word) > 2 * most => lines.extend(cut(word, 2 * most)),
            _ => lines.push(word.into()),
        }
    }
    lines
}

/// Pieces of at most `most` columns, which end in punctuation where that is near.
pub fn cut(mut text: &str, most: usize) -> Vec<String> {
    let mut pieces = Vec::new();
    loop {
        let mut used = 0;
        let overflow = text.char_indices().find(|(at, character)| {
            used += character.width().unwrap_or(1);
            used > most && *at > 0
        });
        let Some((end, _)) = overflow else { break };
        let pause = text[..end].rfind(['_', '&', ',', '+', ')', '.']).filter(|&at| at >= end / 3);
        let (piece, rest) = text.split_at(pause.map_or(end, |at| at + 1));
        pieces.push(piece.into());
        text = rest;
    }
    pieces.push(text.into());
    pieces
}
