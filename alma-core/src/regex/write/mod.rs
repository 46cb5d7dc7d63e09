//! From a model to a short regular expression.
//!
//! State elimination alone gives expressions that are right, and often hundreds of times too long: it spells
//! out each path, where a person names the parts of the language. So a search first takes the language
//! apart, into concatenations, unions and stars of simpler languages, and eliminates states only in those.
//! Equal parts get equal expressions, which lets the algebra of expressions fold them into `{m,n}`.

mod algebra;
mod decompositions;
mod effort;
mod elimination;
mod expression;
mod language;
mod search;
mod spelling;

use self::effort::Effort;
use self::expression::Expressions;
use self::language::Language;
use self::search::Search;
use super::characters;
use super::read::Regex;
use crate::{Dfa, Error, Limits, M2ma, Result};

/// The most characters of a regular expression that is written.
pub const MAX_REGEX_LENGTH: usize = 10_000;
/// The most states of a DFA that an expression is looked for in.
const MOST_STATES: usize = 10_000;

impl M2ma {
    /// A short regular expression of the language, which Python's `re.fullmatch` and Rust's `regex` read
    /// alike. It matches no text with a character outside the alphabet, and is read back and compared with
    /// the model before it is returned.
    ///
    /// Fails unless [the alphabet fits](crate::regex::check_alphabet), and at a limit if no expression of
    /// at most [`MAX_REGEX_LENGTH`] characters is found.
    pub fn to_regex(&self, limits: &Limits) -> Result<String> {
        regex_within(self, MAX_REGEX_LENGTH, limits)
    }
}

/// The same with a lower bound on the length, for which the search gives up sooner.
pub fn regex_within(model: &M2ma, most: usize, limits: &Limits) -> Result<String> {
    let letters = characters::of_alphabet(model.alphabet())?;
    let model = model.clone().minimized(limits)?.with_merged_classes();
    let (dfa, is_reversed) = dfa_in_either_direction(&model, limits)?;
    let members = model.classes().members().into_iter();
    let classes = members.map(|class| class.iter().map(|letter| letters[letter.index()]).collect()).collect();

    let mut search = Search::new(Expressions::new(classes), Effort::new(limits));
    let found = search.shortest(Language::of_dfa(&dfa), is_reversed, most);
    limits.check_stop()?;
    let pattern = found.filter(|pattern| pattern.chars().count() <= most).ok_or_else(|| {
        Error::Limit(format!(
            "no regular expression of at most {most} characters was found for this language; \
             `describe` and a picture may still show it"
        ))
    })?;
    check(&pattern, &model, limits)?;
    Ok(pattern)
}

/// The minimal DFA of the language, or else that of its reverse, which can be exponentially smaller.
fn dfa_in_either_direction(model: &M2ma, limits: &Limits) -> Result<(Dfa, bool)> {
    let modest = limits.with_at_most(MOST_STATES);
    let built = match Dfa::of(model, &modest) {
        Err(Error::Limit(_)) => Dfa::of(&model.reversed(), &modest).map(|(dfa, _)| (dfa, true)),
        forwards => forwards.map(|(dfa, _)| (dfa, false)),
    };
    built.map_err(|error| match error {
        Error::Limit(_) if limits.max_states >= MOST_STATES => Error::Limit(format!(
            "this language is too large for a regular expression: its DFA has more than {MOST_STATES} states, \
             and so has that of its reverse"
        )),
        other => other,
    })
}

/// Reads the pattern back, by a way that shares no code with the search.
fn check(pattern: &str, model: &M2ma, limits: &Limits) -> Result<()> {
    let bug =
        |cause| Error::Limit(format!("the regular expression failed its check, which is a bug: {cause}"));
    let regex = Regex::parse(pattern).map_err(|error| bug(error.to_string()))?;
    match regex.to_m2ma(model.alphabet(), limits)?.distinguishing_word(model, limits)? {
        Some(witness) => Err(bug(format!("it is wrong on {}", witness.alphabet.describe(&witness.word)))),
        None => Ok(()),
    }
}
