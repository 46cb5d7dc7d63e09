//! Nondeterministic automata over finite words, and their M2MAs.
//!
//! An M2MA counts a word's accepting paths modulo 2. So an NFA that has at most one for each word is an
//! M2MA as it stands, and any other is first made deterministic, forwards or backwards.

mod ambiguity;
mod subsets;
mod table;

use self::table::Table;
use crate::buchi::State;
use crate::gf2::{BitVector, SparseMatrix};
use crate::words::{Alphabet, Letter, LetterClasses};
use crate::{Error, Limits, M2ma, Result};

/// A nondeterministic finite automaton. It accepts a word if some path from an initial state to a
/// final one spells it.
#[derive(Clone, Debug)]
pub struct Nfa {
    alphabet: Alphabet,
    classes: LetterClasses,
    table: Table,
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
        let ends = transitions.iter().flat_map(|(source, _, target)| [source, target]);
        if initial.iter().chain(finals).chain(ends).any(|state| state.index() >= states)
            || transitions.iter().any(|(_, letter, _)| letter.index() >= alphabet.size())
        {
            return Err(Error::Invalid("an NFA names a state or letter that it does not have".into()));
        }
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
        mut edges: Vec<(State, u32, State)>,
    ) -> Self {
        edges.sort_unstable();
        edges.dedup();
        let mut behaviours = vec![Vec::new(); classes.count()];
        edges.iter().for_each(|&(source, class, target)| behaviours[class as usize].push((source, target)));
        let merged = LetterClasses::by_key(&behaviours);
        let edges = merged.representatives().iter().zip(0..).flat_map(|(old, class)| {
            behaviours[old.index()].iter().map(move |(source, target)| (source.0, class, target.0))
        });
        let numbers = |states: &[State]| states.iter().map(|state| state.0).collect();
        let table = Table::new(states, numbers(initial), numbers(finals), edges.collect());
        let classes =
            LetterClasses::by_key(classes.numbers().iter().map(|&old| merged.class_of(Letter(old))));
        Self { alphabet, classes, table }
    }

    /// The alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.table.states()
    }

    /// Whether the automaton accepts a word.
    pub fn accepts(&self, word: &[Letter]) -> bool {
        let step =
            |states: Vec<u32>, &letter| self.table.image(&states, self.classes.class_of(letter) as u32);
        word.iter().fold(self.table.initial.clone(), step).iter().any(|&state| self.table.is_final(state))
    }

    /// An M2MA of the same language, which need not be minimal. If the automaton is unambiguous, the
    /// coordinates are those of its states that lie on an accepting path.
    pub fn to_m2ma(&self, limits: &Limits) -> Result<M2ma> {
        let table = self.table.trimmed();
        match ambiguity::is_unambiguous(&table, limits) {
            Ok(true) => self.m2ma_of(&table, limits),
            // There can be too many pairs of states to decide it, and yet few sets.
            Ok(false) | Err(Error::Limit(_)) => {
                self.m2ma_of(&subsets::disambiguated(&table, limits)?, limits)
            }
            Err(error) => Err(error),
        }
    }

    /// The M2MA with the same transitions: it accepts the words with an odd number of accepting paths.
    pub(crate) fn counting_paths(&self, limits: &Limits) -> Result<M2ma> {
        self.m2ma_of(&self.table, limits)
    }

    fn m2ma_of(&self, table: &Table, limits: &Limits) -> Result<M2ma> {
        let (states, classes) = (table.states(), self.classes.count());
        if states == 0 || table.initial.is_empty() {
            return Ok(M2ma::empty(&self.alphabet));
        }
        const WHAT: &str = "the automaton as an M2MA";
        let mut ones = vec![0; classes];
        table.edges().for_each(|(_, class, _)| ones[class as usize] += 1);
        // A matrix with more than one entry in 128 is packed.
        let bytes =
            |ones: &usize| if *ones > states * (states / 128) { states * states / 8 } else { 4 * ones };
        limits.check_memory(WHAT, 8 * states * classes + ones.iter().map(bytes).sum::<usize>())?;
        let matrix = |class| {
            let mut matrix = SparseMatrix::new(states);
            (0..states as u32).for_each(|state| matrix.push_row(table.targets(state, class)));
            matrix.into()
        };
        let vector = |members: &[u32]| {
            let mut vector = BitVector::zeros(states);
            members.iter().for_each(|&state| vector.set(state as usize, true));
            vector
        };
        let matrices = (0..classes as u32).map(matrix).collect();
        let (initial, finals) = (vector(&table.initial), vector(&table.finals));
        M2ma::new(self.alphabet.clone(), initial, matrices, self.classes.numbers(), finals)
    }
}
