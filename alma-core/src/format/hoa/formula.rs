//! Boolean formulas: the labels, and the acceptance condition.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::tokens::{Token, Tokens};
use crate::Result;
use crate::gf2::BitVector;
use crate::limits::MAX_NESTING;

/// What a formula means, given as what its parts mean.
pub trait Meaning {
    type Value;
    fn constant(&self, value: bool) -> Self::Value;
    fn atom(&self, tokens: &mut Tokens) -> Result<Self::Value>;
    fn not(&self, value: Self::Value, tokens: &Tokens) -> Result<Self::Value>;
    fn and(&self, left: Self::Value, right: Self::Value) -> Self::Value;
    fn or(&self, left: Self::Value, right: Self::Value) -> Self::Value;

    fn read(&self, tokens: &mut Tokens) -> Result<Self::Value> {
        self.disjunction(tokens, 0)
    }

    fn disjunction(&self, tokens: &mut Tokens, depth: usize) -> Result<Self::Value> {
        let mut value = self.constant(false);
        loop {
            let mut conjunction = self.literal(tokens, depth)?;
            while tokens.skip(Token::Symbol('&'))? {
                conjunction = self.and(conjunction, self.literal(tokens, depth)?);
            }
            value = self.or(value, conjunction);
            if !tokens.skip(Token::Symbol('|'))? {
                return Ok(value);
            }
        }
    }

    fn literal(&self, tokens: &mut Tokens, depth: usize) -> Result<Self::Value> {
        let mut negated = false;
        while tokens.skip(Token::Symbol('!'))? {
            negated = !negated;
        }
        let value = match tokens.peek() {
            Token::Symbol('(') if depth == MAX_NESTING => {
                return Err(tokens.error(format!("brackets are nested more than {MAX_NESTING} deep")));
            }
            Token::Symbol('(') => {
                tokens.advance()?;
                let value = self.disjunction(tokens, depth + 1)?;
                tokens.expect_symbol(')').map(|()| value)?
            }
            Token::Identifier(constant @ ("t" | "f")) => {
                tokens.advance().map(|()| self.constant(constant == "t"))?
            }
            _ => self.atom(tokens)?,
        };
        if negated { self.not(value, tokens) } else { Ok(value) }
    }
}

/// A label means the set of the valuations that satisfy it.
pub struct Labels<'a> {
    all: BitVector,
    propositions: Vec<BitVector>,
    pub aliases: FxHashMap<&'a str, BitVector>,
}

impl Labels<'_> {
    pub fn new(count: usize) -> Self {
        let holds =
            |index: usize| (0..1usize << count).map(|valuation| valuation >> index & 1 == 1).collect();
        let all = std::iter::repeat_n(true, 1 << count).collect();
        Self { all, propositions: (0..count).map(holds).collect(), aliases: FxHashMap::default() }
    }
}

fn combine(mut left: BitVector, right: &BitVector, operation: impl Fn(u64, u64) -> u64) -> BitVector {
    left.words_mut().iter_mut().zip(right.words()).for_each(|(left, &right)| *left = operation(*left, right));
    left
}

impl Meaning for Labels<'_> {
    type Value = BitVector;

    fn constant(&self, value: bool) -> BitVector {
        if value { self.all.clone() } else { BitVector::zeros(self.all.len()) }
    }

    fn atom(&self, tokens: &mut Tokens) -> Result<BitVector> {
        let Token::Alias(name) = tokens.peek() else {
            return Ok(self.propositions
                [tokens.number("a proposition's number", self.propositions.len())?]
            .clone());
        };
        let value =
            self.aliases.get(name).ok_or_else(|| tokens.error(format!("the alias {name} is not defined")))?;
        tokens.advance().map(|()| value.clone())
    }

    fn not(&self, value: BitVector, _: &Tokens) -> Result<BitVector> {
        Ok(combine(value, &self.all, |value, all| value ^ all))
    }

    fn and(&self, left: BitVector, right: BitVector) -> BitVector {
        combine(left, &right, |left, right| left & right)
    }

    fn or(&self, left: BitVector, right: BitVector) -> BitVector {
        combine(left, &right, |left, right| left | right)
    }
}

/// An acceptance condition, as far as it matters here.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Acceptance {
    Never,
    /// Each of these sets, or its complement if so flagged, is visited infinitely often.
    All(BTreeSet<(usize, bool)>),
    Other,
}

/// The conditions over so many acceptance sets.
pub struct Conditions(pub usize);

impl Meaning for Conditions {
    type Value = Acceptance;

    fn constant(&self, value: bool) -> Acceptance {
        if value { Acceptance::All(BTreeSet::new()) } else { Acceptance::Never }
    }

    fn atom(&self, tokens: &mut Tokens) -> Result<Acceptance> {
        let Token::Identifier(kind @ ("Inf" | "Fin")) = tokens.peek() else {
            return Err(tokens.unexpected("`Inf`, `Fin`, `t` or `f`"));
        };
        tokens.advance()?;
        tokens.expect_symbol('(')?;
        let complemented = tokens.skip(Token::Symbol('!'))?;
        let set = tokens.number("an acceptance set's number", self.0)?;
        tokens.expect_symbol(')')?;
        Ok(if kind == "Inf" { Acceptance::All([(set, complemented)].into()) } else { Acceptance::Other })
    }

    fn not(&self, _: Acceptance, tokens: &Tokens) -> Result<Acceptance> {
        Err(tokens.error("an acceptance condition has `!` only inside Inf and Fin"))
    }

    fn and(&self, left: Acceptance, right: Acceptance) -> Acceptance {
        match (left, right) {
            (Acceptance::Never, _) | (_, Acceptance::Never) => Acceptance::Never,
            (Acceptance::All(mut left), Acceptance::All(right)) => {
                left.extend(right);
                Acceptance::All(left)
            }
            _ => Acceptance::Other,
        }
    }

    fn or(&self, left: Acceptance, right: Acceptance) -> Acceptance {
        let always = self.constant(true);
        match (left, right) {
            (Acceptance::Never, other) | (other, Acceptance::Never) => other,
            (left, right) if left == right => left,
            (left, right) if left == always || right == always => always,
            _ => Acceptance::Other,
        }
    }
}
