//! Lassos over classes of letters, and finding accepted ones.

use std::cmp::Ordering;

use crate::graph::transitions::{Edge, State, TransitionTable};

/// The infinite word `stem` (`cycle`)^ω. Lassos are ordered as the words u $ v are: by length, then
/// alphabetically with `$` last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lasso {
    pub stem: Vec<u32>,
    pub cycle: Vec<u32>,
}

impl Lasso {
    pub fn len(&self) -> usize {
        self.stem.len() + self.cycle.len()
    }

    /// The shortest spelling of the same infinite word.
    pub fn tightened(mut self) -> Self {
        let length = self.cycle.len();
        let repeats = |&period: &usize| {
            length.is_multiple_of(period) && self.cycle[period..] == self.cycle[..length - period]
        };
        self.cycle.truncate((1..length).find(repeats).unwrap_or(length));
        let shared =
            self.stem.iter().rev().zip(self.cycle.iter().rev().cycle()).take_while(|(a, b)| a == b).count();
        self.stem.truncate(self.stem.len() - shared);
        let turn = shared % self.cycle.len();
        self.cycle.rotate_right(turn);
        self
    }

    /// The same infinite word, with `lead` more letters in the stem and a cycle of so many rounds.
    pub fn unrolled(mut self, lead: usize, rounds: usize) -> Self {
        self.stem.extend(self.cycle.iter().cycle().take(lead));
        let turn = lead % self.cycle.len();
        self.cycle.rotate_left(turn);
        Self { stem: self.stem, cycle: self.cycle.repeat(rounds) }
    }

    /// This lasso with a word before it.
    pub fn after(self, mut word: Vec<u32>) -> Self {
        word.extend(self.stem);
        Self { stem: word, cycle: self.cycle }
    }

    fn spelled(&self) -> impl Iterator<Item = &u32> {
        self.stem.iter().chain(&[u32::MAX]).chain(&self.cycle)
    }
}

impl Ord for Lasso {
    fn cmp(&self, other: &Self) -> Ordering {
        self.len().cmp(&other.len()).then_with(|| self.spelled().cmp(other.spelled()))
    }
}

impl PartialOrd for Lasso {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Shortest paths from some roots.
pub(crate) struct Paths {
    arrival: Vec<Option<Edge>>,
    /// The states that are reached, nearest first.
    pub order: Vec<State>,
}

impl Paths {
    pub fn new(automaton: &TransitionTable, roots: impl IntoIterator<Item = State>) -> Self {
        let (mut arrival, mut seen) = (vec![None; automaton.states()], vec![false; automaton.states()]);
        let mut order: Vec<_> = roots.into_iter().collect();
        order.iter().for_each(|root| seen[root.index()] = true);
        let mut done = 0;
        while let Some(state) = order.get(done) {
            for edge in automaton.edges_from(state.index()) {
                if !std::mem::replace(&mut seen[edge.target.index()], true) {
                    arrival[edge.target.index()] = Some(*edge);
                    order.push(edge.target);
                }
            }
            done += 1;
        }
        Self { arrival, order }
    }

    /// The path to a state, last letter first, and the root that it starts from.
    pub fn backward(&self, mut state: State) -> (Vec<u32>, State) {
        let mut word = Vec::new();
        while let Some(edge) = self.arrival[state.index()] {
            word.push(edge.class);
            state = edge.source;
        }
        (word, state)
    }

    pub fn to(&self, state: State) -> Vec<u32> {
        let (mut word, _) = self.backward(state);
        word.reverse();
        word
    }
}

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
        let (mut hubs, mut has_hub) = (vec![None; automaton.states()], vec![false; automaton.states()]);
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

    /// The best of the lassos round the nearest accepting transitions; `None` if the language is empty.
    pub fn short(&self) -> Option<Lasso> {
        const TRIED: usize = 8;
        let edges = self.from_start.order.iter().flat_map(|state| self.recurrent.edges_from(state.index()));
        let round = |edge: &Edge| {
            let back = Paths::new(&self.recurrent, [edge.target]).to(edge.source);
            Lasso { stem: self.from_start.to(edge.source), cycle: [vec![edge.class], back].concat() }
                .tightened()
        };
        edges.filter(|edge| edge.accepting).take(TRIED).map(round).min()
    }
}
