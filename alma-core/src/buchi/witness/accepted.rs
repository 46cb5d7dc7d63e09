//! Accepted lassos through any state or transition, as examples of a language and as guesses at a witness.

use crate::buchi::automaton::lasso::{Lasso, Paths};
use crate::graph::transitions::{Edge, State, TransitionTable};

/// Accepted lassos of a trimmed automaton, each in time linear in its length.
///
/// Every accepting component has a *hub*: its nearest accepting transition, which all cycles take.
pub(crate) struct AcceptedLassos<'a> {
    automaton: &'a TransitionTable,
    recurrent: TransitionTable,
    /// By source.
    hubs: Vec<Option<Edge>>,
    from_start: Paths,
    from_hub: Paths,
    /// These two are paths of the reversed automaton.
    to_hub: Paths,
    to_recurrent: Paths,
}

impl<'a> AcceptedLassos<'a> {
    pub fn new(automaton: &'a TransitionTable) -> Self {
        let from_start = Paths::new(automaton, automaton.initial.iter().copied());
        let recurrent = automaton.recurrent_part();
        let component = recurrent.graph(|_| true).components();
        let mut hubs = vec![None; automaton.states()];
        let mut has_hub = vec![false; automaton.states()];
        for edge in from_start.order.iter().flat_map(|state| recurrent.edges_from(state.index())) {
            if edge.accepting
                && !std::mem::replace(&mut has_hub[component[edge.source.index()] as usize], true)
            {
                hubs[edge.source.index()] = Some(*edge);
            }
        }
        let is_recurrent = |state: &State| !recurrent.edges_from(state.index()).is_empty();
        Self {
            from_hub: Paths::new(&recurrent, hubs.iter().flatten().map(|hub| hub.target)),
            to_hub: Paths::new(&recurrent.reversed(), hubs.iter().flatten().map(|hub| hub.source)),
            to_recurrent: Paths::new(
                &automaton.reversed(),
                from_start.order.iter().copied().filter(is_recurrent),
            ),
            automaton,
            recurrent,
            hubs,
            from_start,
        }
    }

    /// A path within an accepting component that takes its hub.
    fn past_hub(&self, from: State, to: State) -> Vec<u32> {
        let (mut word, source) = self.to_hub.backward(from);
        word.push(self.hubs[source.index()].expect("the roots are hubs").class);
        word.extend(self.from_hub.to(to));
        word
    }

    /// A lasso that is accepted from a state.
    pub fn from(&self, state: State) -> Lasso {
        let (stem, entry) = self.to_recurrent.backward(state);
        Lasso { stem, cycle: self.past_hub(entry, entry) }
    }

    /// A lasso with a run that takes the transition, forever if that can be.
    fn through(&self, edge: &Edge) -> Lasso {
        let mut stem = self.from_start.to(edge.source);
        let is_hub = self.hubs[edge.source.index()] == Some(*edge);
        if is_hub || !self.recurrent.edges_on(edge.source.index(), edge.class as usize).contains(edge) {
            stem.push(edge.class);
            return self.from(edge.target).after(stem);
        }
        Lasso { stem, cycle: [vec![edge.class], self.past_hub(edge.target, edge.source)].concat() }
    }

    /// A lasso through each transition, or through `most` that are evenly spread, nearest first.
    pub fn through_transitions(&self, most: usize) -> impl Iterator<Item = Lasso> {
        let edges = self.from_start.order.iter().flat_map(|state| self.automaton.edges_from(state.index()));
        edges
            .step_by(self.automaton.edges.len().div_ceil(most).max(1))
            .map(|edge| self.through(edge).tightened())
    }
}
