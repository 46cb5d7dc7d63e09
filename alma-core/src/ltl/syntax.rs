//! A formula as it was written, in postfix order, so that nothing which walks it needs recursion.

/// The most operators and operands of a formula. A bound, as in `X[n]`, counts n times.
pub const MAX_SYMBOLS: usize = 10_000;

/// Why a text is no formula.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ParseError {
    /// The byte at which the fault is.
    pub offset: usize,
    /// What is wrong, and what was expected.
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Constant(bool),
    Proposition(u32),
    Unary(Unary),
    Binary(Binary),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Not,
    /// `F`, and `X` for a window of one step.
    Sometime(Window),
    /// `G`.
    Always(Window),
}

/// The steps ahead that an operator looks at, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub first: usize,
    pub last: Option<usize>,
}

impl Window {
    pub const FOREVER: Self = Self { first: 0, last: None };

    pub const fn step(ahead: usize) -> Self {
        Self { first: ahead, last: Some(ahead) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Implies,
    Iff,
    Or,
    Xor,
    And,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
}

impl Symbol {
    /// What the symbol counts towards [`MAX_SYMBOLS`].
    pub fn weight(self) -> usize {
        match self {
            Self::Unary(Unary::Sometime(window) | Unary::Always(window)) => {
                window.last.unwrap_or(window.first).max(1)
            }
            _ => 1,
        }
    }
}

/// What a formula means, given as what its parts mean.
pub trait Meaning {
    type Value;
    fn constant(&mut self, value: bool) -> Self::Value;
    fn proposition(&mut self, index: u32) -> Self::Value;
    fn unary(&mut self, operator: Unary, operand: Self::Value) -> Self::Value;
    fn binary(&mut self, operator: Binary, left: Self::Value, right: Self::Value) -> Self::Value;

    fn of(&mut self, symbols: &[Symbol]) -> Self::Value {
        let pop = |values: &mut Vec<Self::Value>| values.pop().expect("the parser gives whole formulas");
        let mut values = Vec::new();
        for &symbol in symbols {
            let value = match symbol {
                Symbol::Constant(value) => self.constant(value),
                Symbol::Proposition(index) => self.proposition(index),
                Symbol::Unary(operator) => self.unary(operator, pop(&mut values)),
                Symbol::Binary(operator) => {
                    let right = pop(&mut values);
                    self.binary(operator, pop(&mut values), right)
                }
            };
            values.push(value);
        }
        pop(&mut values)
    }
}
