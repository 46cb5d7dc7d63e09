//! Acceptance conditions.
//!
//! Each acceptance set that the condition mentions, or its complement, is a *mark*: one bit of a word.

use super::formula::Meaning;
use super::tokens::{Token, Tokens};
use crate::{Error, Result};

/// A condition on the marks that a run sees infinitely often. `All` and `Any` never hold a single
/// part or one of their own kind, and with no part they are true and false.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// One of these marks is seen.
    Inf(u64),
    /// None of these marks is seen.
    Fin(u64),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    pub const ALWAYS: Self = Self::All(Vec::new());
    pub const NEVER: Self = Self::Any(Vec::new());

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let (mut rest, mut avoided) = (Vec::new(), 0);
        for part in parts.into_iter().flat_map(Self::conjuncts) {
            match part {
                Self::Fin(marks) => avoided |= marks,
                _ if part == Self::NEVER => return part,
                _ => rest.push(part),
            }
        }
        rest.extend((avoided != 0).then_some(Self::Fin(avoided)));
        if rest.len() == 1 { rest.remove(0) } else { Self::All(rest) }
    }

    fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let (mut rest, mut wanted) = (Vec::new(), 0);
        for part in parts.into_iter().flat_map(Self::disjuncts) {
            match part {
                Self::Inf(marks) => wanted |= marks,
                _ if part == Self::ALWAYS => return part,
                _ => rest.push(part),
            }
        }
        rest.extend((wanted != 0).then_some(Self::Inf(wanted)));
        if rest.len() == 1 { rest.remove(0) } else { Self::Any(rest) }
    }

    pub fn conjuncts(self) -> Vec<Self> {
        if let Self::All(parts) = self { parts } else { vec![self] }
    }

    pub fn disjuncts(self) -> Vec<Self> {
        if let Self::Any(parts) = self { parts } else { vec![self] }
    }

    /// What is left for runs that can see only the `possible` marks, and do see the `certain` ones.
    pub fn given(&self, possible: u64, certain: u64) -> Self {
        let given = |part: &Self| part.given(possible, certain);
        match *self {
            Self::Inf(marks) if marks & certain != 0 => Self::ALWAYS,
            Self::Fin(marks) if marks & certain != 0 => Self::NEVER,
            Self::Inf(marks) if marks & possible == 0 => Self::NEVER,
            Self::Fin(marks) if marks & possible == 0 => Self::ALWAYS,
            Self::Inf(marks) => Self::Inf(marks & possible),
            Self::Fin(marks) => Self::Fin(marks & possible),
            Self::All(ref parts) => Self::all(parts.iter().map(given)),
            Self::Any(ref parts) => Self::any(parts.iter().map(given)),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Inf(_) | Self::Fin(_) => 1,
            Self::All(parts) | Self::Any(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
        }
    }

    /// If this is a generalized Büchi condition, the groups of marks of which a run must see one each.
    pub fn required(&self) -> Option<Vec<u64>> {
        let parts = if let Self::All(parts) = self { parts } else { std::slice::from_ref(self) };
        let group = |part: &Self| if let Self::Inf(marks) = part { Some(*marks) } else { None };
        let mut groups: Vec<_> = parts.iter().map(group).collect::<Option<_>>()?;
        groups.sort_unstable();
        groups.dedup();
        Some(groups)
    }
}

/// The marks of a condition.
pub struct Marks {
    /// The number of acceptance sets.
    pub sets: usize,
    /// Each mark's set, and whether it is the complement.
    meanings: Vec<(usize, bool)>,
}

impl Marks {
    pub fn new(sets: usize) -> Self {
        Self { sets, meanings: Vec::new() }
    }

    fn such_that(&self, test: impl Fn(&(usize, bool)) -> bool) -> u64 {
        self.meanings.iter().enumerate().map(|(bit, meaning)| u64::from(test(meaning)) << bit).sum()
    }

    /// The marks that membership of a set changes.
    pub fn of_set(&self, set: usize) -> u64 {
        self.such_that(|meaning| meaning.0 == set)
    }

    /// The marks of a transition that is in no set.
    pub fn of_no_set(&self) -> u64 {
        self.such_that(|meaning| meaning.1)
    }
}

impl Meaning for Marks {
    type Value = Condition;

    fn atom(&mut self, tokens: &mut Tokens) -> Result<Condition> {
        let Token::Identifier(kind @ ("Inf" | "Fin")) = tokens.peek() else {
            return Err(tokens.unexpected("`Inf`, `Fin`, `t` or `f`"));
        };
        tokens.advance()?;
        tokens.expect_symbol('(')?;
        let complemented = tokens.skip(Token::Symbol('!'))?;
        let meaning = (tokens.number("an acceptance set's number", self.sets)?, complemented);
        if !self.meanings.contains(&meaning) {
            if self.meanings.len() == u64::BITS as usize {
                return Err(
                    tokens.refusal(&format!("a condition of more than {} sets", u64::BITS), "--buchi")
                );
            }
            self.meanings.push(meaning);
        }
        let mark = self.such_that(|known| *known == meaning);
        tokens.expect_symbol(')')?;
        Ok(if kind == "Inf" { Condition::Inf(mark) } else { Condition::Fin(mark) })
    }

    fn not(&mut self, _: Condition) -> Result<Condition> {
        Err(Error::Invalid("an acceptance condition has `!` only inside Inf and Fin".into()))
    }

    fn all(&mut self, parts: Vec<Condition>) -> Result<Condition> {
        Ok(Condition::all(parts))
    }

    fn any(&mut self, parts: Vec<Condition>) -> Result<Condition> {
        Ok(Condition::any(parts))
    }
}
