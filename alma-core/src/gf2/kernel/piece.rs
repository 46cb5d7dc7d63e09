//! A few adjacent words of a row, held in whichever vectors the processor has.

use super::Line;
#[cfg(target_arch = "x86_64")]
use super::lanes::Vector;
use crate::gf2::bits;

/// The part of a row that lies in one strip of columns.
pub trait Piece: Copy {
    const WORDS: usize;
    fn zero() -> Self;
    /// The first words of the slice, padded with zeros.
    fn load(words: &[u64]) -> Self;
    fn plus(self, other: Self) -> Self;
    /// Adds to as many of the first words as the slice has.
    fn add_to(self, words: &mut [u64]);
}

/// Plain words, which the compiler puts into vectors as well as it can.
impl Piece for Line {
    const WORDS: usize = 8;

    #[inline(always)]
    fn zero() -> Self {
        Self::default()
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        match words.first_chunk() {
            Some(&full) => Self(full),
            None => Self(std::array::from_fn(|index| words.get(index).copied().unwrap_or(0))),
        }
    }

    #[inline(always)]
    fn plus(mut self, other: Self) -> Self {
        bits::add(&mut self.0, &other.0);
        self
    }

    #[inline(always)]
    fn add_to(self, words: &mut [u64]) {
        bits::add(words, &self.0);
    }
}

#[cfg(target_arch = "x86_64")]
impl<V: Vector, const COUNT: usize> Piece for [V; COUNT] {
    const WORDS: usize = COUNT * V::LANES;

    #[inline(always)]
    fn zero() -> Self {
        [V::splat(0); COUNT]
    }

    #[inline(always)]
    fn load(words: &[u64]) -> Self {
        let mut piece = Self::zero();
        for (index, vector) in piece.iter_mut().enumerate() {
            *vector = V::load(words.get(index * V::LANES..).unwrap_or_default());
        }
        piece
    }

    #[inline(always)]
    fn plus(mut self, other: Self) -> Self {
        for (vector, other) in self.iter_mut().zip(other) {
            *vector = vector.xor(other);
        }
        self
    }

    #[inline(always)]
    fn add_to(self, words: &mut [u64]) {
        for (vector, words) in self.into_iter().zip(words.chunks_mut(V::LANES)) {
            V::load(words).xor(vector).store(words);
        }
    }
}
