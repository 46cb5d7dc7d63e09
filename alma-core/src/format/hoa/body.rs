//! The states and their transitions, as the file has them.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::acceptance::Condition;
use super::algebra::{Algebra, NamedLetters};
use super::header::{self, Header, Notes};
use super::labels::Labels;
use super::stream::Span;
use super::tokens::{Token, Tokens};
use crate::format::text::Text;
use crate::limits::{MAX_FILE_STATES, MAX_TRANSITIONS};
use crate::words::{Alphabet, Labelling, Propositions};
use crate::{Error, Result};

pub struct Transition {
    pub source: u32,
    pub label: u32,
    pub target: u32,
    pub marks: u64,
}

/// An automaton before its acceptance is given a meaning.
pub struct Parsed<'a> {
    /// The automaton's first line, for errors about all of it.
    pub start: Tokens<'a>,
    pub notes: Notes,
    pub labelling: Labelling,
    pub initial: Vec<u32>,
    /// Sorted by source.
    pub transitions: Vec<Transition>,
    pub condition: Condition,
    pub marks_of_no_set: u64,
    /// For each state that is defined, its own marks and the offset of its definition.
    pub defined: FxHashMap<u32, (u64, usize)>,
}

pub fn check_size(count: usize, most: usize, what: &str) -> Result<()> {
    if count > most {
        Err(Error::Limit(format!("the automaton has more than {most} {what}")))
    } else {
        Ok(())
    }
}

pub fn read<'a>(text: &'a Text, span: &Span) -> Result<Parsed<'a>> {
    let start = Tokens::new(text, span)?;
    let mut tokens = start.clone();
    let header = header::read(&mut tokens)?;
    let (names, count, length) = (header.propositions.clone(), header.propositions.len(), span.bytes.len());
    if header.notes.has_named_letters {
        let alphabet =
            if header.notes.dollar_separates { Alphabet::new(names) } else { Alphabet::finite(names) };
        let letters = NamedLetters(start.locate(alphabet)?);
        Body::new(tokens, header, Labels::new(letters, count, length)).read(start)
    } else {
        Body::new(tokens, header, Labels::new(Propositions(names), count, length)).read(start)
    }
}

struct Body<'a, A: Algebra> {
    tokens: Tokens<'a>,
    header: Header<'a>,
    labels: Labels<'a, A>,
    transitions: Vec<Transition>,
    defined: FxHashMap<u32, (u64, usize)>,
}

impl<'a, A: Algebra> Body<'a, A> {
    fn new(tokens: Tokens<'a>, header: Header<'a>, labels: Labels<'a, A>) -> Self {
        Self { tokens, header, labels, transitions: Vec::new(), defined: FxHashMap::default() }
    }

    fn read(mut self, start: Tokens<'a>) -> Result<Parsed<'a>> {
        self.header.aliases.iter_mut().try_for_each(|tokens| self.labels.read_alias(tokens))?;
        self.tokens.advance()?;
        while self.tokens.skip(Token::Header("State"))? {
            self.read_state()?;
        }
        if self.tokens.peek() != Token::End {
            return Err(self.tokens.unexpected("a transition, `State:` or --END--"));
        }
        self.check_all_defined()?;
        self.transitions.sort_by_key(|transition| transition.source);
        let labelling = start.locate(match self.labels.labelling() {
            Err(Error::Limit(_)) => self.merge_parallel_transitions().and_then(|()| self.labels.labelling()),
            other => other,
        })?;
        let Self { header: Header { initial, marks, condition, notes, .. }, transitions, defined, .. } = self;
        let marks_of_no_set = marks.of_no_set();
        Ok(Parsed { start, notes, labelling, initial, transitions, condition, marks_of_no_set, defined })
    }

    /// If a line `State:` is lost, its transitions pass for those of the state before it.
    fn check_all_defined(&self) -> Result<()> {
        let declared = 0..self.header.states.unwrap_or(0) as u32;
        let targets = self.transitions.iter().map(|transition| transition.target);
        let mut named = self.header.initial.iter().copied().chain(targets).chain(declared);
        let Some(state) = named.find(|state| !self.defined.contains_key(state)) else { return Ok(()) };
        Err(self.tokens.error(format!(
            "the body lacks `State: {state}`; every state needs that line, even one without transitions"
        )))
    }

    /// `[0] 1 [1] 1` tells four groups of valuations apart, and `[0 | 1] 1` only two.
    fn merge_parallel_transitions(&mut self) -> Result<()> {
        let mut parallel = BTreeMap::<_, Vec<_>>::new();
        for Transition { source, label, target, marks } in self.transitions.drain(..) {
            parallel.entry((source, target, marks)).or_default().push(label);
        }
        let (mut lists, mut numbers) = (Vec::new(), FxHashMap::default());
        for ((source, target, marks), labels) in parallel {
            let label = *numbers.entry(labels).or_insert_with_key(|labels| {
                lists.push(labels.clone());
                lists.len() as u32 - 1
            });
            self.transitions.push(Transition { source, label, target, marks });
        }
        self.labels.merge(&lists)
    }

    fn read_state(&mut self) -> Result<()> {
        let state_label = self.labels.read_label(&mut self.tokens)?;
        let at_state = self.tokens.clone();
        let source = self.read_state_number()?;
        if let Token::Quoted(_) = self.tokens.peek() {
            self.tokens.advance()?;
        }
        let (state_sets, of_no_set) = (self.read_sets()?, self.header.marks.of_no_set());
        if self.defined.insert(source, (state_sets ^ of_no_set, at_state.offset())).is_some() {
            return Err(at_state.error(format!("state {source} is defined twice")));
        }
        let (mut count, mut implicit) = (0, 0);
        while matches!(self.tokens.peek(), Token::Number(_) | Token::Symbol('[')) {
            let label = match (state_label, self.labels.read_label(&mut self.tokens)?) {
                (Some(_), Some(_)) => {
                    return Err(self.tokens.error(format!(
                        "this transition has a label, and so has its state {source}; \
                         label either the state or its transitions, not both"
                    )));
                }
                (Some(label), None) | (None, Some(label)) => label,
                (None, None) => {
                    implicit += 1;
                    self.tokens.locate(self.labels.implicit(implicit - 1))?
                }
            };
            let target = self.read_state_number()?;
            if self.tokens.peek() == Token::Symbol('&') {
                return Err(self.tokens.alternation());
            }
            let marks = (state_sets | self.read_sets()?) ^ of_no_set;
            self.transitions.push(Transition { source, label, target, marks });
            self.tokens.locate(check_size(self.transitions.len(), MAX_TRANSITIONS, "transitions"))?;
            count += 1;
        }
        let valuations = 2u128.saturating_pow(self.header.propositions.len() as u32);
        if implicit > 0 && (implicit != count || count as u128 != valuations) {
            return Err(at_state.error(format!(
                "state {source} has {implicit} of {count} transitions without a label; \
                 expected none, or {valuations}, one for each valuation"
            )));
        }
        Ok(())
    }

    fn read_state_number(&mut self) -> Result<u32> {
        let bound = self.header.states.unwrap_or(MAX_FILE_STATES);
        self.tokens.number("a state's number", bound).map(|state| state as u32)
    }

    /// Reads sets in braces, if any come next, as the marks that they change.
    fn read_sets(&mut self) -> Result<u64> {
        let (mut changed, marks) = (0, &self.header.marks);
        if self.tokens.skip(Token::Symbol('{'))? {
            while !self.tokens.skip(Token::Symbol('}'))? {
                changed |= marks.of_set(self.tokens.number("an acceptance set's number", marks.sets)?);
            }
        }
        Ok(changed)
    }
}
