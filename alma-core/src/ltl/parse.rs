//! Parsing with Spot's precedence. The shunting-yard algorithm does not recurse, so deep formulas are safe.

use super::syntax::{Binary, MAX_SYMBOLS, ParseError, Symbol, Unary};
use super::tokens::{Sequel, Start, Tokens};
use crate::limits::MAX_GROUPED_PROPOSITIONS;

/// What waits for the end of the formula on its right.
enum Pending {
    /// An opening bracket at this offset.
    Bracket(usize),
    Operator(Symbol),
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    pending: Vec<Pending>,
    symbols: Vec<Symbol>,
    propositions: Vec<String>,
    weight: usize,
}

/// The symbols in postfix order, and the propositions in the order of their first use.
pub fn parse(text: &str) -> Result<(Vec<Symbol>, Vec<String>), ParseError> {
    let tokens = Tokens::new(text);
    let mut parser =
        Parser { tokens, pending: Vec::new(), symbols: Vec::new(), propositions: Vec::new(), weight: 0 };
    loop {
        parser.read_operand()?;
        if !parser.read_operator()? {
            return Ok((parser.symbols, parser.propositions));
        }
    }
}

/// How tightly an operator binds, and whether a chain of its kind groups to the right.
fn precedence(operator: Binary) -> (u8, bool) {
    match operator {
        Binary::Implies | Binary::Iff => (1, true),
        Binary::Or => (2, false),
        Binary::Xor => (3, false),
        Binary::And => (4, false),
        Binary::Until | Binary::WeakUntil | Binary::Release | Binary::StrongRelease => (5, true),
    }
}

impl Parser<'_> {
    fn read_operand(&mut self) -> Result<(), ParseError> {
        loop {
            match self.tokens.start()? {
                Start::Open if self.pending.len() >= MAX_SYMBOLS => {
                    return Err(self
                        .tokens
                        .error(format!("the formula is nested more than {MAX_SYMBOLS} deep")));
                }
                Start::Open => self.pending.push(Pending::Bracket(self.tokens.offset)),
                Start::Operator(operator) => self.postpone(Symbol::Unary(operator))?,
                Start::Constant(value) => return self.postpone(Symbol::Constant(value)),
                Start::Proposition { name, negated } => {
                    if negated {
                        self.postpone(Symbol::Unary(Unary::Not))?;
                    }
                    let index = self.number(name)?;
                    return self.postpone(Symbol::Proposition(index));
                }
            }
        }
    }

    /// Reads closing brackets and a binary operator. False at the end of the text.
    fn read_operator(&mut self) -> Result<bool, ParseError> {
        loop {
            let sequel = self.tokens.sequel()?;
            if let Sequel::Operator(operator) = sequel {
                let (level, groups_right) = precedence(operator);
                self.finish_from(level + u8::from(groups_right));
                return self.postpone(Symbol::Binary(operator)).map(|()| true);
            }
            self.finish_from(0);
            match (sequel, self.pending.pop()) {
                (Sequel::End, Some(Pending::Bracket(offset))) => {
                    return Err(ParseError { offset, message: "a `(` is never closed".into() });
                }
                (Sequel::End, _) => return Ok(false),
                (_, None) => return Err(self.tokens.error("a `)` closes no bracket")),
                _ => {}
            }
        }
    }

    /// Emits what binds at least so tightly, back to the nearest bracket.
    fn finish_from(&mut self, level: u8) {
        let is_finished = |pending: &mut Pending| match *pending {
            Pending::Bracket(_) => false,
            Pending::Operator(Symbol::Binary(operator)) => precedence(operator).0 >= level,
            Pending::Operator(_) => true,
        };
        while let Some(Pending::Operator(symbol)) = self.pending.pop_if(is_finished) {
            self.symbols.push(symbol);
        }
    }

    fn postpone(&mut self, symbol: Symbol) -> Result<(), ParseError> {
        self.weight = self.weight.saturating_add(symbol.weight());
        if self.weight > MAX_SYMBOLS {
            return Err(self.tokens.error(format!(
                "the formula has more than {MAX_SYMBOLS} operators and operands, where X[n] counts as n"
            )));
        }
        self.pending.push(Pending::Operator(symbol));
        Ok(())
    }

    fn number(&mut self, name: String) -> Result<u32, ParseError> {
        let count = self.propositions.len();
        let index = self.propositions.iter().position(|known| *known == name).unwrap_or(count);
        if index == MAX_GROUPED_PROPOSITIONS {
            return Err(self
                .tokens
                .error(format!("the formula has more than {MAX_GROUPED_PROPOSITIONS} propositions")));
        } else if index == count {
            self.propositions.push(name);
        }
        Ok(index as u32)
    }
}
