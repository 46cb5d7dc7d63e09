//! Files that hold one regular expression.

use std::collections::BTreeSet;

use super::text::Text;
use crate::regex::Regex;
use crate::words::{Alphabet, letter_of_character};
use crate::{Error, Limits, M2ma, Result};

/// Reads the pattern as the minimal model of the words over `alphabet` that match it.
pub fn read(text: &Text, alphabet: &Alphabet, limits: &Limits) -> Result<M2ma> {
    parse(text, Some(alphabet))?.to_m2ma(alphabet, limits).map_err(|error| match error {
        Error::Invalid(cause) => text.error(cause),
        Error::Limit(cause) => Error::Limit(format!("{}: {cause}", text.name())),
        other => other,
    })
}

/// The alphabet of all the characters that some patterns name. Fails if one has a class like `.` or `\d`,
/// which says nothing about the letters that are meant.
pub fn named_letters(texts: &[&Text]) -> Result<Alphabet> {
    const REMEDY: &str = "give the letters with --alphabet, such as `--alphabet abc`";
    let mut characters = BTreeSet::new();
    for text in texts {
        let too_wide =
            || text.error(format!(r"a class such as `.`, `\d` or `[^a]` needs an alphabet; {REMEDY}"));
        characters.extend(parse(text, None)?.characters().ok_or_else(too_wide)?);
    }
    if let (Some(text), None) = (texts.first(), characters.first()) {
        return Err(text.error(format!("the regular expression names no letter; {REMEDY}")));
    }
    let alphabet = Alphabet::finite(characters.into_iter().map(letter_of_character))?;
    log::warn!(target: "note", "the letters are those that the regular expression names: {}", alphabet.summary());
    Ok(alphabet)
}

/// Whether a file has the shape of a pattern, be that right or wrong, and not that of a model in JSON.
pub fn may_be_pattern(text: &Text) -> bool {
    let content = text.content().trim();
    is_verbose(content) || !(content.contains('\n') || content.starts_with('{'))
}

/// The pattern is the one line that is not blank, or all lines if it starts with the flag `(?x)`.
fn parse(text: &Text, alphabet: Option<&Alphabet>) -> Result<Regex> {
    let content = text.content();
    let mut offset = 0;
    let mut lines = Vec::new();
    for line in content.split('\n') {
        if !line.trim().is_empty() {
            text.check_decoded(offset, line)?;
            lines.push((offset, line));
        }
        offset += line.len() + 1;
    }
    let (start, pattern) = match lines[..] {
        [] => return Err(text.error("the file is empty; the pattern of the empty word is `()`")),
        [(start, first), ..] if is_verbose(first) => {
            (start + first.len() - first.trim_start().len(), content[start..].trim_start())
        }
        [(start, line)] => (start, without_margins(text, start, line, alphabet)?),
        [_, (second, _), ..] => {
            let message =
                "a regular expression is one line, without comments; start it with `(?x)` to have several";
            return Err(text.error_at(second, message));
        }
    };
    Regex::parse(pattern).map_err(|error| text.error_at(start + error.offset, error.to_string()))
}

fn is_verbose(line: &str) -> bool {
    let flags = line.trim_start().strip_prefix("(?").and_then(|rest| rest.split_once(')'));
    flags
        .is_some_and(|(flags, _)| flags.contains('x') && flags.chars().all(|flag| flag.is_ascii_alphabetic()))
}

/// Spaces round a pattern are dropped where they cannot be letters. Elsewhere nobody can see if they are meant.
fn without_margins<'a>(
    text: &Text,
    start: usize,
    line: &'a str,
    alphabet: Option<&Alphabet>,
) -> Result<&'a str> {
    let mut end = line.trim_end().len();
    let backslashes = line[..end].chars().rev().take_while(|&character| character == '\\').count();
    if backslashes % 2 == 1 {
        end += line[end..].chars().next().map_or(0, char::len_utf8);
    }
    let begin = line.len() - line.trim_start().len();
    let may_be_letter = |space| alphabet.is_none_or(|all| all.letter(&letter_of_character(space)).is_some());
    if line[..begin].chars().chain(line[end..].chars()).any(may_be_letter) {
        let message =
            "the line starts or ends with white space, which may be a letter; remove it, or write `[ ]`";
        return Err(text.error_at(start, message));
    }
    Ok(&line[begin..end])
}
