//! Growing a small Büchi automaton, lasso by lasso.
//!
//! A lasso of the language that the automaton still rejects is added on new states, and each of those is
//! merged into an older one if that accepts nothing beyond the language. When no such lasso is left, the
//! two are equal. Early merges can bar better ones, so there are several attempts, and the smallest wins.

use super::draft::Draft;
use super::family::Family;
use crate::buchi::budget::{Budget, within_limits};
use crate::buchi::lasso::Lasso;
use crate::buchi::membership::LassoSearch;
use crate::buchi::skeleton::{Skeleton, State};
use crate::{Limits, Random, Result};

/// So many attempts, of so many steps each. Most that succeed do so quickly, and some would never end, so
/// the long ones are only for when all short ones fail.
const ROUNDS: [(usize, usize); 3] = [(32, 4_000_000), (8, 30_000_000), (2, 400_000_000)];
const POLISHING_STEPS: usize = 100_000_000;
const SAMPLE_LETTERS: usize = 200_000;

/// `None` if the work runs out, or the DFA treats two spellings of one word differently.
pub(super) fn automaton(family: &Family, limits: &Limits) -> Result<Option<Skeleton>> {
    let mut growth = Growth {
        family,
        samples: family.samples(SAMPLE_LETTERS),
        random: Random::new(0),
        membership: LassoSearch::default(),
    };
    let seeds = [family.stems(), Skeleton::new(family.moves.classes, 1, vec![State(0)], Vec::new())];
    for (attempts, steps) in ROUNDS {
        let mut grown = Vec::new();
        for attempt in 0..attempts {
            let style = Style {
                seed: &seeds[attempt % 2],
                is_generous: attempt / 2 % 2 == 1,
                is_random: attempt >= 4,
            };
            grown.extend(within_limits(growth.attempt(style, &mut Budget::new(steps, limits)))?.flatten());
        }
        if let Some(mut best) =
            grown.into_iter().min_by_key(|automaton| (automaton.states(), automaton.edges.len()))
        {
            within_limits(growth.polish(&mut best, &mut Budget::new(POLISHING_STEPS, limits)))?;
            return best.smallest_form(limits).map(Some);
        }
    }
    Ok(None)
}

struct Style<'a> {
    seed: &'a Skeleton,
    /// Whether a state that stays gets every transition that it can, which makes more lassos needless.
    is_generous: bool,
    is_random: bool,
}

struct Growth<'a> {
    family: &'a Family,
    /// Accepted lassos, which are cheaper to try than the complete search. It adds those that it finds.
    samples: Vec<Lasso>,
    random: Random,
    membership: LassoSearch,
}

impl Growth<'_> {
    fn attempt(&mut self, style: Style, budget: &mut Budget) -> Result<Option<Skeleton>> {
        let mut draft = Draft::new(self.family, style.seed, budget)?;
        let mut checked = 0;
        while let Some(index) = self.rejected_sample(&draft.skeleton(), checked, budget)? {
            let lasso = &self.samples[index];
            let turn = if style.is_random { self.random.below(lasso.cycle.len()) } else { 0 };
            let mut older = draft.states();
            let Some(mut states) = draft.add_lasso(lasso, turn, budget)? else { return Ok(None) };
            if style.is_random && self.random.one_in(2) {
                states.reverse();
            }
            let known = older.len();
            merge(&mut draft, &states, &mut older, budget)?;
            if style.is_generous {
                connect(&mut draft, &older[known..], &older, self.family.moves.classes, budget)?;
            }
            checked = index + 1;
        }
        draft.takes_lassos = false;
        let states = draft.states();
        merge(&mut draft, &states[1..], &mut vec![0], budget)?;
        draft.skeleton().smallest_form(budget.limits).map(Some)
    }

    /// The first sample from `first` on that the automaton rejects; `None` if it accepts the whole language.
    fn rejected_sample(
        &mut self,
        automaton: &Skeleton,
        first: usize,
        budget: &mut Budget,
    ) -> Result<Option<usize>> {
        budget.spend(40 * automaton.edges.len())?;
        for (index, lasso) in self.samples.iter().enumerate().skip(first) {
            if !self.membership.accepts_lasso(automaton, lasso) {
                return Ok(Some(index));
            }
            budget.spend(4 * lasso.len() + self.membership.steps())?;
        }
        let Some(lasso) = self.family.lasso_beyond(automaton, budget)? else { return Ok(None) };
        self.samples.push(lasso);
        Ok(Some(self.samples.len() - 1))
    }

    /// Drops the states, and then the transitions, that no word needs. It can stop at any time.
    fn polish(&mut self, automaton: &mut Skeleton, budget: &mut Budget) -> Result<()> {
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

    fn try_instead(&mut self, automaton: &mut Skeleton, part: Skeleton, budget: &mut Budget) -> Result<()> {
        if self.rejected_sample(&part, 0, budget)?.is_none() {
            *automaton = part;
        }
        Ok(())
    }
}

/// Adds every transition between the new states and all that accepts nothing beyond the language.
fn connect(draft: &mut Draft, new: &[u32], all: &[u32], classes: usize, budget: &mut Budget) -> Result<()> {
    for (&state, &other) in new.iter().flat_map(|state| all.iter().map(move |other| (state, other))) {
        for class in 0..classes as u32 {
            draft.try_adding(&[(other, class, state)], None, budget)?;
            draft.try_adding(&[(state, class, other)], None, budget)?;
        }
    }
    Ok(())
}

/// Merges each of the states into the oldest that takes it, and rather into one that its stems reach. Those
/// that stay join `older`.
fn merge(draft: &mut Draft, states: &[u32], older: &mut Vec<u32>, budget: &mut Budget) -> Result<()> {
    for &state in states {
        let stem = draft.stems_of(state).next().expect("every state is reached");
        let mut candidates = older.clone();
        candidates.sort_by_cached_key(|&kept| !draft.has_stem(kept, stem));
        budget.spend(10 * candidates.len())?;
        let merged = |&kept: &u32| {
            draft.try_merging(state, kept, budget).map(|is_merged| is_merged.then_some(())).transpose()
        };
        if candidates.iter().find_map(merged).transpose()?.is_none() {
            older.push(state);
        }
    }
    Ok(())
}
