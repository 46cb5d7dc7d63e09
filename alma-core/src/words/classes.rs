//! Letters that act alike.

use std::collections::BTreeMap;

use crate::letter::Letter;

/// A partition of an alphabet into classes of interchangeable letters.
///
/// Algorithms work on one letter of each class, so that an alphabet costs what its distinct
/// behaviours cost. Classes are numbered from 0 in the order of their first letters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LetterClasses {
    class_of: Vec<u32>,
    representatives: Vec<Letter>,
}

impl LetterClasses {
    /// Every letter alone in its class.
    pub fn distinct(letters: usize) -> Self {
        Self {
            class_of: (0..letters as u32).collect(),
            representatives: (0..letters as u32).map(Letter).collect(),
        }
    }

    /// Takes a key for each letter in order, and puts letters with equal keys together.
    pub fn by_key<K: Ord>(keys: impl IntoIterator<Item = K>) -> Self {
        let mut numbers = BTreeMap::new();
        let mut representatives = Vec::new();
        let number = |(letter, key)| {
            *numbers.entry(key).or_insert_with(|| {
                representatives.push(Letter(letter));
                representatives.len() as u32 - 1
            })
        };
        let class_of = (0..).zip(keys).map(number).collect();
        Self { class_of, representatives }
    }

    /// Like [`by_key`](Self::by_key), and faster, for keys that are about as small as their count.
    pub(crate) fn by_small_number(keys: &[u32]) -> Self {
        let mut numbers = vec![None; keys.iter().max().map_or(0, |&most| most as usize + 1)];
        let mut representatives = Vec::new();
        let number = |(letter, &key): (u32, &u32)| {
            *numbers[key as usize].get_or_insert_with(|| {
                representatives.push(Letter(letter));
                representatives.len() as u32 - 1
            })
        };
        let class_of = (0..).zip(keys).map(number).collect();
        Self { class_of, representatives }
    }

    /// These classes, and one more for a new last letter.
    pub(crate) fn with_dollar(&self) -> Self {
        Self::by_key(self.class_of.iter().copied().chain([u32::MAX]))
    }

    /// The number of classes.
    #[inline]
    pub fn count(&self) -> usize {
        self.representatives.len()
    }

    /// A letter's class.
    #[inline]
    pub fn class_of(&self, letter: Letter) -> usize {
        self.class_of[letter.index()] as usize
    }

    /// Each letter's class, in order.
    pub fn numbers(&self) -> &[u32] {
        &self.class_of
    }

    /// The first letter of each class.
    pub fn representatives(&self) -> &[Letter] {
        &self.representatives
    }

    #[inline]
    pub(crate) fn representative_of(&self, letter: Letter) -> Letter {
        self.representatives[self.class_of(letter)]
    }

    /// The letters of each class.
    pub(crate) fn members(&self) -> Vec<Vec<Letter>> {
        let mut members = vec![Vec::new(); self.count()];
        for (letter, &class) in (0..).zip(&self.class_of) {
            members[class as usize].push(Letter(letter));
        }
        members
    }
}
