//! The hypothesis: the observation table, read as an automaton.

use bytemuck::TransparentWrapper;

use super::ids::{PrefixId, StateId, SuffixId};
use super::table::{ObservationTable, Place};
use crate::gf2::{BitMatrix, BitVector, Matrix, bits};
use crate::words::{Alphabet, Letter, LetterClasses, Word};
use crate::{M2ma, threads};

/// The learner's current automaton. State `i` is the unit vector that access word `i` reaches.
///
/// It is a view of the learner's observation table, and holds nothing of its own.
#[derive(Debug, TransparentWrapper)]
#[repr(transparent)]
pub struct Hypothesis(ObservationTable);

impl Hypothesis {
    pub(super) fn of(table: &ObservationTable) -> &Self {
        Self::wrap_ref(table)
    }

    #[inline]
    pub(crate) fn table(&self) -> &ObservationTable {
        &self.0
    }

    /// The letters, without any end markers.
    pub fn alphabet(&self) -> &Alphabet {
        &self.table().alphabet
    }

    /// Which letters share a matrix.
    #[inline]
    pub fn classes(&self) -> &LetterClasses {
        &self.table().classes
    }

    /// The size of the invertible table: no M2MA of the target language is smaller. It is 0 until a
    /// word is seen to be accepted.
    pub fn dimension(&self) -> usize {
        self.table().dimension()
    }

    /// For each state, the word that reaches it. The first is ε.
    pub fn access_words(&self) -> Vec<Word> {
        let table = self.table();
        table.basis.iter().map(|&prefix| table.hankel.prefix(prefix)).collect()
    }

    /// The table's suffixes, which tell all sums of states apart. If the learner has end markers,
    /// each ends in one.
    pub fn columns(&self) -> Vec<Word> {
        let table = self.table();
        table.columns.iter().map(|&suffix| table.hankel.suffix(suffix)).collect()
    }

    /// The final vector of each end marker; without markers, the one final vector.
    pub fn final_vectors(&self) -> &[BitVector] {
        &self.table().final_vectors
    }

    /// The end marker that asks for the final vector of this index.
    pub fn end_marker(&self, index: usize) -> Letter {
        self.table().end_marker(index)
    }

    /// The matrix of each [class](Self::classes), which is computed for this.
    pub fn matrices(&self) -> Vec<Matrix> {
        let dimension = self.dimension();
        let matrix = |class| {
            let mut matrix = BitMatrix::zeros(dimension, dimension);
            for state in 0..dimension {
                self.add_vector(self.table().successor(StateId::new(state), class), matrix.row_mut(state));
            }
            matrix.into()
        };
        let classes = self.classes().count();
        // Copying takes about two cycles for each machine word.
        let cycles = classes * dimension * dimension / 32;
        threads::map(classes, cycles, matrix)
    }

    /// The hypothesis as an automaton of its own, with the initial vector (1 0 ... 0). Of several
    /// [final vectors](Self::final_vectors), it has the first.
    pub fn to_m2ma(&self) -> M2ma {
        if self.dimension() == 0 {
            return M2ma::empty(self.alphabet());
        }
        let initial = BitVector::unit(self.dimension(), StateId::INITIAL.index());
        let finals = self.final_vectors()[0].clone();
        M2ma::from_parts(self.alphabet(), self.classes(), initial, self.matrices(), finals)
    }

    /// The vector that a word without an end marker leads to.
    pub fn vector_after(&self, word: &[Letter]) -> BitVector {
        if self.dimension() == 0 { BitVector::default() } else { self.vector_from(StateId::INITIAL, word) }
    }

    /// Whether the hypothesis accepts a word. If the learner has end markers, only a word that ends
    /// in one can be accepted.
    pub fn accepts(&self, word: &[Letter]) -> bool {
        self.dimension() > 0 && self.accepts_from(StateId::INITIAL, word)
    }

    /// Whether it accepts a state's access word followed by `word`.
    pub(crate) fn accepts_from(&self, state: StateId, word: &[Letter]) -> bool {
        let Some((letters, ending)) = self.table().split_ending(word) else { return false };
        self.vector_from(state, letters).dot(&self.final_vectors()[ending])
    }

    fn vector_from(&self, state: StateId, word: &[Letter]) -> BitVector {
        let (state, rest) = self.follow_basis(state, word);
        self.run(BitVector::unit(self.dimension(), state.index()), rest)
    }

    /// Follows a word from a state for as long as it spells access words. Returns the state that it
    /// gets to, and the rest of the word.
    pub(super) fn follow_basis<'a>(
        &self,
        mut state: StateId,
        mut word: &'a [Letter],
    ) -> (StateId, &'a [Letter]) {
        while let Some((&letter, rest)) = word.split_first()
            && let Place::Basis(next) = self.table().successor(state, self.classes().class_of(letter))
        {
            state = next;
            word = rest;
        }
        (state, word)
    }

    /// The vector that a word leads to from another.
    pub(super) fn run(&self, mut vector: BitVector, word: &[Letter]) -> BitVector {
        let mut next = vector.clone();
        for &letter in word {
            let class = self.classes().class_of(letter);
            let sum = next.words_mut();
            sum.fill(0);
            for state in vector.ones() {
                self.add_vector(self.table().successor(StateId::new(state), class), sum);
            }
            std::mem::swap(&mut vector, &mut next);
        }
        vector
    }

    /// Adds the vector that the word of a row reaches.
    #[inline]
    fn add_vector(&self, place: Place, sum: &mut [u64]) {
        match place {
            Place::Basis(state) => bits::flip(sum, state.index()),
            Place::Frontier(row) => bits::add(sum, self.table().coordinates.row(row.index())),
        }
    }

    /// What follows the frontier word that `word` starts with, if it starts with one.
    pub(crate) fn past_frontier<'a>(&self, word: &'a [Letter]) -> Option<&'a [Letter]> {
        let mut place = self.table().place(PrefixId::EMPTY);
        let mut rest = word;
        while let Place::Basis(state) = place {
            let (&letter, after) = rest.split_first()?;
            if self.classes().representative_of(letter) != letter {
                return None;
            }
            place = self.table().successor(state, self.classes().class_of(letter));
            rest = after;
        }
        Some(rest)
    }

    /// A cell of the table that the hypothesis, given also as `model`, is wrong about. There can be
    /// one, since Y need not be closed under suffixes. If there is none, the hypothesis is minimal.
    pub(crate) fn wrong_cell(&self, model: &M2ma) -> Option<Word> {
        let table = self.table();
        if self.dimension() == 0 {
            return None;
        }
        // Each suffix gets a row with its answers from all states. Those of the endings come first.
        let mut answers = BitMatrix::zeros(0, self.dimension());
        for vector in self.final_vectors() {
            answers.push_row(vector.words());
        }
        let mut row_of_suffix = vec![0];
        let mut steps = Vec::new();
        for suffix in (1..table.hankel.suffix_count()).map(SuffixId::new) {
            let (letter, rest) = table.hankel.split_first(suffix);
            let row = letter.index().checked_sub(self.alphabet().size()).unwrap_or_else(|| {
                steps.push((row_of_suffix[rest.index()] as u32, letter));
                answers.rows() + steps.len() - 1
            });
            row_of_suffix.push(row);
        }
        model.reversed().extend_vectors(&mut answers, &steps);

        table.columns.iter().zip(table.cells().transposed().each_row()).find_map(|(&column, truth)| {
            let guess = answers.row(row_of_suffix[column.index()]);
            let state = (0..self.dimension()).find(|&row| bits::get(truth, row) != bits::get(guess, row))?;
            Some(table.hankel.word(table.basis[state], column))
        })
    }
}
