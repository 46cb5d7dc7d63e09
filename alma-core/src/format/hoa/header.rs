//! Everything before `--BODY--`.

use rustc_hash::FxHashSet;

use super::acceptance::{Condition, Marks};
use super::formula::Meaning;
use super::tokens::{Token, Tokens};
use crate::Result;
use crate::limits::{MAX_FILE_STATES, MAX_GROUPED_PROPOSITIONS, MAX_LETTERS};
use crate::m2ma::Evidence;
use crate::scanner::unescaped;

/// Items of our own, which other readers skip since they are in lower case.
pub const NAMED_LETTERS: (&str, &str) = ("alma-letters", "named");
pub const FINITE_WORDS: (&str, &str) = ("alma-words", "finite");
/// This is written if `$` is an ordinary letter, since under [`FINITE_WORDS`] a named `$` makes the words lassos.
pub const ORDINARY_DOLLAR: (&str, &str) = ("alma-words", "finite-with-dollar");
pub const EVIDENCE: &str = "alma-evidence";

pub struct Header<'a> {
    pub states: Option<usize>,
    pub initial: Vec<u32>,
    pub propositions: Vec<String>,
    /// Where each alias stands.
    pub aliases: Vec<Tokens<'a>>,
    pub marks: Marks,
    pub condition: Condition,
    pub notes: Notes,
}

/// What our own items say.
#[derive(Clone, Copy, Default)]
pub struct Notes {
    pub has_named_letters: bool,
    pub has_finite_words: bool,
    /// Whether a named letter `$` is that of lassos: the file is the DFA of a model of infinite words.
    pub dollar_separates: bool,
    pub evidence: Evidence,
}

pub fn read<'a>(tokens: &mut Tokens<'a>) -> Result<Header<'a>> {
    read_version(tokens)?;
    let (mut states, mut acceptance, mut notes) = (None, None, Notes::default());
    // Items come in any order, so those that depend on others are only noted at first.
    let (mut starts, mut aliases, mut at_propositions) = (Vec::new(), Vec::new(), None);
    let mut seen = FxHashSet::default();
    while let Token::Header(item) = tokens.peek() {
        if ["States", "AP", "Acceptance"].contains(&item) && !seen.insert(item) {
            return Err(tokens.error(format!("`{item}:` is given twice")));
        }
        let at_item = tokens.clone();
        tokens.advance()?;
        match (item, tokens.peek()) {
            ("States", _) => states = Some(tokens.number("the number of states", MAX_FILE_STATES + 1)?),
            ("Acceptance", _) => {
                let mut marks = Marks::new(tokens.number("the number of acceptance sets", 1 << 31)?);
                acceptance = Some((marks.read(tokens)?, marks));
            }
            ("State" | "HOA", _) => return Err(at_item.unexpected("--BODY--")),
            ("Start", _) => starts.push(tokens.clone()),
            ("Alias", _) => aliases.push(tokens.clone()),
            ("AP", _) => at_propositions = Some(tokens.clone()),
            // By the specification, only items in lower case can be ignored safely.
            _ if item.starts_with(char::is_uppercase) => {
                let ignored =
                    format!("the unknown item `{item}:` is ignored, though it may change the language");
                log::warn!("{}", at_item.error(ignored));
            }
            (EVIDENCE, Token::Identifier(name)) => notes.evidence = Evidence::named(Some(name)),
            (_, Token::Identifier(value)) => {
                notes.has_named_letters |= (item, value) == NAMED_LETTERS;
                notes.has_finite_words |= [FINITE_WORDS, ORDINARY_DOLLAR].contains(&(item, value));
                notes.dollar_separates |= (item, value) == FINITE_WORDS;
            }
            _ => {}
        }
        while !["States", "Acceptance"].contains(&item) && !tokens.ends_item() {
            tokens.advance()?;
        }
    }
    if tokens.peek() != Token::Body {
        return Err(tokens.unexpected("a header item or --BODY--"));
    }
    let most = if notes.has_named_letters { MAX_LETTERS + 1 } else { MAX_GROUPED_PROPOSITIONS };
    let propositions = at_propositions.map(|mut tokens| read_propositions(&mut tokens, most));
    let propositions = propositions.transpose()?.unwrap_or_default();
    let initial = starts.iter_mut().map(|tokens| read_start(tokens, states)).collect::<Result<_>>()?;
    let (condition, marks) = acceptance.ok_or_else(|| tokens.error("the header lacks `Acceptance:`"))?;
    Ok(Header { states, initial, propositions, aliases, marks, condition, notes })
}

/// The specification has a reader of `v1` read every `v1.x`.
pub fn read_version(tokens: &mut Tokens) -> Result<()> {
    if !tokens.skip(Token::Header("HOA"))? {
        return Err(tokens.unexpected("`HOA: v1`"));
    }
    match tokens.peek() {
        Token::Identifier(version) if version.split('.').next() == Some("v1") => tokens.advance(),
        _ => Err(tokens.unexpected("the version `v1` or `v1.1`")),
    }
}

fn read_start(tokens: &mut Tokens, states: Option<usize>) -> Result<u32> {
    let state = tokens.number("a state's number", states.unwrap_or(MAX_FILE_STATES))?;
    match tokens.peek() {
        Token::Symbol('&') => Err(tokens.alternation()),
        _ if tokens.ends_item() => Ok(state as u32),
        _ => Err(tokens.unexpected("one state for each `Start:`")),
    }
}

fn read_propositions(tokens: &mut Tokens, most: usize) -> Result<Vec<String>> {
    let at_count = tokens.clone();
    if matches!(tokens.peek(), Token::Number(count) if count > most) {
        return Err(tokens.error(format!("too many propositions: the limit is {most}")));
    }
    let count = tokens.number("the number of propositions", usize::MAX)?;
    let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
    while let Token::Quoted(quoted) = tokens.peek()
        && names.len() <= count
    {
        tokens.text.check_decoded(tokens.offset(), quoted)?;
        let name = unescaped(quoted);
        if !seen.insert(name.clone()) {
            return Err(tokens.error(format!("the proposition {name:?} is repeated")));
        }
        names.push(name);
        tokens.advance()?;
    }
    if names.len() != count || !tokens.ends_item() {
        return Err(
            at_count.error(format!("expected exactly {count} names of propositions, each in double quotes"))
        );
    }
    Ok(names)
}
