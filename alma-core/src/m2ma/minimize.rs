//! Minimization: keep the states that prefixes reach, then those that suffixes tell apart.

use super::{Basis, M2ma};
use crate::gf2::BitMatrix;
use crate::words::Word;
use crate::{Limits, Result};

/// A minimal automaton, with the steps that led to it.
#[derive(Clone, Debug)]
pub struct Minimization {
    states: Basis,
    /// Its vectors are in the coordinates of `minimal`.
    co_states: Basis,
    minimal: M2ma,
}

impl Minimization {
    /// Minimizes an automaton. Its basis is kept if it is minimal already.
    pub fn of(automaton: M2ma, limits: &Limits) -> Result<Self> {
        let (states, space) = automaton.explore(&automaton, limits, |_| false)?;
        let reachable = match space.pivots().len() {
            0 => M2ma::empty(&automaton.alphabet),
            _ if space.is_full() => automaton,
            _ => automaton.restricted_to(&space),
        };
        drop(space);
        let (minimal, co_states) = reachable.observable_part(limits)?;
        Ok(Self { states, co_states, minimal })
    }

    /// The minimal automaton, whose initial vector may be any.
    pub fn minimal(&self) -> &M2ma {
        &self.minimal
    }

    /// Prefixes whose states are a basis of the input's state space, with those states.
    pub fn state_space(&self) -> (Vec<Word>, &BitMatrix) {
        let Basis { words, vectors } = &self.states;
        ((0..vectors.rows() as u32).map(|node| words.prefix(node)).collect(), vectors)
    }

    /// Suffixes whose co-states are a basis of the minimal automaton's, with those co-states.
    pub fn co_state_space(&self) -> (Vec<Word>, &BitMatrix) {
        let Basis { words, vectors } = &self.co_states;
        ((0..vectors.rows() as u32).map(|node| words.suffix(node)).collect(), vectors)
    }

    /// An invertible table of the language: its prefixes, and their answers on the suffixes of
    /// [`co_state_space`](Self::co_state_space).
    pub fn table(&self, limits: &Limits) -> Result<(Vec<Word>, BitMatrix)> {
        let (Basis { words, vectors }, _) = self.minimal.explore(&self.minimal, limits, |_| false)?;
        let prefixes = (0..vectors.rows() as u32).map(|node| words.prefix(node)).collect();
        Ok((prefixes, vectors.times(&self.co_states.vectors.transposed())))
    }

    pub(crate) fn into_parts(self) -> (M2ma, Basis) {
        (self.minimal, self.co_states)
    }
}

impl M2ma {
    /// The smallest automaton of the same language, with the initial vector (1 0 ... 0).
    pub fn minimized(self, limits: &Limits) -> Result<Self> {
        Ok(Minimization::of(self, limits)?.minimal.normalized())
    }

    /// Merges the states that no suffix tells apart. The result is minimal if the reachable states
    /// span the whole space.
    pub(crate) fn observable_part(self, limits: &Limits) -> Result<(Self, Basis)> {
        let reversed = self.reversed();
        let (mut co_states, space) = reversed.explore(&reversed, limits, |_| false)?;
        if space.is_full() {
            return Ok((self, co_states));
        }
        if space.pivots().is_empty() {
            co_states.vectors = BitMatrix::zeros(0, 1);
            return Ok((Self::empty(&self.alphabet), co_states));
        }
        co_states.vectors = co_states.vectors.select_columns(space.pivots());
        Ok((reversed.restricted_to(&space).reversed(), co_states))
    }
}
