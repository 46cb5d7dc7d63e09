//! Nondeterministic automata over finite words, and their M2MAs.
//!
//! An M2MA counts a word's accepting paths modulo 2. So an NFA that has at most one for each word is an
//! M2MA as it stands, and any other is first made deterministic, forwards or backwards.

mod ambiguity;
mod numbered;
mod subsets;

use self::numbered::{NumberedNfa, sorted_set};
use crate::gf2::{BitVector, SparseMatrix};
use crate::graph::transitions::{Edge, State, TransitionTable, check_ranges};
use crate::words::{Alphabet, Letter, LetterClasses};
use crate::{Error, Limits, M2ma, Result};

/// A nondeterministic finite automaton. It accepts a word if some path from an initial state to a
/// final one spells it.
#[derive(Clone, Debug)]
pub struct Nfa {
    alphabet: Alphabet,
    classes: LetterClasses,
    numbered: NumberedNfa,
}

impl Nfa {
    /// Fails if a state or letter is out of range. A repeated transition counts once.
    ///
    /// ```
    /// use alma_core::words::{Alphabet, Letter};
    /// use alma_core::{buchi::State, nfa::Nfa};
    ///
    /// let (a, b) = (Letter(0), Letter(1));
    /// let mut transitions = vec![(State(0), a, State(0)), (State(0), b, State(0)), (State(0), a, State(1))];
    /// transitions.extend((1..40).flat_map(|at| [a, b].map(|letter| (State(at), letter, State(at + 1)))));
    /// let fortieth_from_the_end_is_a =
    ///     Nfa::new(Alphabet::new(["a", "b"])?, 41, &[State(0)], &[State(40)], &transitions)?;
    /// assert_eq!(fortieth_from_the_end_is_a.to_m2ma(&Default::default())?.dimension(), 41);
    /// # Ok::<(), alma_core::Error>(())
    /// ```
    pub fn new(
        alphabet: Alphabet,
        states: usize,
        initial: &[State],
        finals: &[State],
        transitions: &[(State, Letter, State)],
    ) -> Result<Self> {
        check_ranges("an NFA", &alphabet, states, [initial, finals], transitions)?;
        let classes = LetterClasses::distinct(alphabet.size());
        let edges = transitions.iter().map(|&(source, letter, target)| (source, letter.0, target)).collect();
        Ok(Self::from_classes(alphabet, classes, states, initial, finals, edges))
    }

    /// Takes transitions on classes of letters, and trusts the ranges. Classes that act alike are merged.
    pub(crate) fn from_classes(
        alphabet: Alphabet,
        classes: LetterClasses,
        states: usize,
        initial: &[State],
        finals: &[State],
        edges: Vec<(State, u32, State)>,
    ) -> Self {
        let edge = |(source, class, target)| Edge { source, class, target, accepting: false };
        let edges = edges.into_iter().map(edge).collect();
        let (classes, table) = TransitionTable::new(classes.count(), states, initial.to_vec(), edges)
            .with_merged_classes(&classes);
        Self { alphabet, classes, numbered: NumberedNfa { table, finals: sorted_set(finals.to_vec()) } }
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.numbered.table.states()
    }

    /// Whether the automaton accepts a word.
    pub fn accepts(&self, word: &[Letter]) -> bool {
        let mut states = self.numbered.table.initial.clone();
        for &letter in word {
            let class = self.classes.class_of(letter);
            states =
                sorted_set(states.iter().flat_map(|&state| self.numbered.targets(state, class)).collect());
        }
        states.iter().any(|&state| self.numbered.is_final(state))
    }

    /// An M2MA of the same language, which need not be minimal. If the automaton is unambiguous, the
    /// coordinates are those of its states that lie on an accepting path.
    pub fn to_m2ma(&self, limits: &Limits) -> Result<M2ma> {
        let trimmed = self.numbered.trimmed();
        match ambiguity::is_unambiguous(&trimmed, limits) {
            Ok(true) => self.m2ma_of(&trimmed, limits),
            // There can be too many pairs of states to decide it, and yet few sets.
            Ok(false) | Err(Error::Limit(_)) => {
                self.m2ma_of(&subsets::disambiguated(&trimmed, limits)?, limits)
            }
            Err(error) => Err(error),
        }
    }

    /// The M2MA with the same transitions: it accepts the words with an odd number of accepting paths.
    pub(crate) fn counting_paths(&self, limits: &Limits) -> Result<M2ma> {
        self.m2ma_of(&self.numbered, limits)
    }

    fn m2ma_of(&self, nfa: &NumberedNfa, limits: &Limits) -> Result<M2ma> {
        let table = &nfa.table;
        let states = table.states();
        let classes = self.classes.count();
        if states == 0 || table.initial.is_empty() {
            return Ok(M2ma::empty(&self.alphabet));
        }
        const WHAT: &str = "the automaton as an M2MA";
        let mut ones = vec![0; classes];
        for edge in &table.edges {
            ones[edge.class as usize] += 1;
        }
        // A matrix with more than one entry in 128 is packed.
        let bytes =
            |ones: &usize| if *ones > states * (states / 128) { states * states / 8 } else { 4 * ones };
        limits.check_memory(WHAT, 8 * states * classes + ones.iter().map(bytes).sum::<usize>())?;
        let matrix = |class| {
            let mut matrix = SparseMatrix::new(states);
            for state in 0..states {
                matrix.push_row(table.edges_on(state, class).iter().map(|edge| edge.target.0));
            }
            matrix.into()
        };
        let vector = |members: &[State]| {
            let mut vector = BitVector::zeros(states);
            for state in members {
                vector.set(state.index(), true);
            }
            vector
        };
        let matrices = (0..classes).map(matrix).collect();
        let initial = vector(&table.initial);
        let finals = vector(&nfa.finals);
        M2ma::new(self.alphabet.clone(), initial, matrices, self.classes.numbers(), finals)
    }
}
