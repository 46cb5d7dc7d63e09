//! The states and transitions of a nondeterministic automaton, by number. The algorithms for Büchi automata
//! and for NFAs both work on this.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::Graph;
pub(crate) use super::edges::Edge;
pub use super::edges::State;
use super::edges::sort_by_state;
use crate::words::{Alphabet, Letter, LetterClasses};
use crate::{Error, Result};

/// An automaton over numbered classes of letters. No operation here renumbers them, so two tables
/// that share their classes go on sharing them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TransitionTable {
    pub classes: usize,
    /// Sorted.
    pub initial: Vec<State>,
    /// Sorted, and at most one for a source, class and target.
    pub edges: Vec<Edge>,
    /// The transitions from state q are `edges[starts[q]..starts[q + 1]]`.
    starts: Vec<usize>,
}

impl TransitionTable {
    pub fn new(classes: usize, states: usize, mut initial: Vec<State>, mut edges: Vec<Edge>) -> Self {
        initial.sort_unstable();
        initial.dedup();
        let starts = sort_by_state(&mut edges, states, classes);
        Self { classes, initial, edges, starts }
    }

    /// The same states with other transitions.
    pub fn with_edges(&self, edges: impl IntoIterator<Item = Edge>) -> Self {
        Self::new(self.classes, self.states(), self.initial.clone(), edges.into_iter().collect())
    }

    pub fn is_deterministic(&self) -> bool {
        let mut siblings = self.edges.chunk_by(|a, b| (a.source, a.class) == (b.source, b.class));
        self.initial.len() <= 1 && siblings.all(|edges| edges.len() == 1)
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
        // A state with one transition on each class has it at that index, which spares a search.
        let is_first = |index: usize| {
            edges.get(index).is_some_and(|edge| edge.class as usize == class)
                && (index == 0 || (edges[index - 1].class as usize) < class)
        };
        let first =
            if is_first(class) { class } else { edges.partition_point(|edge| (edge.class as usize) < class) };
        let edges = &edges[first..];
        &edges[..edges.iter().take_while(|edge| edge.class as usize == class).count()]
    }

    /// Every transition turned round. The initial states stay.
    pub fn reversed(&self) -> Self {
        let turned = |&edge: &Edge| Edge { source: edge.target, target: edge.source, ..edge };
        self.with_edges(self.edges.iter().map(turned))
    }

    /// Both as one automaton, in which the other's states follow this one's.
    pub fn beside(&self, other: &Self) -> Self {
        let offset = self.states() as u32;
        let states = self.states() + other.states();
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

    /// Gives each state a new number below `states`, or drops it.
    pub fn renumbered(&self, states: usize, number: impl Fn(State) -> Option<State>) -> Self {
        let moved =
            |edge: &Edge| Some(Edge { source: number(edge.source)?, target: number(edge.target)?, ..*edge });
        let initial = self.initial.iter().filter_map(|&state| number(state)).collect();
        Self::new(self.classes, states, initial, self.edges.iter().filter_map(moved).collect())
    }

    /// Keeps the chosen states, in their order.
    pub fn restricted(&self, keep: &[bool]) -> Self {
        if !keep.contains(&false) {
            return self.clone();
        }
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

    /// For each state, whether it lies on a path from an initial state to one of the `goals`.
    pub fn states_on_paths_to(&self, goals: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let backwards = self.edges.iter().map(|edge| (edge.target.index(), edge.source.index()));
        let reaches_goal = Graph::new(self.states(), backwards).reachable(goals);
        reaches_goal.into_iter().zip(self.reachable_states()).map(|(before, after)| before && after).collect()
    }

    /// Merges those of the table's `classes` that have the same transitions. This alone renumbers them.
    pub fn with_merged_classes(self, classes: &LetterClasses) -> (LetterClasses, Self) {
        debug_assert_eq!(classes.count(), self.classes);
        if self.has_distinct_fingerprints() {
            return (classes.clone(), self);
        }
        let mut behaviours = vec![Vec::new(); self.classes];
        for edge in &self.edges {
            behaviours[edge.class as usize].push((edge.source, edge.target, edge.accepting));
        }
        // Here the old classes play the part of letters.
        let merged = LetterClasses::by_key(&behaviours);
        if merged.count() == self.classes {
            return (classes.clone(), self);
        }
        let is_kept = |edge: &&Edge| merged.representative_of(Letter(edge.class)) == Letter(edge.class);
        let renumbered = |edge: &Edge| Edge { class: merged.class_of(Letter(edge.class)) as u32, ..*edge };
        let edges = self.edges.iter().filter(is_kept).map(renumbered).collect();
        let numbers: Vec<_> =
            classes.numbers().iter().map(|&class| merged.numbers()[class as usize]).collect();
        (
            LetterClasses::by_small_number(&numbers),
            Self::new(merged.count(), self.states(), self.initial, edges),
        )
    }

    /// Whether hashes of the classes' transitions all differ, which proves that no two classes act alike.
    fn has_distinct_fingerprints(&self) -> bool {
        let mut hashers = vec![FxHasher::default(); self.classes];
        for edge in &self.edges {
            let ends = u64::from(edge.source.0) << 32 | u64::from(edge.target.0) << 1;
            hashers[edge.class as usize].write_u64(!(ends | u64::from(edge.accepting)));
        }
        let mut fingerprints: Vec<_> = hashers.iter().map(Hasher::finish).collect();
        fingerprints.sort_unstable();
        fingerprints.is_sorted_by(|a, b| a < b)
    }
}

/// Fails if a caller's description of `what`, an automaton, has a state or letter out of range.
pub(crate) fn check_ranges(
    what: &str,
    alphabet: &Alphabet,
    states: usize,
    initial_and_finals: [&[State]; 2],
    transitions: &[(State, Letter, State)],
) -> Result<()> {
    let ends = transitions.iter().flat_map(|(source, _, target)| [source, target]);
    if initial_and_finals.into_iter().flatten().chain(ends).any(|state| state.index() >= states)
        || transitions.iter().any(|(_, letter, _)| letter.index() >= alphabet.size())
    {
        return Err(Error::Invalid(format!("{what} names a state or letter that it does not have")));
    }
    Ok(())
}
