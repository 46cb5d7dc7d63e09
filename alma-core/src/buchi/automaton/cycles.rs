//! Where an automaton's cycles are, and so which states and transitions an accepting run can use.

use crate::graph::transitions::{Edge, State, TransitionTable};

impl TransitionTable {
    /// Tells whether a transition is chosen, and lies on a cycle of chosen ones.
    pub fn on_cycle(&self, chosen: impl Fn(&Edge) -> bool) -> impl Fn(&Edge) -> bool {
        let component = self.graph(&chosen).components();
        move |edge| chosen(edge) && component[edge.source.index()] == component[edge.target.index()]
    }

    /// For each state, its strongly connected component, if that has an accepting cycle.
    pub fn accepting_components(&self) -> Vec<Option<u32>> {
        let component = self.graph(|_| true).components();
        let mut is_accepting = vec![false; self.states()];
        for edge in self.edges.iter().filter(|edge| edge.accepting) {
            let own = component[edge.source.index()];
            is_accepting[own as usize] |= own == component[edge.target.index()];
        }
        component.into_iter().map(|own| is_accepting[own as usize].then_some(own)).collect()
    }

    /// The transitions that an accepting run can take forever.
    pub fn recurrent_part(&self) -> Self {
        let component = self.accepting_components();
        let of = |state: State| component[state.index()];
        let is_recurrent = |edge: &&Edge| of(edge.source).is_some() && of(edge.source) == of(edge.target);
        self.with_edges(self.edges.iter().filter(is_recurrent).copied())
    }

    /// For each state, whether it lies on an accepting run.
    pub fn useful_states(&self) -> Vec<bool> {
        let component = self.accepting_components();
        self.states_on_paths_to((0..self.states()).filter(|&state| component[state].is_some()))
    }

    /// Without the states that lie on no accepting run.
    pub fn trimmed(&self) -> Self {
        self.restricted(&self.useful_states())
    }
}
