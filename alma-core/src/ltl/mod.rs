//! Linear temporal logic in Spot's syntax: reading a formula, evaluating it on a lasso, and
//! translating it to a Büchi automaton. The evaluation shares only the parser with the
//! translation, so each checks the other.
//!
//! ```
//! use alma_core::ltl::Formula;
//!
//! let formula = Formula::parse("G(request -> F grant)")?;
//! let word = |text| formula.alphabet().parse(text);
//! assert!(formula.holds(&word("request&!grant")?, &word("!request&grant")?));
//! assert!(!formula.holds(&word("request&!grant")?, &word("!request&!grant")?));
//! assert_eq!(formula.to_nba(&Default::default())?.states(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod evaluate;
mod letters;
mod moves;
mod normal;
mod parse;
mod syntax;
mod tokens;
mod translate;

pub use moves::MAX_STEPS;
pub use syntax::{MAX_SYMBOLS, ParseError};

use self::evaluate::Lasso;
use self::normal::Normal;
use self::syntax::{Meaning, Symbol};
use crate::buchi::{Nba, State};
use crate::words::{Alphabet, Labelling, Letter, LetterClasses};
use crate::{Limits, Result};

/// An LTL formula. Its letters are the valuations of its propositions, named like `a&!b`.
#[derive(Clone, Debug)]
pub struct Formula {
    symbols: Vec<Symbol>,
    normal: Normal,
    alphabet: Alphabet,
    classes: LetterClasses,
}

impl Formula {
    /// Reads one formula, which may span lines and have comments.
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        let (symbols, propositions) = parse::parse(text)?;
        let normal = Normal::new(&symbols);
        let Labelling { alphabet, classes, .. } = letters::labelling(&normal, propositions)
            .map_err(|error| ParseError { offset: text.len(), message: error.to_string() })?;
        Ok(Self { symbols, normal, alphabet, classes })
    }

    /// The letters of the infinite words. Propositions stand in the order of their first use.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Which letters no Boolean part of the formula tells apart.
    pub fn classes(&self) -> &LetterClasses {
        &self.classes
    }

    /// Whether the formula holds of `stem` followed by `cycle` for ever. False if `cycle` is empty.
    pub fn holds(&self, stem: &[Letter], cycle: &[Letter]) -> bool {
        let valuations = stem.iter().chain(cycle).map(|&letter| self.valuation(letter)).collect();
        !cycle.is_empty() && Lasso { valuations, loop_start: stem.len() }.of(&self.symbols).get(0)
    }

    /// A reduced Büchi automaton of the words that satisfy the formula.
    pub fn to_nba(&self, limits: &Limits) -> Result<Nba> {
        let valuations: Vec<_> =
            self.classes.representatives().iter().map(|&letter| self.valuation(letter)).collect();
        let (states, edges) = translate::translate(&self.normal, &valuations, limits)?;
        Nba::from_edges(self.alphabet.clone(), self.classes.clone(), states, vec![State(0)], edges)?
            .reduced_within(limits)
    }

    fn valuation(&self, letter: Letter) -> u64 {
        self.alphabet.valuation(letter).expect("a letter of the formula's alphabet")
    }
}
