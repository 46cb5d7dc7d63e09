//! Equivalence of linear machines, by Tzeng's method: run both side by side, and compare their
//! outputs on a basis of the pairs of states that words reach.

use rustc_hash::{FxHashMap, FxHashSet};

use super::decimal::bits_of_decimal;
use super::linear::LinearMachine;
use super::outputs::Outputs;
use super::span::Span;
use crate::gf2::{BitMatrix, BitVector, Matrix, SparseMatrix};
use crate::words::{Letter, Word};
use crate::{Error, Limits, Result};

impl LinearMachine {
    /// A shortest word on which the two machines give different outputs, in this one's letters.
    ///
    /// Letters and outputs are matched by name, and a name that is a decimal integer matches that
    /// number. Fails unless the machines are of one kind and have the same letters.
    pub fn distinguishing_word(&self, other: &Self, limits: &Limits) -> Result<Option<Word>> {
        Ok(self.distinguishing_words(other, 1, limits)?.pop())
    }

    /// Up to `count` words whose last outputs differ, the shortest first. No two of them have the same
    /// last letter and the same pair of last outputs, and so each shows another fault.
    pub fn distinguishing_words(&self, other: &Self, count: usize, limits: &Limits) -> Result<Vec<Word>> {
        let their_letters = self.letters_in(other)?;
        let initial: BitVector = self.initial().iter().chain(other.initial().iter()).collect();
        let matrices: Vec<_> = (self.matrices().iter().zip(&their_letters))
            .map(|(ours, &letter)| direct_sum(ours, other.matrix(letter)))
            .collect();
        let pairs = Span::of(&(&initial).into(), &matrices, limits)?;
        let our_states = pairs.basis().column_range(0..self.dimension());
        let their_states = pairs.basis().column_range(self.dimension()..initial.len());

        let [our_coding, their_coding] = shared_coding([self.output_coding(), other.output_coding()]);
        let last_letters = self.last_letters();
        let mut faults = FxHashSet::default();
        let mut words = Vec::new();
        for pair in 0..pairs.dimension() {
            limits.check_stop()?;
            for &letter in &last_letters {
                if words.len() == count {
                    return Ok(words);
                }
                let their_letter = letter.map(|letter| their_letters[letter.index()]);
                let ours = recoded(&self.coordinates(our_states.row(pair), letter), &our_coding);
                let theirs = recoded(&other.coordinates(their_states.row(pair), their_letter), &their_coding);
                if ours != theirs && faults.insert((letter, ours, theirs)) {
                    let (_, mut word) = pairs.path_to(pair);
                    word.extend(letter);
                    words.push(word);
                }
            }
        }
        Ok(words)
    }

    /// For each of this machine's letters, the other's letter of that name. Fails unless the machines
    /// are of one kind and have the same letters.
    pub fn letters_in(&self, other: &Self) -> Result<Vec<Letter>> {
        if self.kind() != other.kind() {
            let message =
                format!("a {} machine cannot be compared with a {} machine", self.kind(), other.kind());
            return Err(Error::Invalid(message));
        }
        let ours = self.alphabet();
        let theirs = other.alphabet();
        for (having, lacking, which) in [(ours, theirs, "first"), (theirs, ours, "second")] {
            if let Some(name) = having.names().iter().find(|name| lacking.letter(name).is_none()) {
                let message =
                    format!("the machines need the same letters, but only the {which} has `{name}`");
                return Err(Error::Invalid(message));
            }
        }
        Ok(ours.names().iter().filter_map(|name| theirs.letter(name)).collect())
    }
}

/// The matrix that acts as `first` on the first coordinates, and as `second` on the rest.
fn direct_sum(first: &Matrix, second: &Matrix) -> Matrix {
    let (offset, _) = first.shape();
    let size = offset + second.shape().0;
    if let (Matrix::Dense(first), Matrix::Dense(second)) = (first, second) {
        let mut sum = BitMatrix::zeros(size, size);
        sum.add_block(0, 0, first);
        sum.add_block(offset, offset, second);
        return sum.into();
    }
    let mut sum = SparseMatrix::new(size);
    for (block, offset) in [(first, 0), (second, offset)] {
        for row in 0..block.shape().0 {
            sum.push_row(block.ones(row).map(|column| (offset + column) as u32));
        }
    }
    sum.into()
}

/// For each of two codings, the linear map into coordinates in which equal outputs are equal vectors:
/// first the bits of numbers, if either has numbers, and then one coordinate for each other name.
/// The map must be linear, since the outputs are compared only on a basis of the pairs of states.
fn shared_coding(codings: [&Outputs; 2]) -> [SparseMatrix; 2] {
    let bits = codings.iter().filter_map(|coding| coding.bits()).max();
    let width = codings.iter().map(|coding| coding.width()).sum();
    let mut coordinate_of_name = FxHashMap::default();
    codings.map(|coding| {
        let mut map = SparseMatrix::new(width);
        let Outputs::Named(names) = coding else {
            for bit in 0..coding.width() {
                map.push_row([bit as u32]);
            }
            return map;
        };
        for name in names {
            if let Some(number) = bits.and_then(|bits| bits_of_decimal(name, bits).ok()) {
                map.push_row(number.ones().map(|bit| bit as u32));
            } else {
                let fresh = bits.unwrap_or(0) + coordinate_of_name.len();
                map.push_row([*coordinate_of_name.entry(name).or_insert(fresh) as u32]);
            }
        }
        map
    })
}

fn recoded(coordinates: &BitVector, map: &SparseMatrix) -> BitVector {
    let mut image = BitVector::zeros(map.columns());
    for coordinate in coordinates.ones() {
        map.add_row_to(coordinate, image.words_mut());
    }
    image
}
