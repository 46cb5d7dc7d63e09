//! The learner's current automaton, in the form in which it is updated.

use super::table::Table;
use crate::gf2::{BitMatrix, BitVector, Indexed, bits};
use crate::words::{Alphabet, Letter, LetterClasses, Word};
use crate::{M2ma, threads};

/// The learner's current automaton. State `i` is the unit vector that basis word `i` reaches.
#[derive(Debug)]
pub struct Hypothesis {
    pub(crate) alphabet: Alphabet,
    pub(crate) classes: LetterClasses,
    pub(crate) table: Table,
    /// The prefix nodes of X. The first is ε.
    pub(crate) basis: Vec<u32>,
    /// The suffix nodes of Y.
    pub(crate) columns: Vec<u32>,
    /// For each basis word, the node of its extension by the first class. The others follow it.
    pub(super) first_children: Vec<u32>,
    pub(crate) frontier: Vec<u32>,
    /// Where each prefix node is.
    pub(crate) places: Vec<Place>,
    /// H(X, Y)⁻¹.
    pub(super) inverse: Indexed,
    /// H(frontier, Y) · H(X, Y)⁻¹.
    pub(crate) coordinates: Indexed,
    pub(crate) finals: BitVector,
    /// For each prefix node, a suffix node that completes it to an accepted word, once one is seen.
    pub(crate) completions: Vec<Option<u32>>,
}

/// An index into the basis or into the frontier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Basis(u32),
    Frontier(u32),
}

impl Hypothesis {
    /// The automaton of dimension 0, whose frontier is ε.
    pub(super) fn new(alphabet: Alphabet, classes: LetterClasses, table: Table) -> Self {
        Self {
            alphabet,
            classes,
            table,
            basis: Vec::new(),
            columns: Vec::new(),
            first_children: Vec::new(),
            frontier: vec![0],
            places: vec![Place::Frontier(0)],
            inverse: Indexed::default(),
            coordinates: BitMatrix::zeros(1, 0).into(),
            finals: BitVector::default(),
            completions: vec![None],
        }
    }

    /// The letters.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The size of the invertible table: no M2MA of the target language is smaller. It is 0 until a
    /// word is seen to be accepted.
    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The prefix node of a basis word followed by a letter of `class`.
    #[inline]
    pub(crate) fn child(&self, state: usize, class: usize) -> usize {
        self.first_children[state] as usize + class
    }

    /// Adds the state that a prefix node reaches.
    #[inline]
    fn add_state(&self, node: usize, sum: &mut [u64]) {
        match self.places[node] {
            Place::Basis(index) => bits::flip(sum, index as usize),
            Place::Frontier(row) => bits::add(sum, self.coordinates.row(row as usize)),
        }
    }

    pub(super) fn initial(&self) -> BitVector {
        let mut state = BitVector::zeros(self.dimension());
        self.add_state(0, state.words_mut());
        state
    }

    /// The state that a word leads to from another.
    pub(super) fn run(&self, mut state: BitVector, word: &[Letter]) -> BitVector {
        let mut next = state.clone();
        for &letter in word {
            let (class, sum) = (self.classes.class_of(letter), next.words_mut());
            sum.fill(0);
            state.ones().for_each(|index| self.add_state(self.child(index, class), sum));
            std::mem::swap(&mut state, &mut next);
        }
        state
    }

    /// Follows a word from a basis word for as long as it stays in the basis. Returns where it
    /// gets, and the rest of it.
    pub(super) fn within_basis<'a>(&self, mut state: usize, mut word: &'a [Letter]) -> (usize, &'a [Letter]) {
        while let Some((&letter, rest)) = word.split_first()
            && let Place::Basis(next) = self.places[self.child(state, self.classes.class_of(letter))]
        {
            (state, word) = (next as usize, rest);
        }
        (state, word)
    }

    /// Whether the hypothesis accepts a word.
    pub fn accepts(&self, word: &[Letter]) -> bool {
        self.dimension() > 0 && self.accepts_from(0, word)
    }

    /// Whether it accepts a basis word followed by `word`.
    pub(crate) fn accepts_from(&self, state: usize, word: &[Letter]) -> bool {
        let (state, rest) = self.within_basis(state, word);
        self.run(BitVector::unit(self.dimension(), state), rest).dot(&self.finals)
    }

    /// What is left of a word where it leaves the basis: it is a frontier word followed by that.
    pub(crate) fn past_frontier<'a>(&self, word: &'a [Letter]) -> Option<&'a [Letter]> {
        let (mut node, mut rest) = (0, word);
        while let Place::Basis(state) = self.places[node] {
            let (&letter, after) = rest.split_first()?;
            if self.classes.representative_of(letter) != letter {
                return None;
            }
            (node, rest) = (self.child(state as usize, self.classes.class_of(letter)), after);
        }
        Some(rest)
    }

    /// H(X, Y).
    pub(super) fn cells(&self) -> BitMatrix {
        self.inverse.inverse().expect("an inverse is invertible")
    }

    /// A cell of the table that the hypothesis, given as `model`, is wrong about. There can be one,
    /// since Y need not be closed under suffixes. If there is none, the hypothesis is minimal.
    pub(crate) fn wrong_cell(&self, model: &M2ma) -> Option<Word> {
        let steps: Vec<_> =
            self.table.suffixes.nodes()[1..].iter().map(|node| (node.parent, node.letter)).collect();
        let mut co_states = BitMatrix::from(model.finals());
        model.reversed().extend_vectors(&mut co_states, &steps);
        self.columns.iter().zip(self.cells().transposed().each_row()).find_map(|(&column, truth)| {
            let guess = co_states.row(column as usize);
            let row = (0..self.dimension()).find(|&row| bits::get(truth, row) != bits::get(guess, row))?;
            Some(self.table.word(self.basis[row], column))
        })
    }

    /// The hypothesis as an automaton of its own, with the initial vector (1 0 ... 0).
    pub fn to_m2ma(&self) -> M2ma {
        let dimension = self.dimension();
        if dimension == 0 {
            return M2ma::empty(&self.alphabet);
        }
        let matrix = |class| {
            let mut matrix = BitMatrix::zeros(dimension, dimension);
            (0..dimension).for_each(|state| self.add_state(self.child(state, class), matrix.row_mut(state)));
            matrix.into()
        };
        let matrices =
            threads::map(self.classes.count(), self.classes.count() * dimension * dimension / 32, matrix);
        M2ma::from_parts(&self.alphabet, &self.classes, self.initial(), matrices, self.finals.clone())
    }
}
