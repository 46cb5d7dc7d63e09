//! The states and transitions of an NFA, by number.

use crate::graph::Graph;

/// A source, a class of letters and a target.
pub type Edge = (u32, u32, u32);

/// All lists are sorted and free of repeats.
#[derive(Clone, Debug)]
pub struct Table {
    pub initial: Vec<u32>,
    pub finals: Vec<u32>,
    edges: Vec<Edge>,
    /// Where in `edges` each state's own start, and where the last one's end.
    starts: Vec<usize>,
}

pub fn sorted_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

impl Table {
    pub fn new(states: usize, initial: Vec<u32>, finals: Vec<u32>, edges: Vec<Edge>) -> Self {
        let edges = sorted_set(edges);
        let starts =
            (0..=states).map(|state| edges.partition_point(|edge| (edge.0 as usize) < state)).collect();
        Self { initial: sorted_set(initial), finals: sorted_set(finals), edges, starts }
    }

    pub fn states(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn is_final(&self, state: u32) -> bool {
        self.finals.binary_search(&state).is_ok()
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + Clone {
        self.edges.iter().copied()
    }

    pub fn edges_from(&self, state: u32) -> &[Edge] {
        &self.edges[self.starts[state as usize]..self.starts[state as usize + 1]]
    }

    pub fn targets(&self, state: u32, class: u32) -> impl Iterator<Item = u32> {
        let edges = self.edges_from(state);
        let edges = &edges[edges.partition_point(|edge| edge.1 < class)..];
        edges.iter().take_while(move |edge| edge.1 == class).map(|edge| edge.2)
    }

    pub fn image(&self, states: &[u32], class: u32) -> Vec<u32> {
        sorted_set(states.iter().flat_map(|&state| self.targets(state, class)).collect())
    }

    pub fn is_deterministic(&self) -> bool {
        self.initial.len() <= 1
            && self.edges.windows(2).all(|two| (two[0].0, two[0].1) != (two[1].0, two[1].1))
    }

    pub fn reversed(&self) -> Self {
        let edges = self.edges().map(|(source, class, target)| (target, class, source)).collect();
        Self::new(self.states(), self.finals.clone(), self.initial.clone(), edges)
    }

    /// The states that lie on an accepting path, in their order.
    pub fn trimmed(&self) -> Self {
        let forwards = self.edges().map(|(source, _, target)| (source as usize, target as usize));
        let backwards = forwards.clone().map(|(source, target)| (target, source));
        let reached =
            Graph::new(self.states(), forwards).reachable(self.initial.iter().map(|&at| at as usize));
        let alive = Graph::new(self.states(), backwards).reachable(self.finals.iter().map(|&at| at as usize));
        let mut count = 0..;
        let numbers: Vec<Option<u32>> =
            (0..self.states()).map(|state| (reached[state] && alive[state]).then(|| count.next())?).collect();
        let kept = |states: &[u32]| states.iter().filter_map(|&state| numbers[state as usize]).collect();
        let edge = |(source, class, target): Edge| {
            Some((numbers[source as usize]?, class, numbers[target as usize]?))
        };
        let edges = self.edges().filter_map(edge).collect();
        Self::new(count.start as usize, kept(&self.initial), kept(&self.finals), edges)
    }
}
