//! Growing a small Büchi automaton, lasso by lasso.
//!
//! A lasso of the language that the automaton still rejects is added on new states, and each of those is
//! merged into an older one if that accepts nothing beyond the language. When no such lasso is left, the
//! two are equal.

use super::family::Family;
use super::under_approximation::UnderApproximation;
use crate::buchi::automaton::lasso::Lasso;
use crate::buchi::budget::Budget;
use crate::buchi::membership::search::LassoSearch;
use crate::graph::transitions::TransitionTable;
use crate::{Random, Result};

const SAMPLE_LETTERS: usize = 200_000;
/// The most rounds of an unrolled cycle.
const MOST_ROUNDS: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Style {
    /// Whether a state that stays gets every transition that it can, which makes more lassos needless.
    pub is_generous: bool,
    pub is_random: bool,
    /// Whether a lasso may be spelled longer. A run of a small automaton can take several rounds to close.
    pub unrolls: bool,
}

pub(super) struct Growth<'a> {
    pub family: &'a Family,
    /// Accepted lassos, which are cheaper to try than the complete search. It adds those that it finds.
    samples: Vec<Lasso>,
    pub random: Random,
    membership: LassoSearch,
}

impl<'a> Growth<'a> {
    pub fn new(family: &'a Family) -> Self {
        let samples = family.samples(SAMPLE_LETTERS);
        Self { family, samples, random: Random::new(0), membership: LassoSearch::default() }
    }

    /// `None` if the DFA treats two spellings of one word differently.
    pub fn attempt(
        &mut self,
        seed: &TransitionTable,
        style: Style,
        budget: &mut Budget,
    ) -> Result<Option<TransitionTable>> {
        let mut partial = UnderApproximation::new(self.family, seed, budget)?;
        let mut checked = 0;
        while let Some(index) = self.rejected_sample(&partial.to_table(), checked, budget)? {
            if !self.add(&mut partial, index, style, budget)? {
                return Ok(None);
            }
            checked = index + 1;
        }
        self.finished(partial, budget).map(Some)
    }

    /// Makes the automaton accept a sample. Returns false if the DFA rejects another spelling of it, and then
    /// `partial` must not be used again.
    pub fn add(
        &mut self,
        partial: &mut UnderApproximation,
        sample: usize,
        style: Style,
        budget: &mut Budget,
    ) -> Result<bool> {
        let mut lasso = self.samples[sample].clone();
        if style.unrolls {
            let lead = self.random.below(1 + lasso.cycle.len());
            lasso = lasso.unrolled(lead, 1 + self.random.below(MOST_ROUNDS));
        }
        let turn = if style.is_random { self.random.below(lasso.cycle.len()) } else { 0 };
        let mut older = partial.states();
        let Some(mut states) = partial.add_lasso(&lasso, turn, budget)? else { return Ok(false) };
        if style.is_random && self.random.one_in(2) {
            states.reverse();
        }
        let known = older.len();
        merge(partial, &states, &mut older, budget)?;
        if style.is_generous {
            connect(partial, &older[known..], &older, self.family.moves.classes, budget)?;
        }
        Ok(true)
    }

    /// Merges what can still be merged in an automaton that accepts the whole language, and reduces the result.
    pub fn finished(&self, mut partial: UnderApproximation, budget: &mut Budget) -> Result<TransitionTable> {
        partial.takes_lassos = false;
        let states = partial.states();
        merge(&mut partial, &states[1..], &mut vec![0], budget)?;
        partial.to_table().smallest_form(budget.limits)
    }

    pub fn accepts(
        &mut self,
        automaton: &TransitionTable,
        sample: usize,
        budget: &mut Budget,
    ) -> Result<bool> {
        let is_accepted = self.membership.accepts_lasso(automaton, &self.samples[sample]);
        budget.spend(4 * self.samples[sample].len() + self.membership.steps())?;
        Ok(is_accepted)
    }

    /// The first sample from `first` on that the automaton rejects; `None` if it accepts the whole language.
    pub fn rejected_sample(
        &mut self,
        automaton: &TransitionTable,
        first: usize,
        budget: &mut Budget,
    ) -> Result<Option<usize>> {
        budget.spend(40 * automaton.edges.len())?;
        for index in first..self.samples.len() {
            if !self.accepts(automaton, index, budget)? {
                return Ok(Some(index));
            }
        }
        let Some(lasso) = self.family.lasso_beyond(automaton, budget)? else { return Ok(None) };
        self.samples.push(lasso);
        Ok(Some(self.samples.len() - 1))
    }

    /// Drops the states, and then the transitions, that no word needs. It can stop at any time.
    pub fn polish(&mut self, automaton: &mut TransitionTable, budget: &mut Budget) -> Result<()> {
        for state in (0..automaton.states()).rev() {
            let keep: Vec<_> = (0..automaton.states()).map(|other| other != state).collect();
            self.try_instead(automaton, automaton.restricted(&keep), budget)?;
        }
        for edge in automaton.edges.clone() {
            if automaton.edges_on(edge.source.index(), edge.class as usize).len() > 1 {
                let rest = automaton.edges.iter().copied().filter(|&other| other != edge);
                self.try_instead(automaton, automaton.with_edges(rest), budget)?;
            }
        }
        Ok(())
    }

    fn try_instead(
        &mut self,
        automaton: &mut TransitionTable,
        part: TransitionTable,
        budget: &mut Budget,
    ) -> Result<()> {
        if self.rejected_sample(&part, 0, budget)?.is_none() {
            *automaton = part;
        }
        Ok(())
    }
}

/// Adds every transition between the new states and all that accepts nothing beyond the language.
fn connect(
    partial: &mut UnderApproximation,
    new: &[u32],
    all: &[u32],
    classes: usize,
    budget: &mut Budget,
) -> Result<()> {
    for (&state, &other) in new.iter().flat_map(|state| all.iter().map(move |other| (state, other))) {
        for class in 0..classes as u32 {
            partial.try_adding(&[(other, class, state)], None, budget)?;
            partial.try_adding(&[(state, class, other)], None, budget)?;
        }
    }
    Ok(())
}

/// Merges each of the states into the oldest that takes it, and rather into one that its stems reach. Those
/// that stay join `older`.
fn merge(
    partial: &mut UnderApproximation,
    states: &[u32],
    older: &mut Vec<u32>,
    budget: &mut Budget,
) -> Result<()> {
    for &state in states {
        let stem = partial.stems_of(state).next().expect("every state is reached");
        let mut candidates = older.clone();
        candidates.sort_by_cached_key(|&kept| !partial.has_stem(kept, stem));
        budget.spend(10 * candidates.len())?;
        let merged = |&kept: &u32| {
            partial.try_merging(state, kept, budget).map(|is_merged| is_merged.then_some(())).transpose()
        };
        if candidates.iter().find_map(merged).transpose()?.is_none() {
            older.push(state);
        }
    }
    Ok(())
}
