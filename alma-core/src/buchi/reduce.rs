//! Making a Büchi automaton smaller without changing its language.

use super::nba::{Edge, Nba, State};
use crate::gf2::{BitMatrix, bits};
use crate::graph::Graph;

/// Direct simulation is computed only where a pass over it takes at most about so many steps.
const SIMULATION_STEPS: usize = 30_000_000;

impl Nba {
    /// Keeps the chosen states, in their order.
    fn restricted(&self, keep: &[bool]) -> Self {
        let mut count = 0;
        let number = |&kept: &bool| {
            count += u32::from(kept);
            kept.then(|| State(count - 1))
        };
        let numbers: Vec<_> = keep.iter().map(number).collect();
        let renumbered = |edge: &Edge| {
            Some(Edge {
                source: numbers[edge.source.index()]?,
                target: numbers[edge.target.index()]?,
                ..*edge
            })
        };
        let initial = self.initial.iter().filter_map(|state| numbers[state.index()]).collect();
        self.rebuilt(count as usize, initial, self.edges.iter().filter_map(renumbered).collect())
    }

    pub(crate) fn reachable_states(&self) -> Vec<bool> {
        self.graph().reachable(self.initial.iter().map(|state| state.index()))
    }

    pub(crate) fn reachable_part(&self) -> Self {
        self.restricted(&self.reachable_states())
    }

    /// For each state, whether it lies on an accepting run.
    pub(super) fn useful_states(&self) -> Vec<bool> {
        let component = self.graph().components();
        let on_cycle = |edge: &&Edge| component[edge.source.index()] == component[edge.target.index()];
        let loops = self.edges.iter().filter(|edge| edge.accepting).filter(on_cycle);
        let reversed = Graph::new(
            self.states(),
            self.edges.iter().map(|edge| (edge.target.index(), edge.source.index())),
        );
        let live = reversed.reachable(loops.map(|edge| edge.source.index()));
        live.into_iter().zip(self.reachable_states()).map(|(live, reachable)| live && reachable).collect()
    }

    /// Without the states that lie on no accepting run.
    pub fn trimmed(&self) -> Self {
        self.restricted(&self.useful_states())
    }

    /// Trimmed, with states that simulate each other merged and needless transitions dropped.
    pub fn reduced(&self) -> Self {
        let mut current = self.trimmed();
        loop {
            let before = (current.states(), current.edges.len());
            current = current.without_transient_marks().pruned().trimmed();
            if (current.states(), current.edges.len()) >= before {
                return current;
            }
        }
    }

    /// No run takes a transition between two components twice, so its mark means nothing.
    fn without_transient_marks(mut self) -> Self {
        let component = self.graph().components();
        for edge in &mut self.edges {
            edge.accepting &= component[edge.source.index()] == component[edge.target.index()];
        }
        self
    }

    /// Row q lists the states that q simulates: it can answer each of their moves with one that is
    /// at least as accepting. `None` if the automaton is too large for that to be worth finding.
    pub(super) fn simulation(&self) -> Option<BitMatrix> {
        let states = self.states();
        let branching = self.edges.len() / (states * self.classes.count()).max(1) + 1;
        if states * (states + self.edges.len()) * branching > SIMULATION_STEPS {
            return None;
        }
        let mut simulates = BitMatrix::from_fn(states, states, |_, _| true);
        let mut steps = 0;
        loop {
            let mut changed = false;
            for strong in (0..states).rev() {
                for weak in bits::ones(simulates.row_vector(strong).words()) {
                    let answered = |edge: &Edge| {
                        self.edges_on(strong, edge.class as usize).iter().any(|answer| {
                            answer.accepting >= edge.accepting
                                && simulates.get(answer.target.index(), edge.target.index())
                        })
                    };
                    steps += self.edges_from(weak).len();
                    if !self.edges_from(weak).iter().all(answered) {
                        simulates.flip(strong, weak);
                        changed = true;
                    }
                }
            }
            if !changed {
                return Some(simulates);
            }
            if steps > 4 * SIMULATION_STEPS {
                return None;
            }
        }
    }

    fn pruned(self) -> Self {
        let Some(simulates) = self.simulation() else { return self };
        let first_equivalent =
            |state| bits::ones(simulates.row(state)).find(|&other| simulates.get(other, state));
        let merged: Vec<_> =
            (0..self.states()).map(|state| State(first_equivalent(state).unwrap_or(state) as u32)).collect();
        let moved = |edge: &Edge| Edge {
            source: merged[edge.source.index()],
            target: merged[edge.target.index()],
            ..*edge
        };
        let initial = self.initial.iter().map(|state| merged[state.index()]).collect();
        let quotient = self.rebuilt(self.states(), initial, self.edges.iter().map(moved).collect());

        let beats =
            |strong: State, weak: State| strong != weak && simulates.get(strong.index(), weak.index());
        let is_needed = |edge: &&Edge| {
            let siblings = quotient.edges_on(edge.source.index(), edge.class as usize);
            !siblings
                .iter()
                .any(|other| other.accepting >= edge.accepting && beats(other.target, edge.target))
        };
        let is_best = |state: &&State| !quotient.initial.iter().any(|&other| beats(other, **state));
        let initial = quotient.initial.iter().filter(is_best).copied().collect();
        quotient.rebuilt(self.states(), initial, quotient.edges.iter().filter(is_needed).copied().collect())
    }
}
