//! The observation table: an invertible part H(X, Y) of the Hankel matrix, and its frontier.
//!
//! The cells themselves are not kept. The table keeps the inverse of H(X, Y), and each frontier row as
//! its *coordinates*: the basis rows that it is the sum of. `growth.rs` updates both.

use super::hankel::HankelMatrix;
use super::ids::{FrontierId, PrefixId, StateId, SuffixId};
use crate::gf2::{BitMatrix, BitVector, Indexed};
use crate::oracle::Membership;
use crate::words::{Alphabet, Letter, LetterClasses, Word};
use crate::{Error, Limits, Result};

/// All that the learner knows. It is whole after every step, also after one that failed.
#[derive(Debug)]
pub(crate) struct ObservationTable {
    pub(super) alphabet: Alphabet,
    /// The table's words have only the first letter of each class.
    pub(super) classes: LetterClasses,
    pub(super) hankel: HankelMatrix,

    /// X: for each state, its access word.
    pub(super) basis: Vec<PrefixId>,
    /// Y, in the order in which it grew.
    pub(super) columns: Vec<SuffixId>,
    /// For each frontier row, its word.
    pub(super) frontier: Vec<PrefixId>,
    /// For each state, its access word followed by the first class. The other classes have the next ids.
    pub(super) first_extensions: Vec<PrefixId>,
    /// For each prefix, its row.
    pub(super) places: Vec<Place>,

    /// H(X, Y)⁻¹.
    pub(super) inverse: Indexed,
    /// H(frontier, Y) · H(X, Y)⁻¹.
    pub(super) coordinates: Indexed,

    /// ε alone, or the end markers in order.
    pub(super) endings: Vec<SuffixId>,
    /// For each ending e, H(X, e).
    pub(super) final_vectors: Vec<BitVector>,
    /// For each prefix, a suffix that completes it to an accepted word, once one has been seen.
    pub(super) completions: Vec<Option<SuffixId>>,
}

/// Where in the table a prefix has its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Basis(StateId),
    Frontier(FrontierId),
}

/// Some suffixes that may become columns, with their cells in every row of the table.
pub(super) struct Candidates {
    pub suffixes: Vec<SuffixId>,
    pub on_basis: BitMatrix,
    pub on_frontier: BitMatrix,
}

impl ObservationTable {
    /// The table of dimension 0, whose frontier is ε. With `end_markers`, it has so many in place of
    /// the ending ε.
    pub(super) fn new(alphabet: Alphabet, classes: LetterClasses, end_markers: Option<usize>) -> Self {
        assert_eq!(classes.numbers().len(), alphabet.size(), "each letter needs a class");
        let mut table = Self {
            alphabet,
            classes,
            hankel: HankelMatrix::new(),
            basis: Vec::new(),
            columns: Vec::new(),
            frontier: vec![PrefixId::EMPTY],
            first_extensions: Vec::new(),
            places: vec![Place::Frontier(FrontierId(0))],
            inverse: Indexed::default(),
            coordinates: BitMatrix::zeros(1, 0).into(),
            endings: Vec::new(),
            final_vectors: Vec::new(),
            completions: vec![None],
        };
        table.endings = end_markers.map_or(vec![SuffixId::EMPTY], |count| table.name_end_markers(count));
        table.final_vectors = vec![BitVector::default(); table.endings.len()];
        table
    }

    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    pub fn hankel(&self) -> &HankelMatrix {
        &self.hankel
    }

    pub fn basis(&self) -> &[PrefixId] {
        &self.basis
    }

    pub fn columns(&self) -> &[SuffixId] {
        &self.columns
    }

    pub fn frontier(&self) -> &[PrefixId] {
        &self.frontier
    }

    /// A row for each frontier word, and a column for each state.
    pub fn coordinates(&self) -> &BitMatrix {
        &self.coordinates
    }

    pub fn access_word(&self, state: StateId) -> Word {
        self.hankel.prefix(self.basis[state.index()])
    }

    /// The state and the letter that a state other than the initial one is reached by.
    pub fn predecessor(&self, state: StateId) -> (StateId, Letter) {
        let (shorter, letter) = self.hankel.split_last(self.basis[state.index()]);
        match self.place(shorter) {
            Place::Basis(predecessor) => (predecessor, letter),
            Place::Frontier(_) => unreachable!("the basis is closed under prefixes"),
        }
    }

    #[inline]
    pub fn place(&self, prefix: PrefixId) -> Place {
        self.places[prefix.index()]
    }

    /// A state's access word, followed by a letter of `class`.
    #[inline]
    pub(super) fn extension(&self, state: StateId, class: usize) -> PrefixId {
        PrefixId::new(self.first_extensions[state.index()].index() + class)
    }

    /// The row of a state's access word, followed by a letter of `class`.
    #[inline]
    pub fn successor(&self, state: StateId, class: usize) -> Place {
        self.place(self.extension(state, class))
    }

    /// A suffix that is known to complete the prefix to an accepted word.
    pub fn completion(&self, prefix: PrefixId) -> Option<SuffixId> {
        self.completions.get(prefix.index()).copied().flatten()
    }

    /// H(X, Y), which is computed for this.
    pub(super) fn cells(&self) -> BitMatrix {
        self.inverse.inverse().expect("an inverse is invertible")
    }

    pub(super) fn ask_candidates(
        &mut self,
        oracle: &mut dyn Membership,
        suffixes: Vec<SuffixId>,
        limits: &Limits,
    ) -> Result<Candidates> {
        let on_basis = self.hankel.ask(oracle, &self.basis, &suffixes, limits)?;
        let on_frontier = self.hankel.ask(oracle, &self.frontier, &suffixes, limits)?;
        Ok(Candidates { suffixes, on_basis, on_frontier })
    }

    pub(super) fn has_end_markers(&self) -> bool {
        self.endings != [SuffixId::EMPTY]
    }

    pub(super) fn end_marker(&self, index: usize) -> Letter {
        Letter((self.alphabet.size() + index) as u32)
    }

    /// The suffixes of the next `count` markers.
    fn name_end_markers(&mut self, count: usize) -> Vec<SuffixId> {
        let indices = self.endings.len()..self.endings.len() + count;
        indices.map(|index| self.hankel.prepend(self.end_marker(index), SuffixId::EMPTY)).collect()
    }

    /// Adds `count` markers, and asks for their final vectors.
    pub(super) fn add_end_markers(
        &mut self,
        oracle: &mut dyn Membership,
        count: usize,
        limits: &Limits,
    ) -> Result<()> {
        debug_assert!(self.has_end_markers());
        let markers = self.name_end_markers(count);
        let vectors = self.hankel.ask(oracle, &self.basis, &markers, limits)?.transposed();
        self.final_vectors.extend((0..count).map(|index| vectors.row_vector(index)));
        self.endings.extend(markers);
        self.assert_invariants();
        Ok(())
    }

    /// A word's letters, and the index of its ending. `None` if it lacks a marker that it needs.
    #[inline]
    pub(super) fn split_ending<'a>(&self, word: &'a [Letter]) -> Option<(&'a [Letter], usize)> {
        if !self.has_end_markers() {
            return Some((word, 0));
        }
        let (marker, letters) = word.split_last()?;
        let ending = marker.index().checked_sub(self.alphabet.size())?;
        (ending < self.endings.len()).then_some((letters, ending))
    }

    /// A caller's word as the table spells it, with the first letter of each class.
    pub(super) fn normalize(&self, word: &[Letter]) -> Result<Word> {
        let Some((letters, _)) = self.split_ending(word) else {
            return Err(Error::Invalid("a word must end in one of the learner's end markers".into()));
        };
        if let Some(letter) = letters.iter().find(|letter| letter.index() >= self.alphabet.size()) {
            return Err(Error::Invalid(format!("the alphabet has no letter of number {}", letter.0)));
        }
        let representatives = letters.iter().map(|&letter| self.classes.representative_of(letter));
        Ok(representatives.chain(word[letters.len()..].iter().copied()).collect())
    }

    /// Checks, in a debug build, all that takes no matrix product.
    pub(super) fn assert_invariants(&self) {
        if !cfg!(debug_assertions) {
            return;
        }
        let dimension = self.dimension();
        assert_eq!(self.columns.len(), dimension, "the table is square");
        assert_eq!((self.inverse.rows(), self.inverse.columns()), (dimension, dimension));
        assert_eq!((self.coordinates.rows(), self.coordinates.columns()), (self.frontier.len(), dimension));
        assert_eq!(
            dimension + self.frontier.len(),
            1 + dimension * self.classes.count(),
            "the rows are ε and each extension of an access word"
        );
        assert_eq!(self.final_vectors.len(), self.endings.len());
        assert!(self.final_vectors.iter().all(|vector| vector.len() == dimension));
        for (index, &prefix) in self.basis.iter().enumerate() {
            let state = StateId::new(index);
            assert_eq!(self.place(prefix), Place::Basis(state));
            assert_eq!(prefix == PrefixId::EMPTY, state == StateId::INITIAL);
            assert!(state == StateId::INITIAL || self.predecessor(state).0 < state);
        }
        for (index, &prefix) in self.frontier.iter().enumerate() {
            assert_eq!(self.place(prefix), Place::Frontier(FrontierId::new(index)));
        }
    }
}
