//! A breadth-first search that keeps, at each state, only the words that no other word there beats, as in
//! De Wulf, Doyen, Henzinger and Raskin, "Antichains: A New Algorithm for Checking Universality of Finite
//! Automata" (CAV 2006).

use crate::buchi::runs::subsets::Subset;
use crate::graph::transitions::State;

#[derive(Clone, Copy)]
struct Node {
    state: State,
    /// The node one letter before, and that letter.
    origin: Option<(u32, u32)>,
    is_beaten: bool,
}

/// Words that lead to states, each with a *value* of `width` sets. One word beats another at the same
/// state if each of its sets is as good as the other's.
pub(crate) struct Antichains {
    width: usize,
    nodes: Vec<Node>,
    values: Vec<Subset>,
    /// The unbeaten nodes of each state.
    best: Vec<Vec<u32>>,
    /// The nodes before this one were handed out.
    next: usize,
}

impl Antichains {
    pub fn new(states: usize, width: usize) -> Self {
        Self { width, nodes: Vec::new(), values: Vec::new(), best: vec![Vec::new(); states], next: 0 }
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        4 * self.values.capacity() + 24 * self.nodes.capacity()
    }

    #[inline]
    pub fn value(&self, node: u32) -> &[Subset] {
        &self.values[node as usize * self.width..][..self.width]
    }

    pub fn best(&self, state: State) -> &[u32] {
        &self.best[state.index()]
    }

    /// The word of a node. An origin that is no node stands for the empty word.
    pub fn word(&self, node: u32) -> Vec<u32> {
        let origin = |node: u32| self.nodes.get(node as usize)?.origin;
        let mut word: Vec<_> = std::iter::successors(origin(node), |&(parent, _)| origin(parent))
            .map(|(_, class)| class)
            .collect();
        word.reverse();
        word
    }

    /// The oldest unbeaten node that was not handed out yet, with its state.
    pub fn pop(&mut self) -> Option<(u32, State)> {
        self.next += self.nodes[self.next..].iter().take_while(|node| node.is_beaten).count();
        let node = self.nodes.get(self.next)?;
        self.next += 1;
        Some((self.next as u32 - 1, node.state))
    }

    /// Adds a word unless another beats it. Returns the comparisons that this took.
    pub fn offer(
        &mut self,
        state: State,
        origin: Option<(u32, u32)>,
        value: &[Subset],
        is_as_good: impl Fn(Subset, Subset) -> bool,
    ) -> usize {
        let Self { width, nodes, values, best, .. } = self;
        let beats =
            |winner: &[Subset], loser: &[Subset]| winner.iter().zip(loser).all(|(&a, &b)| is_as_good(a, b));
        let value_of = |node: u32| &values[node as usize * *width..][..*width];
        let rivals = &mut best[state.index()];
        if let Some(place) = rivals.iter().position(|&rival| beats(value_of(rival), value)) {
            // A word that beat one is likely to beat the next.
            rivals.swap(place, place / 2);
            return place + *width;
        }
        let comparisons = 2 * rivals.len() + *width;
        rivals.retain(|&rival| {
            nodes[rival as usize].is_beaten = beats(value, value_of(rival));
            !nodes[rival as usize].is_beaten
        });
        rivals.push(nodes.len() as u32);
        nodes.push(Node { state, origin, is_beaten: false });
        values.extend_from_slice(value);
        comparisons
    }
}
