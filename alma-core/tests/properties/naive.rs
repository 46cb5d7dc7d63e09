//! Automata as plain tables, and the slowest right way to do everything with them.

use std::collections::BTreeSet;

use alma_core::M2ma;
use alma_core::buchi::{Nba, State};
use alma_core::gf2::BitMatrix;
use alma_core::words::{Alphabet, Letter, Word};
use proptest::collection::vec;
use proptest::prelude::*;

pub fn alphabet(letters: usize) -> Alphabet {
    Alphabet::new(["a", "b", "c"].into_iter().take(letters)).unwrap()
}

/// All words up to a length, shortest first.
pub fn words(letters: usize, most: usize) -> Vec<Word> {
    let mut words = vec![Word::new()];
    for index in 0.. {
        if words[index].len() == most {
            break;
        }
        for letter in 0..letters as u32 {
            words.push([&words[index][..], &[Letter(letter)]].concat());
        }
    }
    words
}

#[derive(Clone, Debug)]
pub struct Plain {
    pub initial: Vec<bool>,
    pub matrices: Vec<Vec<Vec<bool>>>,
    pub finals: Vec<bool>,
}

/// Thin ones are often not minimal, or empty.
pub fn plain(letters: usize, most: usize) -> impl Strategy<Value = Plain> {
    (1..=most, prop_oneof![Just(0.2), Just(0.5)]).prop_flat_map(move |(dimension, density)| {
        let row = |density| vec(proptest::bool::weighted(density), dimension);
        (row(0.6), vec(vec(row(density), dimension), letters), row(0.6))
            .prop_map(|(initial, matrices, finals)| Plain { initial, matrices, finals })
    })
}

fn dot(a: &[bool], b: impl Iterator<Item = bool>) -> bool {
    a.iter().zip(b).fold(false, |sum, (a, b)| sum ^ (a & b))
}

impl Plain {
    fn step(&self, state: &[bool], letter: usize) -> Vec<bool> {
        (0..state.len())
            .map(|column| dot(state, self.matrices[letter].iter().map(|row| row[column])))
            .collect()
    }

    fn accepts_from(&self, state: &[bool], word: &[Letter]) -> bool {
        let end = word.iter().fold(state.to_vec(), |state, letter| self.step(&state, letter.index()));
        dot(&end, self.finals.iter().copied())
    }

    pub fn accepts(&self, word: &[Letter]) -> bool {
        self.accepts_from(&self.initial, word)
    }

    /// The distinct rows of the Hankel matrix: the states of the minimal DFA.
    pub fn residuals(&self) -> BTreeSet<Vec<bool>> {
        let (mut seen, mut stack) = (BTreeSet::new(), vec![self.initial.clone()]);
        while let Some(state) = stack.pop() {
            if seen.insert(state.clone()) {
                stack.extend((0..self.matrices.len()).map(|letter| self.step(&state, letter)));
            }
        }
        let suffixes = words(self.matrices.len(), self.initial.len() - 1);
        seen.iter()
            .map(|state| suffixes.iter().map(|suffix| self.accepts_from(state, suffix)).collect())
            .collect()
    }

    /// The rank of the Hankel matrix, from the number of sums of its rows.
    pub fn minimal_dimension(&self) -> usize {
        let rows = self.residuals();
        let mut sums = BTreeSet::from([vec![false; rows.first().unwrap().len()]]);
        for row in rows {
            sums.extend(
                sums.clone().iter().map(|sum| sum.iter().zip(&row).map(|(a, b)| a ^ b).collect::<Vec<_>>()),
            );
        }
        sums.len().ilog2().max(1) as usize
    }

    pub fn packed(&self) -> M2ma {
        let (size, letters) = (self.initial.len(), self.matrices.len());
        let matrices =
            self.matrices.iter().map(|rows| BitMatrix::from_fn(size, size, |i, j| rows[i][j]).into());
        let (initial, finals) =
            (self.initial.iter().copied().collect(), self.finals.iter().copied().collect());
        M2ma::new(alphabet(letters), initial, matrices.collect(), &[0, 1, 2][..letters], finals).unwrap()
    }
}

/// Over the letters a and b, with initial state 0.
#[derive(Clone, Debug)]
pub struct PlainNba {
    pub states: usize,
    pub finals: Vec<State>,
    pub transitions: Vec<(State, Letter, State)>,
}

pub fn plain_nba(most: u32) -> impl Strategy<Value = PlainNba> {
    (1..=most).prop_flat_map(|states| {
        let state = move || (0..states).prop_map(State);
        let transitions =
            vec((state(), (0..2u32).prop_map(Letter), state()), states as usize..=3 * states as usize);
        (vec(state(), 1..3), transitions).prop_map(move |(finals, transitions)| PlainNba {
            states: states as usize,
            finals,
            transitions,
        })
    })
}

impl PlainNba {
    pub fn packed(&self) -> Nba {
        Nba::new(alphabet(2), self.states, &[State(0)], &self.finals, &self.transitions).unwrap()
    }

    /// The pairs of a state and a position in the lasso that one or more steps lead to.
    fn reachable(&self, from: (State, usize), stem: &[Letter], cycle: &[Letter]) -> BTreeSet<(State, usize)> {
        let word = [stem, cycle].concat();
        let (mut seen, mut stack) = (BTreeSet::new(), vec![from]);
        while let Some((state, position)) = stack.pop() {
            let next = if position + 1 == word.len() { stem.len() } else { position + 1 };
            let steps = self.transitions.iter().filter(|step| (step.0, step.1) == (state, word[position]));
            stack.extend(steps.map(|step| (step.2, next)).filter(|&pair| seen.insert(pair)));
        }
        seen
    }

    pub fn has_final_run(&self, from: State, stem: &[Letter], cycle: &[Letter]) -> bool {
        let recurs = |pair: &(State, usize)| {
            self.finals.contains(&pair.0) && self.reachable(*pair, stem, cycle).contains(pair)
        };
        self.reachable((from, 0), stem, cycle).iter().any(recurs)
    }

    /// Takes a word over a, b and `$`.
    pub fn accepts(&self, word: &[Letter]) -> bool {
        match word.split(|&letter| letter == Letter(2)).collect::<Vec<_>>()[..] {
            [stem, cycle @ [_, ..]] => self.has_final_run(State(0), stem, cycle),
            _ => false,
        }
    }
}
