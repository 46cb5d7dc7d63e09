//! Questions about large automata whose vectors have few ones, such as those of a DFA or an NFA.
//!
//! A basis of n packed vectors takes n² bits, however few ones they have. Here a vector is the list of its
//! ones, and the same search for a basis takes nearly linear time while those lists stay short. For two DFAs,
//! it is the union–find test of Hopcroft and Karp (1971). If the lists grow, the search *gives up*, after work in
//! proportion to what it has found, and the caller goes on with packed vectors.

mod echelon;
mod product;
mod search;

use std::cell::LazyCell;

use self::product::Product;
pub(crate) use self::search::Found;
use self::search::{BasisSize, Goal, Search};
use super::{M2ma, Witness};
use crate::gf2::{BitVector, Matrix, SparseMatrix};
use crate::words::{Letter, Word};
use crate::{Limits, Result};

/// Below this dimension, a packed basis takes at most half a megabyte and some milliseconds.
const LARGE_DIMENSION: usize = 2048;
/// Transposing a sparse matrix takes about as long as so many steps of a packed vector with few ones.
const LETTERS_PER_REVERSAL: usize = 256;

impl M2ma {
    /// Whether lists of ones are worth a try.
    pub(crate) fn is_large_and_sparse(&self) -> bool {
        self.dimension() >= LARGE_DIMENSION
            && self.matrices.iter().all(|matrix| matches!(matrix, Matrix::Sparse(_)))
    }

    /// The witness of [`shortest_word`](Self::shortest_word).
    pub(crate) fn sparse_accepted_word(&self, limits: &Limits) -> Result<Found<Witness>> {
        if !self.is_large_and_sparse() || !self.has_only_well_formed_words(limits)? {
            return Ok(Found::GaveUp);
        }
        Ok(first_common_word(&[self], limits)?.map(|word| self.witness(word, true)))
    }

    /// [`distinguishing_word`](Self::distinguishing_word), for two automata over one alphabet.
    pub(crate) fn sparse_distinguishing_word(&self, other: &Self, limits: &Limits) -> Result<Found<Witness>> {
        if !self.has_only_well_formed_words(limits)? || !other.has_only_well_formed_words(limits)? {
            return Ok(Found::GaveUp);
        }
        Ok(first_common_word(&[&self.sum(other)], limits)?.map(|word| self.witness(word, true)))
    }

    /// [`missing_word`](Self::missing_word), for two automata over one alphabet.
    pub(crate) fn sparse_missing_word(&self, other: &Self, limits: &Limits) -> Result<Found<Witness>> {
        if !self.has_only_well_formed_words(limits)? || !other.has_only_well_formed_words(limits)? {
            return Ok(Found::GaveUp);
        }
        // The product of two automata can be quadratic, but their sum is not, and it often settles the question.
        if let Found::Answer(difference) = first_common_word(&[&self.sum(other)], limits)?
            && difference.as_ref().is_none_or(|word| other.accepts(word))
        {
            return Ok(Found::Answer(difference.map(|word| self.witness(word, true))));
        }
        let rejected = self.sum(&Self::universe(&self.alphabet));
        let backwards = LazyCell::new(|| [other.reversed(), rejected.reversed()]);
        // The product may be small in one direction only, so both get a short try before either gets a long one.
        for size in [BasisSize::Linear, BasisSize::UpToPacked] {
            let search =
                |factors: &[&Self]| Search::new(Product::new(factors), size, limits).run(Goal::AcceptedWord);
            if let Found::Answer(word) = search(&[other, &rejected])? {
                return Ok(Found::Answer(word.map(|word| self.witness(word, true))));
            }
            // A word that is found backwards would not be the first.
            if let Found::Answer(None) = search(&backwards.each_ref())? {
                return Ok(Found::Answer(None));
            }
        }
        Ok(Found::GaveUp)
    }

    /// Whether it is certain that no malformed lasso is accepted.
    pub(super) fn has_only_well_formed_words(&self, limits: &Limits) -> Result<bool> {
        if self.alphabet.dollar().is_none() {
            return Ok(true);
        }
        let malformed = Self::malformed_lassos(&self.alphabet);
        Ok(matches!(first_common_word(&[self, &malformed], limits)?, Found::Answer(None)))
    }

    /// The minimal automaton of the words that all the factors accept, in any basis. `None` if the search
    /// for its states gives up.
    pub(super) fn sparse_minimal(factors: &[&Self], limits: &Limits) -> Result<Option<Self>> {
        let Some(reachable) = reachable_part(factors, limits)? else { return Ok(None) };
        // The states that suffixes tell apart are those that prefixes reach in the reversed automaton.
        if reachable.is_large_and_sparse()
            && let Some(reversed) = reachable_part(&[&reachable.reversed()], limits)?
        {
            return Ok(Some(reversed.reversed()));
        }
        Ok(Some(reachable.observable_part(limits)?.0))
    }

    /// [`accepts`](Self::accepts), with lists of ones from both ends of the word, as far as those stay short.
    pub(super) fn accepts_sparsely(&self, word: &[Letter]) -> bool {
        let (state, read) = self.follow_while_sparse(word.iter());
        let rest = &word[read..];
        if rest.len() < LETTERS_PER_REVERSAL * self.matrices.len() {
            return self.accepts_from(state.words(), rest);
        }
        let (co_state, read) = self.reversed().follow_while_sparse(rest.iter().rev());
        self.state_after(state.words(), &rest[..rest.len() - read]).dot(&co_state)
    }

    /// Reads letters for as long as a list of ones is shorter than a packed vector. Returns the vector that is
    /// reached, and the number of letters read.
    fn follow_while_sparse<'a>(&self, mut letters: impl Iterator<Item = &'a Letter>) -> (BitVector, usize) {
        let most_ones = self.initial.words().len() / 8;
        let mut ones: Vec<usize> = self.initial.ones().collect();
        let mut read = 0;
        while ones.len() <= most_ones
            && let Some(&letter) = letters.next()
        {
            let matrix = self.matrix(letter);
            let mut image: Vec<_> = ones.iter().flat_map(|&row| matrix.ones(row)).collect();
            image.sort_unstable();
            let uncancelled = image.chunk_by(usize::eq).filter(|copies| copies.len() % 2 == 1);
            ones = uncancelled.map(|copies| copies[0]).collect();
            read += 1;
        }
        let mut state = BitVector::zeros(self.dimension());
        for one in ones {
            state.set(one, true);
        }
        (state, read)
    }
}

/// The first word, by length and then alphabetically, that all the factors accept.
fn first_common_word(factors: &[&M2ma], limits: &Limits) -> Result<Found<Word>> {
    Search::new(Product::new(factors), BasisSize::UpToPacked, limits).run(Goal::AcceptedWord)
}

/// The product of the factors, restricted to the space of the vectors that words reach.
fn reachable_part(factors: &[&M2ma], limits: &Limits) -> Result<Option<M2ma>> {
    let mut search = Search::new(Product::new(factors), BasisSize::UpToPacked, limits);
    Ok(match search.run(Goal::WholeSpace)? {
        Found::Answer(_) => search.restricted(),
        Found::GaveUp => None,
    })
}

/// The product of three matrices.
pub(super) fn conjugated(left: &SparseMatrix, middle: &Matrix, right: &SparseMatrix) -> SparseMatrix {
    let mut product = SparseMatrix::new(right.columns());
    for row in 0..left.rows() {
        let image = left.row(row).iter().flat_map(|&one| middle.ones(one as usize));
        product.push_row(image.flat_map(|one| right.row(one)).copied());
    }
    product
}
