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
    /// Class, target and lack of a mark as one number, which compares faster than a tuple.
    #[inline]
    fn key_within_state(&self) -> u64 {
        u64::from(self.class) << 33 | u64::from(self.target.0) << 1 | u64::from(!self.accepting)
    }
}

/// Fewer transitions of a state are compared, even if the classes are few too.
const FEWEST_TO_COUNT: usize = 24;

/// Sorts by source, class and target, and drops repeats. Of two transitions that differ only in their marks,
/// the accepting one stays. Returns where each state's transitions start, and then their end.
pub(super) fn sort_by_state(edges: &mut Vec<Edge>, states: usize, classes: usize) -> Vec<usize> {
    if !edges.is_sorted_by_key(|edge| edge.source) {
        CountingSort::default().sort(edges, states, |edge| edge.source.index());
    }
    let mut starts = Vec::with_capacity(states + 1);
    let mut sorter = CountingSort::default();
    let mut kept = 0;
    let mut unread = 0;
    for state in 0..states {
        starts.push(kept);
        let count = edges[unread..].iter().take_while(|edge| edge.source.index() == state).count();
        let own = &mut edges[unread..unread + count];
        let is_in_order = own.is_sorted_by(|a, b| (a.class, a.target) < (b.class, b.target));
        let distinct = if is_in_order { count } else { sort_one_state(own, classes, &mut sorter) };
        if kept < unread {
            edges.copy_within(unread..unread + distinct, kept);
        }
        kept += distinct;
        unread += count;
    }
    assert_eq!(unread, edges.len(), "a transition starts in a state that is not there");
    starts.push(kept);
    edges.truncate(kept);
    starts
}

/// Sorts the transitions of one state, moves the distinct ones to the front, and returns their number.
fn sort_one_state(edges: &mut [Edge], classes: usize, sorter: &mut CountingSort) -> usize {
    // A label that holds on many classes gives a state a long run of transitions.
    if edges.len() >= FEWEST_TO_COUNT.max(classes / 4) {
        sorter.sort(edges, classes, |edge| edge.class as usize);
        if edges.is_sorted_by(|a, b| a.class < b.class) {
            return edges.len();
        }
        for siblings in edges.chunk_by_mut(|a, b| a.class == b.class) {
            siblings.sort_unstable_by_key(Edge::key_within_state);
        }
    } else {
        edges.sort_unstable_by_key(Edge::key_within_state);
    }
    let mut distinct = 1;
    for index in 1..edges.len() {
        let (edge, last) = (edges[index], edges[distinct - 1]);
        if (edge.class, edge.target) != (last.class, last.target) {
            edges[distinct] = edge;
            distinct += 1;
        }
    }
    distinct
}

/// A stable sort in linear time. The value only keeps allocations between sorts.
#[derive(Default)]
struct CountingSort {
    places: Vec<usize>,
    copy: Vec<Edge>,
}

impl CountingSort {
    /// Sorts by keys below `count`.
    fn sort(&mut self, edges: &mut [Edge], count: usize, key: impl Fn(&Edge) -> usize) {
        self.places.clear();
        self.places.resize(count, 0);
        for edge in edges.iter() {
            self.places[key(edge)] += 1;
        }
        let mut earlier = 0;
        for place in &mut self.places {
            earlier += std::mem::replace(place, earlier);
        }
        self.copy.clear();
        self.copy.extend_from_slice(edges);
        for edge in &self.copy {
            let place = &mut self.places[key(edge)];
            edges[*place] = *edge;
            *place += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::Random;

    #[test]
    fn transitions_end_up_as_in_a_sorted_map() {
        let mut random = Random::new(1);
        for (states, classes, count) in [(1, 1, 0), (5, 2, 9), (4, 30, 300), (40, 3, 2000), (9, 500, 400)] {
            let mut edges = Vec::new();
            let mut marks = BTreeMap::new();
            for _ in 0..count {
                let [source, target] = [(); 2].map(|()| State(random.below(states) as u32));
                let (class, accepting) = (random.below(classes) as u32, random.one_in(3));
                edges.push(Edge { source, class, target, accepting });
                *marks.entry((source, class, target)).or_insert(false) |= accepting;
            }
            let starts = sort_by_state(&mut edges, states, classes);
            let found = edges.iter().map(|edge| ((edge.source, edge.class, edge.target), edge.accepting));
            assert!(found.eq(marks));
            let before = |state| edges.iter().filter(|edge| edge.source.index() < state).count();
            assert_eq!(starts, (0..=states).map(before).collect::<Vec<_>>());
        }
    }
}
