//! Büchi automata without names: what the algorithms work on.

use crate::graph::Graph;

/// A state of a Büchi automaton, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(pub u32);

impl State {
    /// The number, for indexing.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A transition on each letter of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub source: State,
    pub class: u32,
    pub target: State,
    pub accepting: bool,
}

/// An automaton over numbered classes of letters. No operation here renumbers them, so two skeletons
/// that share their classes go on sharing them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Skeleton {
    pub classes: usize,
    /// Sorted.
    pub initial: Vec<State>,
    /// Sorted, and at most one for a source, class and target.
    pub edges: Vec<Edge>,
    /// Where in `edges` each state's own start, and where the last one's end.
    starts: Vec<usize>,
}

impl Skeleton {
    pub fn new(classes: usize, states: usize, mut initial: Vec<State>, mut edges: Vec<Edge>) -> Self {
        initial.sort_unstable();
        initial.dedup();
        // Transitions come in long sorted runs, which the stable sort merges.
        edges.sort_by_key(|edge| (edge.source, edge.class, edge.target, !edge.accepting));
        edges.dedup_by_key(|edge| (edge.source, edge.class, edge.target));
        let mut starts = vec![0; states + 1];
        edges.iter().for_each(|edge| starts[edge.source.index() + 1] += 1);
        (0..states).for_each(|state| starts[state + 1] += starts[state]);
        Self { classes, initial, edges, starts }
    }

    /// The same states with other transitions.
    pub fn with_edges(&self, edges: impl IntoIterator<Item = Edge>) -> Self {
        Self::new(self.classes, self.states(), self.initial.clone(), edges.into_iter().collect())
    }

    pub fn states(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn edges_from(&self, state: usize) -> &[Edge] {
        &self.edges[self.starts[state]..self.starts[state + 1]]
    }

    #[inline]
    pub fn edges_on(&self, state: usize, class: usize) -> &[Edge] {
        let edges = self.edges_from(state);
        let edges = &edges[edges.partition_point(|edge| (edge.class as usize) < class)..];
        &edges[..edges.iter().take_while(|edge| edge.class as usize == class).count()]
    }

    /// Every transition turned round. The initial states stay.
    pub fn reversed(&self) -> Self {
        let turned = |&edge: &Edge| Edge { source: edge.target, target: edge.source, ..edge };
        // They are in the order of their new targets already, so two linear passes sort them.
        let edges: Vec<_> = self.edges.iter().map(turned).collect();
        let edges = stably_sorted(edges, self.classes, |edge| edge.class as usize);
        self.with_edges(stably_sorted(edges, self.states(), |edge| edge.source.index()))
    }

    /// Both as one automaton, in which the other's states follow this one's.
    pub fn beside(&self, other: &Self) -> Self {
        let (offset, states) = (self.states() as u32, self.states() + other.states());
        let other = other.renumbered(states, |state| Some(State(offset + state.0)));
        Self::new(
            self.classes,
            states,
            [&self.initial[..], &other.initial].concat(),
            [&self.edges[..], &other.edges].concat(),
        )
    }

    /// The graph of the chosen transitions.
    pub fn graph(&self, chosen: impl Fn(&Edge) -> bool) -> Graph {
        let edges = self.edges.iter().filter(|edge| chosen(edge));
        Graph::new(self.states(), edges.map(|edge| (edge.source.index(), edge.target.index())))
    }

    /// Tells whether a transition is chosen, and lies on a cycle of chosen ones.
    pub fn on_cycle(&self, chosen: impl Fn(&Edge) -> bool) -> impl Fn(&Edge) -> bool {
        let component = self.graph(&chosen).components();
        move |edge| chosen(edge) && component[edge.source.index()] == component[edge.target.index()]
    }

    /// The transitions that an accepting run can take forever.
    pub fn recurrent_part(&self) -> Self {
        let component = self.graph(|_| true).components();
        let of = |state: State| component[state.index()] as usize;
        let inner = self.edges.iter().filter(|edge| of(edge.source) == of(edge.target));
        let mut is_accepting = vec![false; self.states()];
        inner.clone().for_each(|edge| is_accepting[of(edge.source)] |= edge.accepting);
        self.with_edges(inner.filter(|edge| is_accepting[of(edge.source)]).copied())
    }

    /// Gives each state a new number below `states`, or drops it.
    pub fn renumbered(&self, states: usize, number: impl Fn(State) -> Option<State>) -> Self {
        let moved =
            |edge: &Edge| Some(Edge { source: number(edge.source)?, target: number(edge.target)?, ..*edge });
        let initial = self.initial.iter().filter_map(|&state| number(state)).collect();
        Self::new(self.classes, states, initial, self.edges.iter().filter_map(moved).collect())
    }

    /// Keeps the chosen states, in their order.
    pub fn restricted(&self, keep: &[bool]) -> Self {
        let mut count = 0;
        let number = |&kept: &bool| {
            count += u32::from(kept);
            kept.then(|| State(count - 1))
        };
        let numbers: Vec<_> = keep.iter().map(number).collect();
        self.renumbered(count as usize, |state| numbers[state.index()])
    }

    pub fn reachable_states(&self) -> Vec<bool> {
        self.graph(|_| true).reachable(self.initial.iter().map(|state| state.index()))
    }

    /// For each state, whether it lies on an accepting run.
    pub fn useful_states(&self) -> Vec<bool> {
        let on_cycle = self.on_cycle(|_| true);
        let loops = self.edges.iter().filter(|edge| edge.accepting && on_cycle(edge));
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
}

/// Takes keys below `count`.
fn stably_sorted(edges: Vec<Edge>, count: usize, key: impl Fn(&Edge) -> usize) -> Vec<Edge> {
    let mut ends = vec![0; count];
    edges.iter().for_each(|edge| ends[key(edge)] += 1);
    (1..count).for_each(|key| ends[key] += ends[key - 1]);
    let mut sorted = edges.clone();
    for edge in edges.into_iter().rev() {
        ends[key(&edge)] -= 1;
        sorted[ends[key(&edge)]] = edge;
    }
    sorted
}
