//! Reading aliases and labels, within bounds on time and memory.

use rustc_hash::FxHashMap;

use super::algebra::Algebra;
use super::formula::Meaning;
use super::tokens::{Token, Tokens};
use crate::words::Labelling;
use crate::{Error, Result};

/// The most memory for the sets that aliases and labels stand for.
const MAX_BYTES: usize = 200_000_000;
/// The bytes of sets that operations may go through: a fixed amount, and more for a longer file.
const WORK: usize = 200_000_000;
const WORK_PER_BYTE: usize = 1_000;

/// The labels of one automaton, numbered.
pub struct Labels<'a, A: Algebra> {
    algebra: A,
    propositions: usize,
    aliases: FxHashMap<&'a str, A::Set>,
    sets: Vec<A::Set>,
    /// Files repeat few labels many times, so each text is parsed once.
    by_text: FxHashMap<&'a str, u32>,
    implicit: Vec<u32>,
    bytes: usize,
    work_left: usize,
}

impl<'a, A: Algebra> Labels<'a, A> {
    pub fn new(algebra: A, propositions: usize, text_length: usize) -> Self {
        let (aliases, sets, by_text, implicit) = Default::default();
        let work_left = WORK.saturating_add(WORK_PER_BYTE.saturating_mul(text_length));
        Self { algebra, propositions, aliases, sets, by_text, implicit, bytes: 0, work_left }
    }

    /// Reads what follows `Alias:`.
    pub fn read_alias(&mut self, tokens: &mut Tokens<'a>) -> Result<()> {
        let Token::Alias(name) = tokens.peek() else {
            return Err(tokens.unexpected("an alias such as `@a`"));
        };
        if self.aliases.contains_key(name) {
            return Err(tokens.error(format!("the alias {name} is defined twice")));
        }
        tokens.advance()?;
        let set = self.read(tokens)?;
        tokens.locate(self.make_room(&set))?;
        self.aliases.insert(name, set);
        if tokens.ends_item() { Ok(()) } else { Err(tokens.unexpected("the end of the alias")) }
    }

    /// Reads a label in brackets, if one comes next.
    pub fn read_label(&mut self, tokens: &mut Tokens<'a>) -> Result<Option<u32>> {
        if tokens.peek() != Token::Symbol('[') {
            return Ok(None);
        }
        let (text, start) = (tokens.up_to_bracket(), tokens.offset());
        if let Some(&number) = self.by_text.get(text) {
            return tokens.skip_bytes(text.len()).map(|()| Some(number));
        }
        tokens.advance()?;
        let set = self.read(tokens)?;
        let number = tokens.locate(self.add(set))?;
        // The first `]` may have been in a comment.
        if tokens.offset() + 1 == start + text.len() {
            self.by_text.insert(text, number);
        }
        tokens.expect_symbol(']').map(|()| Some(number))
    }

    /// The label of a state's transition number `valuation`, where none is written. They come in order.
    pub fn implicit(&mut self, valuation: usize) -> Result<u32> {
        if valuation == self.implicit.len() {
            let literal =
                |index: usize| match (valuation.checked_shr(index as u32), self.algebra.proposition(index)) {
                    (Some(shifted), holds) if shifted & 1 == 1 => holds,
                    (_, holds) => self.algebra.not(&holds),
                };
            let set = self.all((0..self.propositions).map(literal).collect())?;
            let number = self.add(set)?;
            self.implicit.push(number);
        }
        Ok(self.implicit[valuation])
    }

    pub fn labelling(&self) -> Result<Labelling> {
        self.algebra.labelling(&self.sets)
    }

    /// Replaces the labels by a union of each list of them.
    pub fn merge(&mut self, lists: &[Vec<u32>]) -> Result<()> {
        let earlier = std::mem::take(&mut self.sets);
        lists.iter().try_for_each(|list| {
            let union = self.any(list.iter().map(|&label| earlier[label as usize].clone()).collect())?;
            self.add(union).map(drop)
        })
    }

    fn add(&mut self, set: A::Set) -> Result<u32> {
        self.make_room(&set)?;
        self.sets.push(set);
        Ok(self.sets.len() as u32 - 1)
    }

    fn make_room(&mut self, set: &A::Set) -> Result<()> {
        self.bytes += self.algebra.bytes(set);
        if self.bytes > MAX_BYTES {
            return Err(Error::Limit(format!("the labels need more than {} MB", MAX_BYTES / 1_000_000)));
        }
        Ok(())
    }

    fn charged(&mut self, set: A::Set) -> Result<A::Set> {
        let too_slow = || Error::Limit("the labels are too intricate to work out in good time".into());
        self.work_left = self.work_left.checked_sub(self.algebra.bytes(&set)).ok_or_else(too_slow)?;
        Ok(set)
    }

    /// Joins halves, since adding to a growing set one by one takes quadratic time.
    fn joined(&mut self, sets: &[A::Set], is_conjunction: bool) -> Result<A::Set> {
        let (left, right) = match sets {
            [] => return Ok(self.algebra.constant(is_conjunction)),
            [only] => return Ok(only.clone()),
            _ => sets.split_at(sets.len() / 2),
        };
        let (left, right) = (self.joined(left, is_conjunction)?, self.joined(right, is_conjunction)?);
        let join = if is_conjunction { A::and } else { A::or };
        self.charged(join(&self.algebra, &left, &right)?)
    }
}

impl<A: Algebra> Meaning for Labels<'_, A> {
    type Value = A::Set;

    fn atom(&mut self, tokens: &mut Tokens) -> Result<A::Set> {
        let Token::Alias(name) = tokens.peek() else {
            let index = tokens.number("a proposition's number", self.propositions)?;
            return self.charged(self.algebra.proposition(index));
        };
        let set =
            self.aliases.get(name).ok_or_else(|| tokens.error(format!("the alias {name} is not defined")))?;
        let set = self.charged(set.clone())?;
        tokens.advance().map(|()| set)
    }

    fn not(&mut self, set: A::Set) -> Result<A::Set> {
        self.charged(self.algebra.not(&set))
    }

    fn all(&mut self, sets: Vec<A::Set>) -> Result<A::Set> {
        self.joined(&sets, true)
    }

    fn any(&mut self, sets: Vec<A::Set>) -> Result<A::Set> {
        self.joined(&sets, false)
    }
}
