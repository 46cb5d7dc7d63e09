//! Making a Büchi automaton smaller without changing its language.
//!
//! States that simulate each other are merged, and a transition is dropped if a sibling leads to a
//! stronger state. Both hold backward too. Where the marks lie decides who simulates whom, so the passes
//! alternate between two ways of placing them.

use super::simulation::{backward_simulators, simulators};
use crate::buchi::budget::{Budget, within_limits};
use crate::gf2::{BitMatrix, bits};
use crate::graph::transitions::{Edge, State, TransitionTable};
use crate::{Limits, Result};

/// The steps for all passes together: a few seconds.
pub(crate) const REDUCTION_STEPS: usize = 1_500_000_000;

impl TransitionTable {
    /// Trimmed, and as small as simulation makes it within [`REDUCTION_STEPS`].
    pub fn reduced(&self, limits: &Limits) -> Result<Self> {
        self.reduced_within(&mut Budget::new(REDUCTION_STEPS, limits))
    }

    pub fn reduced_within(&self, budget: &mut Budget) -> Result<Self> {
        let passes = [(true, true), (false, true), (true, false), (false, false)];
        let trimmed = self.trimmed();
        // With a share of its own, so that a bad case leaves the passes their steps.
        let merged = trimmed.bisimulation_quotient(&mut Budget::new(budget.left() / 4, budget.limits));
        let (mut current, mut idle) = (within_limits(merged)?.unwrap_or(trimmed), 0);
        for &(is_forward, marks_transient) in passes.iter().cycle() {
            let mut marked = current.with_most_marks();
            if !marks_transient {
                marked = marked.without_transient_marks();
            }
            let Some(next) = within_limits(marked.pruned(is_forward, budget))? else { break };
            if (next.states(), next.edges.len()) < (current.states(), current.edges.len()) {
                (current, idle) = (next, 0);
            } else {
                idle += 1;
            }
            if idle == passes.len() {
                break;
            }
        }
        Ok(current)
    }

    /// The smaller of this automaton and its reduction, once each has final states, as files want them.
    pub fn smallest_form(&self, limits: &Limits) -> Result<Self> {
        let [plain, reduced] = [self.trimmed(), self.reduced(limits)?].map(|form| form.with_final_states());
        Ok(if reduced.states() <= plain.states() { reduced } else { plain })
    }

    fn pruned(&self, is_forward: bool, budget: &mut Budget) -> Result<Self> {
        // For sorting the transitions, which every pass does several times.
        budget.spend(100 * self.edges.len())?;
        // Here no word reaches two states and no transition has a sibling, so simulation, which is quadratic,
        // would only merge what bisimulation does.
        if self.is_deterministic() {
            return if is_forward { self.bisimulation_quotient(budget) } else { Ok(self.clone()) };
        }
        if !is_forward {
            let reversed = self.reversed();
            let simulators = backward_simulators(&reversed, budget)?;
            return Ok(reversed.quotient(&simulators).without_weak_edges(&simulators).reversed().trimmed());
        }
        let simulators = simulators(self, self, budget)?;
        let mut pruned = self.quotient(&simulators).without_weak_edges(&simulators);
        let initial = pruned.initial.clone();
        pruned.initial.retain(|&state| !initial.iter().any(|&other| beats(&simulators, other, state)));
        Ok(pruned.trimmed())
    }

    /// Moves each state's transitions to the first state that is equivalent to it.
    fn quotient(&self, simulators: &BitMatrix) -> Self {
        let first = |state| bits::ones(simulators.row(state)).find(|&other| simulators.get(other, state));
        let merged: Vec<_> =
            (0..self.states()).map(|state| State(first(state).unwrap_or(state) as u32)).collect();
        self.renumbered(self.states(), |state| Some(merged[state.index()]))
    }

    fn without_weak_edges(&self, simulators: &BitMatrix) -> Self {
        let needed = |siblings: &[Edge], edge: &Edge| {
            let is_better = |other: &Edge| {
                other.accepting >= edge.accepting && beats(simulators, other.target, edge.target)
            };
            !siblings.iter().any(is_better)
        };
        let families = self.edges.chunk_by(|a, b| (a.source, a.class) == (b.source, b.class));
        self.with_edges(
            families.flat_map(|siblings| siblings.iter().filter(move |edge| needed(siblings, edge))).copied(),
        )
    }
}

fn beats(simulators: &BitMatrix, strong: State, weak: State) -> bool {
    strong != weak && simulators.get(weak.index(), strong.index())
}
