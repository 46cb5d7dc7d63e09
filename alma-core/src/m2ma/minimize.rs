//! Minimization: keep the states that prefixes reach, then those that suffixes tell apart. The method is
//! Schützenberger's, from "On the Definition of a Family of Automata" (1961).

use super::span::check_basis;
use super::{Basis, M2ma};
use crate::gf2::{BitMatrix, Echelon, bits};
use crate::words::Word;
use crate::{Limits, Result, threads};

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
        // A large dense automaton is usually reachable in full, and then the second half need not wait.
        let cycles = automaton.step_cycles(automaton.dimension());
        let is_dense = automaton.is_dense();
        let early = || (is_dense && threads::pay_for(cycles)).then(|| automaton.co_space(limits));
        let (early, forward) =
            threads::beside(if is_dense { cycles } else { 0 }, early, || automaton.state_space(limits));
        let ((states, space), evidence) = (forward?, automaton.evidence);
        let (minimal, co_states) = match early {
            Some(co_space) if space.is_full() => automaton.merged(co_space?),
            _ if space.is_full() => automaton.observable_part(limits)?,
            _ if space.pivots().is_empty() => M2ma::empty(&automaton.alphabet).observable_part(limits)?,
            _ => automaton.restricted_to(&space).observable_part(limits)?,
        };
        Ok(Self { states, co_states, minimal: minimal.with_evidence(evidence) })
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
        let (Basis { words, vectors }, _) = self.minimal.state_space(limits)?;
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
        if self.is_large_and_sparse()
            && let Some(minimal) = Self::sparse_minimal(&[&self], limits)?
        {
            return Ok(minimal.with_evidence(self.evidence).normalized());
        }
        Ok(Minimization::of(self, limits)?.minimal.normalized())
    }

    /// Whether minimizing is sure to stay within the limit on memory.
    pub(crate) fn can_be_minimized(&self, limits: &Limits) -> bool {
        check_basis(self.dimension(), 8 * bits::words_for(self.dimension()), limits).is_ok()
    }

    /// Merges the states that no suffix tells apart. The result is minimal if the reachable states
    /// span the whole space.
    pub(crate) fn observable_part(self, limits: &Limits) -> Result<(Self, Basis)> {
        let co_space = self.co_space(limits)?;
        Ok(self.merged(co_space))
    }

    fn co_space(&self, limits: &Limits) -> Result<CoSpace> {
        let reversed = self.reversed();
        let (basis, space) = reversed.state_space(limits)?;
        Ok(CoSpace { reversed, basis, space })
    }

    fn merged(self, CoSpace { reversed, mut basis, space }: CoSpace) -> (Self, Basis) {
        if space.is_full() {
            return (self, basis);
        }
        if space.pivots().is_empty() {
            basis.vectors = BitMatrix::zeros(0, 1);
            return (Self::empty(&self.alphabet), basis);
        }
        basis.vectors = basis.vectors.select_columns(space.pivots());
        (reversed.restricted_to(&space).reversed(), basis)
    }
}

/// The space of the reversed automaton's states.
struct CoSpace {
    reversed: M2ma,
    basis: Basis,
    space: Echelon,
}
