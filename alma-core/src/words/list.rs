//! Many words in one allocation.

use crate::letter::Letter;

/// A list of words, stored end to end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words {
    letters: Vec<Letter>,
    ends: Vec<usize>,
}

impl Words {
    /// Appends a word.
    #[inline]
    pub fn push(&mut self, word: &[Letter]) {
        self.push_joined(word, &[]);
    }

    #[inline]
    pub(crate) fn push_joined(&mut self, prefix: &[Letter], suffix: &[Letter]) {
        self.letters.extend_from_slice(prefix);
        self.letters.extend_from_slice(suffix);
        self.ends.push(self.letters.len());
    }

    /// Removes all words and keeps the allocation.
    pub fn clear(&mut self) {
        self.letters.clear();
        self.ends.clear();
    }

    /// The number of words.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no word.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// One word.
    #[inline]
    pub fn get(&self, index: usize) -> &[Letter] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.letters[start..self.ends[index]]
    }

    /// The words in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Letter]> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The letters of all words, end to end.
    pub fn letters(&self) -> &[Letter] {
        &self.letters
    }

    /// Where in [`letters`](Self::letters) each word ends.
    pub fn ends(&self) -> &[usize] {
        &self.ends
    }
}

impl<W: AsRef<[Letter]>> FromIterator<W> for Words {
    fn from_iter<I: IntoIterator<Item = W>>(words: I) -> Self {
        let mut list = Self::default();
        words.into_iter().for_each(|word| list.push(word.as_ref()));
        list
    }
}
