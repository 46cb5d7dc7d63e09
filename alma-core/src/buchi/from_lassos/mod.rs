//! From L$ back to a Büchi automaton.
//!
//! The construction of Calbrix, Nivat and Podelski always works, but its result is large. So a small
//! automaton of the same language is grown first, and the construction is the last resort.

mod attempts;
mod calbrix;
mod family;
mod growth;
mod repair;
mod under_approximation;

use self::family::Family;
use crate::buchi::automaton::nba::Nba;
use crate::buchi::budget::within_limits;
use crate::dfa::Dfa;
use crate::graph::transitions::TransitionTable;
use crate::words::LetterClasses;
use crate::{Error, Limits, M2ma, Result};

/// The construction competes with a grown automaton while it has at most this many times its states.
const SLACK: usize = 30;

impl Nba {
    /// A Büchi automaton of the infinite words whose lassos a model accepts. It is small, but need not be
    /// the smallest.
    ///
    /// That is exact if the model treats all spellings of an infinite word alike, as any model of an
    /// ω-regular language does. One that was only tested may not.
    pub fn from_lassos(model: &M2ma, limits: &Limits) -> Result<Self> {
        let names = model.alphabet();
        let finite =
            || Error::Invalid("the model has no letter `$`, so it stands for no infinite words".into());
        let dollar = names.dollar().ok_or_else(finite)?;
        let (dfa, _) = Dfa::of(&model.clone().well_formed_part(limits)?.minimized(limits)?, limits)?;
        let letters: Vec<_> = names.letters().filter(|&letter| letter != dollar).collect();
        let classes = LetterClasses::by_key(letters.iter().map(|&letter| dfa.classes.class_of(letter)));
        let plain: Vec<_> = classes.representatives().iter().map(|first| letters[first.index()]).collect();
        let alphabet = names.without_dollar()?;
        let family = Family::new(&dfa, &plain, dollar);

        let constructed = |limits: &Limits| calbrix::automaton(&family, limits)?.smallest_form(limits);
        let table = match attempts::automaton(&family, limits)? {
            None => constructed(limits)?,
            Some(grown) => {
                let mut bounds = limits.clone();
                bounds.max_states = limits.max_states.min(SLACK * grown.states());
                let rival = within_limits(constructed(&bounds))?;
                [grown].into_iter().chain(rival).min_by_key(TransitionTable::states).expect("there is one")
            }
        };
        Self::from_edges(alphabet, classes, table.states(), table.initial, table.edges)
    }
}
