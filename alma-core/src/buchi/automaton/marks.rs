//! Moving the marks of acceptance, so that the same runs stay accepting.

use crate::graph::transitions::{Edge, State, TransitionTable};

impl TransitionTable {
    /// Marks every transition that lies on no cycle without a mark.
    pub fn with_most_marks(&self) -> Self {
        let on_rejecting_cycle = self.on_cycle(|edge| !edge.accepting);
        self.with_edges(self.edges.iter().map(|edge| Edge { accepting: !on_rejecting_cycle(edge), ..*edge }))
    }

    /// No run takes a transition between two components twice, so its mark means nothing.
    pub fn without_transient_marks(&self) -> Self {
        let on_cycle = self.on_cycle(|_| true);
        self.with_edges(
            self.edges.iter().map(|edge| Edge { accepting: edge.accepting && on_cycle(edge), ..*edge }),
        )
    }

    /// Whether all of a state's transitions are accepting. A dead end counts, harmlessly.
    pub fn is_final(&self, state: usize) -> bool {
        self.edges_from(state).iter().all(|edge| edge.accepting)
    }

    /// An automaton of the same language whose accepting transitions are those of its final states.
    ///
    /// A state on no rejecting cycle can be final as it is. Only an accepting cycle that avoids all
    /// those needs a final copy of a state, which its accepting transitions then enter.
    pub fn with_final_states(&self) -> Self {
        if self.edges.iter().all(|edge| !edge.accepting || self.is_final(edge.source.index())) {
            return self.clone();
        }
        let on_cycle = self.on_cycle(|_| true);
        let on_rejecting_cycle = self.on_cycle(|edge| !edge.accepting);
        let can_be_final =
            |edges: &[Edge]| edges.iter().any(&on_cycle) && !edges.iter().any(&on_rejecting_cycle);
        let is_final: Vec<_> = (0..self.states()).map(|state| can_be_final(self.edges_from(state))).collect();
        let avoids_finals = self.on_cycle(|edge| !is_final[edge.source.index()]);

        let copy = |state: State, is_copy: bool| State(2 * state.0 + u32::from(is_copy));
        let copies = |edge: &Edge| {
            let target = copy(edge.target, edge.accepting && avoids_finals(edge));
            [false, true].map(|is_copy| Edge {
                source: copy(edge.source, is_copy),
                class: edge.class,
                target,
                accepting: is_copy || is_final[edge.source.index()],
            })
        };
        let initial = self.initial.iter().map(|&state| copy(state, false)).collect();
        let doubled =
            Self::new(self.classes, 2 * self.states(), initial, self.edges.iter().flat_map(copies).collect());
        doubled.restricted(&doubled.reachable_states())
    }
}
