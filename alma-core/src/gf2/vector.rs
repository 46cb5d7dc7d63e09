//! A packed vector of bits.

use std::fmt;

use super::bits;

/// A vector over GF(2). The spare bits of its last word are always zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BitVector {
    words: Vec<u64>,
    len: usize,
}

impl BitVector {
    /// The zero vector of `len` entries.
    pub fn zeros(len: usize) -> Self {
        Self { words: vec![0; bits::words_for(len)], len }
    }

    /// The vector of `len` entries whose only one is at `index`.
    pub fn unit(len: usize, index: usize) -> Self {
        let mut vector = Self::zeros(len);
        vector.set(index, true);
        vector
    }

    /// Entry `i` is bit `i % 64` of word `i / 64`. `None` if the words do not hold exactly `len`.
    pub fn from_words(words: Vec<u64>, len: usize) -> Option<Self> {
        bits::fits(&words, len).then_some(Self { words, len })
    }

    /// The packed entries, as [`from_words`](Self::from_words) takes them.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub(crate) fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The entry at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> bool {
        assert!(index < self.len);
        bits::get(&self.words, index)
    }

    /// Overwrites the entry at `index`.
    #[inline]
    pub fn set(&mut self, index: usize, value: bool) {
        let change = u64::from(self.get(index) != value);
        self.words[index / 64] ^= change << (index % 64);
    }

    /// Appends an entry.
    #[inline]
    pub fn push(&mut self, value: bool) {
        if self.len.is_multiple_of(64) {
            self.words.push(0);
        }
        self.words[self.len / 64] |= u64::from(value) << (self.len % 64);
        self.len += 1;
    }

    /// The entries in order.
    pub fn iter(&self) -> impl Iterator<Item = bool> {
        (0..self.len).map(|index| self.get(index))
    }

    /// The indices of the ones, ascending.
    pub fn ones(&self) -> impl Iterator<Item = usize> {
        bits::ones(&self.words)
    }

    /// The inner product.
    pub fn dot(&self, other: &Self) -> bool {
        bits::dot(&self.words, &other.words)
    }
}

impl FromIterator<bool> for BitVector {
    fn from_iter<I: IntoIterator<Item = bool>>(entries: I) -> Self {
        let mut vector = Self::default();
        for entry in entries {
            vector.push(entry);
        }
        vector
    }
}

/// The entries as digits with nothing between them: `101`.
impl fmt::Display for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|bit| f.write_str(if bit { "1" } else { "0" }))
    }
}
