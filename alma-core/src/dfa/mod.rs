//! Complete deterministic automata.

mod deterministic;
mod explore;
mod hopcroft;
mod interner;

pub(crate) use explore::{explore, explore_each};
pub(crate) use interner::Interner;

use crate::gf2::{BitMatrix, BitVector, SparseMatrix};
use crate::words::{Alphabet, Letter, LetterClasses};
use crate::{Limits, M2ma, Result};

/// A complete DFA whose states are all reachable. State 0 is the initial one.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub(crate) alphabet: Alphabet,
    pub(crate) classes: LetterClasses,
    pub(crate) transitions: Transitions,
    pub(crate) accepting: BitVector,
}

/// The successor of each state under each class of letters.
#[derive(Clone, Debug)]
pub(crate) struct Transitions {
    pub classes: usize,
    pub targets: Vec<u32>,
}

impl Transitions {
    pub fn states(&self) -> usize {
        self.targets.len() / self.classes
    }

    #[inline]
    pub fn next(&self, state: usize, class: usize) -> usize {
        self.targets[state * self.classes + class] as usize
    }

    pub fn row(&self, state: usize) -> &[u32] {
        &self.targets[state * self.classes..][..self.classes]
    }
}

impl Dfa {
    /// The DFA of an M2MA's reachable vectors, and those vectors. If the M2MA is minimal, so is it.
    pub fn of(automaton: &M2ma, limits: &Limits) -> Result<(Self, BitMatrix)> {
        let dimension = automaton.dimension();
        let pack = |words: Vec<u64>| {
            let rows = words.len() / automaton.initial().words().len();
            BitMatrix::from_words(words, rows, dimension).expect("states are whole rows")
        };
        let step = |states: &[u64], class: usize, images: &mut Vec<u64>| {
            let states = pack(states.to_vec());
            let rows: Vec<_> = (0..states.rows() as u32).collect();
            *images = automaton.matrices()[class].apply(&states, &rows).into_words();
        };
        let classes = automaton.classes().clone();
        let (states, transitions) =
            explore("the DFA", automaton.initial().words(), classes.count(), limits, step)?;
        let vectors = pack(states.into_words());
        let accepting = vectors.dots(automaton.finals());
        Ok((Self { alphabet: automaton.alphabet().clone(), classes, transitions, accepting }, vectors))
    }

    /// The number of states, a rejecting sink included.
    pub fn states(&self) -> usize {
        self.transitions.states()
    }

    /// The state that a letter leads to.
    pub fn successor(&self, state: usize, letter: Letter) -> usize {
        self.transitions.next(state, self.classes.class_of(letter))
    }

    /// Whether a state accepts.
    pub fn is_accepting(&self, state: usize) -> bool {
        self.accepting.get(state)
    }

    /// The state of a minimal DFA that accepts no word, if it has one.
    pub(crate) fn sink(&self) -> Option<usize> {
        let stays = |state| self.transitions.row(state).iter().all(|&target| target as usize == state);
        (0..self.states()).find(|&state| !self.accepting.get(state) && stays(state))
    }

    /// Whether the automaton accepts a word.
    pub fn accepts(&self, word: &[Letter]) -> bool {
        let step = |state, &letter| self.transitions.next(state, self.classes.class_of(letter));
        self.accepting.get(word.iter().fold(0, step))
    }

    pub(crate) fn minimized(self) -> Self {
        let (transitions, originals) = self.transitions.minimized(|state| self.accepting.get(state).into());
        let accepting = originals.iter().map(|&state| self.accepting.get(state as usize)).collect();
        Self { transitions, accepting, ..self }
    }

    /// The minimal M2MA of the same language.
    pub fn to_m2ma(&self, limits: &Limits) -> Result<M2ma> {
        // Every state is reachable, so it only remains to find the states whose answers on all suffixes are sums of
        // those of other states. The rest are the basis.
        let (_, suffixes) = self.as_m2ma(limits)?.reversed().explore_by_remainders(limits)?;
        let (basis, coordinates) = suffixes.into_column_coordinates();
        if basis.is_empty() {
            return Ok(M2ma::empty(&self.alphabet));
        }
        debug_assert_eq!(basis[0], 0, "the initial state accepts some word");
        let matrix = |class| {
            let successors: Vec<_> = basis.iter().map(|&state| self.transitions.next(state, class)).collect();
            coordinates.select_rows(&successors)
        };
        let matrices = (0..self.classes.count()).map(matrix).collect();
        let finals = basis.iter().map(|&state| self.accepting.get(state)).collect();
        Ok(M2ma::from_parts(&self.alphabet, &self.classes, BitVector::unit(basis.len(), 0), matrices, finals))
    }

    /// The M2MA with a coordinate for each state.
    pub(crate) fn as_m2ma(&self, limits: &Limits) -> Result<M2ma> {
        let matrix = |class| {
            let mut matrix = SparseMatrix::new(self.states());
            for state in 0..self.states() {
                matrix.push_row([self.transitions.next(state, class) as u32]);
            }
            matrix.into()
        };
        limits.check_memory("the DFA as an M2MA", 24 * self.transitions.targets.len())?;
        let matrices = (0..self.classes.count()).map(matrix).collect();
        let initial = BitVector::unit(self.states(), 0);
        Ok(M2ma::from_parts(&self.alphabet, &self.classes, initial, matrices, self.accepting.clone()))
    }
}
