//! Two inputs of which one or both are regular expressions.

use alma_core::format::{Automaton, Choice, Kind, Text, regex};
use alma_core::words::Alphabet;
use alma_core::{Error, Limits};
use alma_run::{Failure, Result};

pub fn is_named_as_regex(text: &Text) -> bool {
    Kind::of_name(text.name()) == Some(Kind::Regex)
}

/// A regular expression takes its letters from the other automaton, so that is read first.
pub fn pair(
    texts: &[Text; 2],
    choices: [Choice; 2],
    alphabet: Option<&Alphabet>,
    limits: &Limits,
) -> Result<[Automaton; 2]> {
    let first = unless_regex(&texts[0], choices[0], limits)?;
    let second = unless_regex(&texts[1], choices[1], limits)?;
    let alphabet = match (alphabet, &first, &second) {
        (_, Some(_), Some(_)) => {
            let message =
                "--from regex fits neither file, since both hold automata; name the pattern FILE.regex";
            return Err(Failure::usage(message));
        }
        (Some(given), ..) => given.clone(),
        (None, Some(other), None) | (None, None, Some(other)) => other.alphabet().clone(),
        (None, None, None) => regex::named_letters(&texts.each_ref())?,
    };
    let or_regex =
        |read: Option<Automaton>, text| read.map_or_else(|| Automaton::of_regex(text, &alphabet, limits), Ok);
    Ok([or_regex(first, &texts[0])?, or_regex(second, &texts[1])?])
}

/// The automaton of a file; `None` if it holds a pattern.
fn unless_regex(text: &Text, choice: Choice, limits: &Limits) -> Result<Option<Automaton>> {
    if is_named_as_regex(text) {
        return Ok(None);
    }
    if choice.kind != Some(Kind::Regex) {
        return Ok(Some(Automaton::read(text, choice, limits)?));
    }
    // Almost any line is a pattern, so `--from regex` is meant for a file that is nothing else.
    match Automaton::read(text, choice.with_kind(None), limits) {
        Err(Error::Input(_)) if regex::may_be_pattern(text) => Ok(None),
        read => Ok(Some(read?)),
    }
}
