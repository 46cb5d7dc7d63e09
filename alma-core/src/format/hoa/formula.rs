//! The syntax of Boolean formulas, which the labels and the acceptance condition share.

use super::tokens::{Token, Tokens};
use crate::Result;
use crate::limits::MAX_NESTING;

/// Most conjunctions are no longer than this, so their list is allocated once.
const USUAL_LITERALS: usize = 16;

/// What a formula means, given as what its parts mean. Errors need no place.
pub trait Meaning {
    type Value;
    fn atom(&mut self, tokens: &mut Tokens) -> Result<Self::Value>;
    fn not(&mut self, value: Self::Value) -> Result<Self::Value>;
    fn all(&mut self, values: Vec<Self::Value>) -> Result<Self::Value>;
    fn any(&mut self, values: Vec<Self::Value>) -> Result<Self::Value>;

    fn read(&mut self, tokens: &mut Tokens) -> Result<Self::Value> {
        let value = self.disjunction(tokens, 0);
        tokens.locate(value)
    }

    fn disjunction(&mut self, tokens: &mut Tokens, depth: usize) -> Result<Self::Value> {
        let mut terms = Vec::new();
        loop {
            let mut literals = Vec::with_capacity(USUAL_LITERALS);
            literals.push(self.literal(tokens, depth)?);
            while tokens.skip(Token::Symbol('&'))? {
                literals.push(self.literal(tokens, depth)?);
            }
            terms.push(self.all(literals)?);
            if !tokens.skip(Token::Symbol('|'))? {
                return self.any(terms);
            }
        }
    }

    fn literal(&mut self, tokens: &mut Tokens, depth: usize) -> Result<Self::Value> {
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
            Token::Identifier("t") => tokens.advance().and_then(|()| self.all(Vec::new()))?,
            Token::Identifier("f") => tokens.advance().and_then(|()| self.any(Vec::new()))?,
            _ => self.atom(tokens)?,
        };
        if negated { self.not(value) } else { Ok(value) }
    }
}
