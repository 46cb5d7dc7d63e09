//! Assertions such as `^`, `$` and `\b`, which depend on the characters on either side of a place.

use regex_syntax::hir::{Look, LookSet};

/// What an assertion can tell about the character on one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Neighbour {
    /// The start or the end of the word.
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    OtherWord,
    Other,
}

impl Neighbour {
    /// Characters that the assertions of a pattern cannot tell apart are all `Other`.
    pub fn of(character: char, assertions: LookSet) -> Self {
        if assertions.remove(Look::Start).remove(Look::End).is_empty() {
            return Self::Other;
        }
        match character {
            '\n' => Self::LineFeed,
            '\r' => Self::CarriageReturn,
            _ if !regex_syntax::is_word_character(character) => Self::Other,
            _ if character.is_ascii() => Self::AsciiWord,
            _ => Self::OtherWord,
        }
    }
}

pub fn holds(assertion: Look, before: Neighbour, after: Neighbour) -> bool {
    use Neighbour::{AsciiWord, CarriageReturn, Edge, LineFeed, OtherWord};
    let is_unicode = LookSet::singleton(assertion).contains_word_unicode();
    let [word_before, word_after] =
        [before, after].map(|side| side == AsciiWord || (is_unicode && side == OtherWord));
    let splits_line_end = before == CarriageReturn && after == LineFeed;
    match assertion {
        Look::Start => before == Edge,
        Look::End => after == Edge,
        Look::StartLF => matches!(before, Edge | LineFeed),
        Look::EndLF => matches!(after, Edge | LineFeed),
        Look::StartCRLF => matches!(before, Edge | LineFeed | CarriageReturn) && !splits_line_end,
        Look::EndCRLF => matches!(after, Edge | LineFeed | CarriageReturn) && !splits_line_end,
        Look::WordAscii | Look::WordUnicode => word_before != word_after,
        Look::WordAsciiNegate | Look::WordUnicodeNegate => word_before == word_after,
        Look::WordStartAscii | Look::WordStartUnicode => !word_before && word_after,
        Look::WordEndAscii | Look::WordEndUnicode => word_before && !word_after,
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !word_before,
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !word_after,
    }
}
