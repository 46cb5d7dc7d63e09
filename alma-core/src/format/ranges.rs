//! Ranges of letters, such as `a-z`, `[0-9_]` and `[10-20]`.

use std::ops::RangeInclusive;

use super::names::Letters;
use crate::Result;
use crate::words::{Letter, letter_of_character};

/// Letters that follow each other.
#[derive(Clone)]
pub enum Range {
    /// Code points. Those that are no characters are left out.
    Characters(RangeInclusive<u32>),
    Numbers(RangeInclusive<u64>),
}

impl Range {
    fn of_characters(first: char, last: char) -> Self {
        Self::Characters(first.into()..=last.into())
    }

    /// Appends the range's letters. The limit on an alphabet's size ends a range that is too long.
    pub fn append_to(&self, found: &mut Vec<Letter>, letters: &mut Letters) -> Result<()> {
        match self.clone() {
            Self::Characters(codes) => {
                for character in codes.filter_map(char::from_u32) {
                    found.push(letters.number(&letter_of_character(character))?);
                }
            }
            Self::Numbers(numbers) => {
                for number in numbers {
                    found.push(letters.number(&number.to_string())?);
                }
            }
        }
        Ok(())
    }

    /// Whether the ends are two digits, two small letters or two capitals.
    pub fn has_ends_of_one_kind(&self) -> bool {
        let Self::Characters(codes) = self else { return false };
        let kinds = ['0'..='9', 'a'..='z', 'A'..='Z'];
        let ends = [*codes.start(), *codes.end()].map(char::from_u32);
        kinds.iter().any(|kind| ends.iter().all(|end| end.is_some_and(|end| kind.contains(&end))))
    }
}

/// The code point that `text` starts with, and what follows it. dk.brics writes a space as `\u0020`, and
/// Lucene as `\U00000020`.
fn first_character(text: &str) -> Option<(u32, &str)> {
    for (prefix, length) in [("\\u", 4), ("\\U", 8), ("\\x", 2)] {
        if let Some((digits, rest)) = text.strip_prefix(prefix).and_then(|rest| rest.split_at_checked(length))
            && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
        {
            let code = u32::from_str_radix(digits, 16).ok().filter(|&code| code <= char::MAX.into())?;
            return Some((code, rest));
        }
    }
    let mut characters = text.chars();
    Some((characters.next()?.into(), characters.as_str()))
}

/// A single character that is written by its code, as in `\u0020`.
pub fn escaped_character(text: &str) -> Option<Range> {
    let (code, rest) = first_character(text)?;
    (rest.is_empty() && text.len() > 1 && text.starts_with('\\')).then_some(Range::Characters(code..=code))
}

/// The ends of `a-z`, `a..z` or `'a'-'z'`, in whatever order they are.
pub fn character_ends(text: &str) -> Option<(u32, u32)> {
    fn end(text: &str) -> Option<(u32, &str)> {
        let quoted = text.strip_prefix('\'').and_then(first_character);
        let quoted = quoted.and_then(|(code, rest)| Some((code, rest.strip_prefix('\'')?)));
        quoted.or_else(|| first_character(text))
    }
    let (first, rest) = end(text)?;
    let (last, rest) = end(after_dash(rest)?)?;
    rest.is_empty().then_some((first, last))
}

/// `10-20` or `10..20`. Neither end has a leading zero.
pub fn numbers(text: &str) -> Option<Range> {
    let number = |digits: &str| digits.parse().ok().filter(|number: &u64| number.to_string() == digits);
    let (first, rest) = text.split_at(text.find(|character: char| !character.is_ascii_digit())?);
    let first = number(first)?;
    let last = number(after_dash(rest)?)?;
    (first < last).then_some(Range::Numbers(first..=last))
}

fn after_dash(text: &str) -> Option<&str> {
    let dashes = ["...", "..", "…", "-", "–"];
    dashes.iter().find_map(|dash| text.trim_start().strip_prefix(dash)).map(str::trim_start)
}

/// `\d`, `\s` and `\w`, in ASCII.
pub fn named_class(text: &str) -> Option<Vec<Range>> {
    let ends: &[(char, char)] = match text {
        "\\d" => &[('0', '9')],
        "\\s" => &[('\t', '\r'), (' ', ' ')],
        "\\w" => &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')],
        _ => return None,
    };
    Some(ends.iter().map(|&(first, last)| Range::of_characters(first, last)).collect())
}

/// What stands between the brackets of a regular expression's character class, such as `a-z_`.
pub fn character_class(mut text: &str) -> Option<Vec<Range>> {
    fn member(text: &str) -> Option<(u32, &str)> {
        match first_character(text)? {
            (_, rest) if text.starts_with('\\') && rest.len() + 1 == text.len() => {
                first_character(rest).filter(|_| rest.starts_with(|next: char| next.is_ascii_punctuation()))
            }
            _ if text.starts_with(['[', ']']) => None,
            plain => Some(plain),
        }
    }
    let mut ranges = Vec::new();
    while !text.is_empty() {
        if let Some(named) = text.get(..2).and_then(named_class) {
            ranges.extend(named);
            text = &text[2..];
            continue;
        }
        let (first, rest) = member(text)?;
        let (last, rest) = match rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            Some(after) => member(after).filter(|&(last, _)| first < last)?,
            None => (first, rest),
        };
        ranges.push(Range::Characters(first..=last));
        text = rest;
    }
    (!ranges.is_empty()).then_some(ranges)
}
