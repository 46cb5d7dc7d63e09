//! The breadth-first search for a basis of the vectors that words reach.
//!
//! A word's vector is kept as it is after elimination. That differs from the true one by vectors of earlier
//! words, whose successors are found earlier too, so the same words are independent. While no earlier word is
//! accepted, it also has the same answer.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::echelon::Echelon;
use super::product::{Coordinate, Product};
use crate::gf2::{BitVector, SparseMatrix};
use crate::m2ma::M2ma;
use crate::words::{Letter, Trie, Word};
use crate::{Error, Limits, Result};

/// The entries that a step, of one vector through one letter, may handle on average. That takes about as long
/// as one step of a packed vector at the least dimension for which lists are tried.
const CREDIT_PER_STEP: usize = 64;
/// The search may begin with so many steps for each letter whose vectors are full. The final states of a DFA
/// make such a vector, and so do the sources of a letter that resets it.
const FULL_STEPS: usize = 4;
/// Step for step, a packed basis is about as costly as one of lists with this share of its dimension squared.
/// A product can have far more states than that, and then minimizing its factors first is the better way.
const PACKED_ADVANTAGE: usize = 512;
/// A row in the table of pivots, which doubles as it grows, its copy in the queue, and its word.
const BYTES_PER_VECTOR: usize = 160;
const BYTES_PER_ONE: usize = 2 * size_of::<Coordinate>();
/// Where a row of the restricted automaton starts, and one entry.
const BYTES_PER_MATRIX_ROW: usize = size_of::<usize>() + size_of::<u32>();
/// The limits are looked at once in so many vectors.
const VECTORS_PER_CHECK: usize = 1024;

/// What a search that may give up has found: a shortest word, or that there is none.
pub(crate) enum Found<T> {
    Answer(Option<T>),
    GaveUp,
}

impl<T> Found<T> {
    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> Found<U> {
        match self {
            Self::Answer(answer) => Found::Answer(answer.map(change)),
            Self::GaveUp => Found::GaveUp,
        }
    }
}

/// When a search ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    AcceptedWord,
    WholeSpace,
}

/// How large the basis may grow before a search gives up.
#[derive(Clone, Copy)]
pub enum BasisSize {
    /// A few times the dimensions of the factors together.
    Linear,
    /// Until packed vectors would be quicker.
    UpToPacked,
}

pub struct Search<'a> {
    product: Product<'a>,
    most_vectors: usize,
    limits: &'a Limits,
    space: Echelon,
    /// How many more entries may be handled before the search gives up.
    credit: usize,
}

impl<'a> Search<'a> {
    pub fn new(product: Product<'a>, basis_size: BasisSize, limits: &'a Limits) -> Self {
        let size = product.size();
        let most_vectors = size.saturating_mul(match basis_size {
            BasisSize::Linear => FULL_STEPS,
            BasisSize::UpToPacked => FULL_STEPS.max(size / PACKED_ADVANTAGE),
        });
        let credit = FULL_STEPS * size * product.classes.count();
        Self { product, most_vectors, limits, space: Echelon::default(), credit }
    }

    /// Finds the first accepted word, if that is the goal and there is one, and else the whole space.
    pub fn run(&mut self, goal: Goal) -> Result<Found<Word>> {
        let letters = self.product.classes.representatives().to_vec();
        let initial = self.product.initial(self.credit);
        let Some(initial) = initial.and_then(|ones| self.space.reduced(ones, &mut self.credit)) else {
            return Ok(Found::GaveUp);
        };
        if initial.is_empty() {
            return Ok(Found::Answer(None));
        }
        if goal == Goal::AcceptedWord && self.product.accepts(&initial) {
            return Ok(Found::Answer(Some(Word::new())));
        }
        self.space.insert(&initial);

        let mut words = Trie::default();
        let mut queue = VecDeque::from([(0, initial)]);
        let matrix_rows = if goal == Goal::WholeSpace { letters.len() } else { 0 };
        let bytes_per_vector = BYTES_PER_VECTOR + BYTES_PER_MATRIX_ROW * matrix_rows;
        let mut bytes = 0;
        while let Some((parent, vector)) = queue.pop_front() {
            for &letter in &letters {
                let Some(next) = self.step(&vector, letter) else { return Ok(Found::GaveUp) };
                if next.is_empty() {
                    continue;
                }
                let word = words.push(parent, letter);
                if goal == Goal::AcceptedWord && self.product.accepts(&next) {
                    return Ok(Found::Answer(Some(words.prefix(word))));
                }
                bytes += bytes_per_vector + BYTES_PER_ONE * next.len();
                self.space.insert(&next);
                queue.push_back((word, next));
                let count = word as usize;
                if count.is_multiple_of(VECTORS_PER_CHECK)
                    && (count > self.most_vectors || !self.has_room(bytes)?)
                {
                    return Ok(Found::GaveUp);
                }
            }
        }
        Ok(Found::Answer(None))
    }

    /// Packed vectors may still fit where lists do not, so too little memory is no error here.
    fn has_room(&self, bytes: usize) -> Result<bool> {
        self.limits.check_stop()?;
        match self.limits.check_memory("the basis of the automaton's states", bytes) {
            Err(Error::Limit(_)) => Ok(false),
            checked => checked.map(|()| true),
        }
    }

    /// What is new in a vector's image; `None` if the credit runs out.
    fn step(&mut self, vector: &[Coordinate], letter: Letter) -> Option<Vec<Coordinate>> {
        self.credit = (self.credit + CREDIT_PER_STEP).checked_sub(vector.len())?;
        let image = self.product.image(vector, letter, self.credit)?;
        self.space.reduced(image, &mut self.credit)
    }

    /// The same language on the whole space, once that is found; `None` if the credit runs out.
    pub fn restricted(self) -> Option<M2ma> {
        let Self { product, space, mut credit, .. } = self;
        let rows = space.into_reduced_rows(&mut credit)?;
        if rows.is_empty() {
            return Some(M2ma::empty(product.alphabet()));
        }
        let place_of: FxHashMap<_, u32> = rows.iter().map(|row| row[0]).zip(0..).collect();
        let places = |ones: Vec<Coordinate>| ones.into_iter().filter_map(|one| place_of.get(&one).copied());
        let mut matrices = Vec::new();
        for &letter in product.classes.representatives() {
            let mut matrix = SparseMatrix::new(rows.len());
            for row in &rows {
                let image = product.image(row, letter, credit + CREDIT_PER_STEP)?;
                credit = (credit + CREDIT_PER_STEP).checked_sub(row.len() + image.len())?;
                matrix.push_row(places(image));
            }
            matrices.push(matrix.into());
        }
        let mut initial = BitVector::zeros(rows.len());
        for place in places(product.initial(usize::MAX)?) {
            initial.set(place as usize, true);
        }
        let finals = rows.iter().map(|row| product.accepts(row)).collect();
        Some(M2ma::from_parts(product.alphabet(), &product.classes, initial, matrices, finals))
    }
}
