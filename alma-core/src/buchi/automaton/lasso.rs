//! Lassos over classes of letters, and the shortest paths that they are made of.

use std::cmp::Ordering;

use crate::graph::transitions::{Edge, State, TransitionTable};
use crate::words::{Letter, LetterClasses, Word};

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

    /// The word u $ v, with the first letter of each class.
    pub fn to_word(&self, classes: &LetterClasses) -> Word {
        let letter = |&class: &u32| classes.representatives()[class as usize];
        let dollar = Letter(classes.numbers().len() as u32);
        self.stem.iter().map(letter).chain([dollar]).chain(self.cycle.iter().map(letter)).collect()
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
        let mut arrival = vec![None; automaton.states()];
        let mut seen = vec![false; automaton.states()];
        let mut order: Vec<_> = roots.into_iter().collect();
        for root in order.iter() {
            seen[root.index()] = true;
        }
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
