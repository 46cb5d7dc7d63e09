//! States and transitions, and putting transitions in order.

/// A state of an automaton, counted from 0.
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
    /// Always false in an automaton over finite words.
    pub accepting: bool,
}

impl Edge {
    /// Source, class, target and lack of a mark as one number, which compares faster than a tuple.
    #[inline]
    pub(super) fn sort_key(&self) -> u128 {
        let high = u64::from(self.source.0) << 32 | u64::from(self.class);
        let low = u64::from(self.target.0) << 1 | u64::from(!self.accepting);
        u128::from(high) << 64 | u128::from(low)
    }
}

/// A counting sort, for keys below `count`.
pub(super) fn stably_sorted(edges: Vec<Edge>, count: usize, key: impl Fn(&Edge) -> usize) -> Vec<Edge> {
    let mut ends = vec![0; count];
    for edge in &edges {
        ends[key(edge)] += 1;
    }
    for key in 1..count {
        ends[key] += ends[key - 1];
    }
    let mut sorted = edges.clone();
    for edge in edges.into_iter().rev() {
        ends[key(&edge)] -= 1;
        sorted[ends[key(&edge)]] = edge;
    }
    sorted
}
