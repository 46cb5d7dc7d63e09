//! Everything before `--BODY--`.

use rustc_hash::FxHashSet;

use super::formula::{Acceptance, Conditions, Labels, Meaning};
use super::tokens::{Token, Tokens};
use crate::Result;
use crate::limits::{MAX_FILE_STATES, MAX_PROPOSITIONS};
use crate::words::{Alphabet, Propositions};

/// The most memory for the sets of valuations that aliases, or labels, stand for.
pub const LABEL_BYTES: usize = 200_000_000;
/// The most sets of a generalized Büchi condition, so that a transition's marks fit a word.
const MAX_REQUIRED_SETS: usize = 64;

pub struct Header<'a> {
    pub states: Option<usize>,
    pub initial: Vec<usize>,
    pub alphabet: Alphabet,
    pub labels: Labels<'a>,
    pub sets: usize,
    /// The sets to visit infinitely often, as in [`Acceptance::All`]; `None` if no run is accepting.
    pub required: Option<Vec<(usize, bool)>>,
}

pub fn alternation(tokens: &Tokens) -> crate::Error {
    tokens.refusal("alternation (a conjunction of states)", "--buchi")
}

pub fn read<'a>(tokens: &mut Tokens<'a>) -> Result<Header<'a>> {
    if !tokens.skip(Token::Header("HOA"))? {
        return Err(tokens.unexpected("`HOA: v1`"));
    }
    if !tokens.skip(Token::Identifier("v1"))? {
        return Err(tokens.unexpected("the version `v1`"));
    }
    let (mut states, mut propositions, mut acceptance, mut name) =
        (None, Propositions(Vec::new()), None, None);
    // Items come in any order, so those that depend on others are only noted at first.
    let (mut starts, mut aliases) = (Vec::new(), Vec::new());
    let mut seen = FxHashSet::default();
    while let Token::Header(item) = tokens.peek() {
        if ["States", "AP", "Acceptance"].contains(&item) && !seen.insert(item) {
            return Err(tokens.error(format!("`{item}:` is given twice")));
        }
        let at_item = tokens.clone();
        tokens.advance()?;
        match (item, tokens.peek()) {
            ("States", _) => states = Some(tokens.number("the number of states", MAX_FILE_STATES + 1)?),
            ("AP", _) => propositions = read_propositions(tokens)?,
            ("Acceptance", _) => {
                let sets = tokens.number("the number of acceptance sets", 1 << 31)?;
                acceptance = Some((sets, Conditions(sets).read(tokens)?, at_item));
            }
            ("State" | "HOA", _) => return Err(at_item.unexpected("--BODY--")),
            (other, first) => {
                match (other, first) {
                    ("Start", _) => starts.push(tokens.clone()),
                    ("Alias", _) => aliases.push(tokens.clone()),
                    ("acc-name", Token::Identifier(given)) => name = Some(given),
                    // By the specification, only items in lower case can be ignored safely.
                    _ if other.starts_with(char::is_uppercase) => {
                        log::warn!(
                            "{}",
                            at_item.error(format!(
                                "the unknown item `{other}:` is ignored, though it may change the language"
                            ))
                        );
                    }
                    _ => {}
                }
                while !ends_item(tokens) {
                    tokens.advance()?;
                }
            }
        }
    }
    if tokens.peek() != Token::Body {
        return Err(tokens.unexpected("a header item or --BODY--"));
    }
    let initial = starts.iter_mut().map(|tokens| read_start(tokens, states)).collect::<Result<_>>()?;
    let (sets, acceptance, at_acceptance) =
        acceptance.ok_or_else(|| tokens.error("the header lacks `Acceptance:`"))?;
    let required = match acceptance {
        Acceptance::Never => None,
        Acceptance::All(required) if required.len() <= MAX_REQUIRED_SETS => {
            Some(required.into_iter().collect())
        }
        Acceptance::All(_) => {
            return Err(at_acceptance
                .refusal(&format!("a condition of more than {MAX_REQUIRED_SETS} sets"), "--buchi"));
        }
        Acceptance::Other => {
            let feature =
                format!("{} acceptance, or any but generalized Büchi,", name.unwrap_or("this (Fin or `|`)"));
            return Err(at_acceptance.refusal(&feature, "--buchi"));
        }
    };
    let alphabet = crate::words::Labelling::new(propositions.clone(), &[])
        .map(|labelling| labelling.alphabet)
        .map_err(|error| tokens.error(error.to_string()))?;
    let mut labels = Labels::new(propositions.0.len());
    if aliases.len() * alphabet.size() / 8 > LABEL_BYTES {
        return Err(tokens.error("there are too many aliases for so many propositions"));
    }
    aliases.iter_mut().try_for_each(|tokens| read_alias(tokens, &mut labels))?;
    tokens.advance()?;
    Ok(Header { states, initial, alphabet, labels, sets, required })
}

fn ends_item(tokens: &Tokens) -> bool {
    matches!(tokens.peek(), Token::Header(_) | Token::Body | Token::End | Token::EndOfFile)
}

fn read_start(tokens: &mut Tokens, states: Option<usize>) -> Result<usize> {
    let state = tokens.number("a state's number", states.unwrap_or(MAX_FILE_STATES))?;
    match tokens.peek() {
        Token::Symbol('&') => Err(alternation(tokens)),
        _ if ends_item(tokens) => Ok(state),
        _ => Err(tokens.unexpected("one state for each `Start:`")),
    }
}

fn read_alias<'a>(tokens: &mut Tokens<'a>, labels: &mut Labels<'a>) -> Result<()> {
    let Token::Alias(name) = tokens.peek() else { return Err(tokens.unexpected("an alias such as `@a`")) };
    if labels.aliases.contains_key(name) {
        return Err(tokens.error(format!("the alias {name} is defined twice")));
    }
    tokens.advance()?;
    labels.aliases.insert(name, labels.read(tokens)?);
    if ends_item(tokens) { Ok(()) } else { Err(tokens.unexpected("the end of the alias")) }
}

fn read_propositions(tokens: &mut Tokens) -> Result<Propositions> {
    let at_count = tokens.clone();
    if matches!(tokens.peek(), Token::Number(count) if count > MAX_PROPOSITIONS) {
        return Err(tokens.error(format!(
            "too many propositions: the limit is {MAX_PROPOSITIONS}, since each valuation is a letter"
        )));
    }
    let count = tokens.number("the number of propositions", usize::MAX)?;
    let mut names = Vec::new();
    while let Token::Quoted(quoted) = tokens.peek()
        && names.len() <= count
    {
        tokens.text.check_decoded(tokens.offset(), quoted)?;
        let mut characters = quoted.chars();
        let unescaped = || {
            characters.next().and_then(|first| if first == '\\' { characters.next() } else { Some(first) })
        };
        let name: String = std::iter::from_fn(unescaped).collect();
        if names.contains(&name) {
            return Err(tokens.error(format!("the proposition {name:?} is repeated")));
        }
        names.push(name);
        tokens.advance()?;
    }
    if names.len() != count {
        return Err(
            at_count.error(format!("expected exactly {count} names of propositions, each in double quotes"))
        );
    }
    Ok(Propositions(names))
}
