//! The syntax of a Boolean formula on an edge, as ltlf2dfa, pythomata, Spot and people write one.
//!
//! This is not the parser of LTL, to which the proposition `Go` would be `G o`.

use crate::limits::MAX_NESTING;
use crate::scanner::Scanner;

/// In each list, a spelling stands before any that is a prefix of it.
const NOT: [&str; 3] = ["!", "~", "¬"];
const AND: [&str; 4] = ["&&", "&", "∧", "/\\"];
const OR: [&str; 4] = ["||", "|", "∨", "\\/"];

pub enum Formula<'a> {
    Constant(bool),
    Proposition(&'a str),
    Not(Box<Formula<'a>>),
    And(Vec<Formula<'a>>),
    Or(Vec<Formula<'a>>),
}

impl<'a> Formula<'a> {
    /// `None` if the text is no formula.
    pub fn parse(text: &'a str) -> Option<Self> {
        let mut parser = Parser { scanner: Scanner::new(text), depth: 0 };
        let formula = parser.disjunction()?;
        parser.scanner.skip_spaces();
        parser.scanner.is_done().then_some(formula)
    }

    /// Calls `visit` on the formula and all its parts, from the left.
    pub fn for_each_part(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::Constant(_) | Self::Proposition(_) => {}
            Self::Not(operand) => operand.for_each_part(visit),
            Self::And(operands) | Self::Or(operands) => {
                for operand in operands {
                    operand.for_each_part(visit);
                }
            }
        }
    }
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    depth: usize,
}

fn is_in_names(character: char) -> bool {
    character.is_alphanumeric() || "_.".contains(character)
}

impl<'a> Parser<'a> {
    /// Moves past an operator, which is one of the `symbols` or a `word` in any case.
    fn take_operator(&mut self, symbols: &[&str], word: &str) -> bool {
        self.scanner.skip_spaces();
        if self.scanner.peek_while(is_in_names).eq_ignore_ascii_case(word) {
            self.scanner.advance(word.len());
            return true;
        }
        self.scanner.take_any(symbols)
    }

    fn disjunction(&mut self) -> Option<Formula<'a>> {
        let mut operands = vec![self.conjunction()?];
        while self.take_operator(&OR, "or") {
            operands.push(self.conjunction()?);
        }
        if operands.len() == 1 { operands.pop() } else { Some(Formula::Or(operands)) }
    }

    fn conjunction(&mut self) -> Option<Formula<'a>> {
        let mut operands = vec![self.operand()?];
        while self.take_operator(&AND, "and") {
            operands.push(self.operand()?);
        }
        if operands.len() == 1 { operands.pop() } else { Some(Formula::And(operands)) }
    }

    fn operand(&mut self) -> Option<Formula<'a>> {
        if self.depth == MAX_NESTING {
            return None;
        }
        self.depth += 1;
        let operand = if self.take_operator(&NOT, "not") {
            Formula::Not(Box::new(self.operand()?))
        } else if self.scanner.take("(") {
            let inner = self.disjunction()?;
            self.scanner.take(")").then_some(inner)?
        } else {
            self.atom()?
        };
        self.depth -= 1;
        Some(operand)
    }

    fn atom(&mut self) -> Option<Formula<'a>> {
        if self.scanner.sees("\"") {
            return self.scanner.take_string().map(Formula::Proposition);
        } else if self.scanner.take("⊤") {
            return Some(Formula::Constant(true));
        } else if self.scanner.take("⊥") {
            return Some(Formula::Constant(false));
        }
        let name = self.scanner.take_while(is_in_names);
        match name.to_ascii_lowercase().as_str() {
            "true" | "tt" | "1" => Some(Formula::Constant(true)),
            "false" | "ff" | "0" => Some(Formula::Constant(false)),
            "and" | "or" | "ε" | "ϵ" | "ɛ" | "λ" | "else" | "otherwise" => None,
            _ if name.starts_with(|first: char| first.is_alphabetic() || first == '_') => {
                Some(Formula::Proposition(name))
            }
            _ => None,
        }
    }
}
