//! Words in order of length, which find the short word that chance never spells.

use crate::equivalence::distribution::Distribution;
use crate::words::Word;

/// All words over a distribution's letters, or all its well-formed lassos.
pub(super) struct ShortWords {
    /// The next word's letters, as indices, and for a lasso the length of its stem.
    digits: Vec<usize>,
    stem: usize,
}

impl ShortWords {
    pub fn new(letters: &Distribution) -> Self {
        Self { digits: vec![0; usize::from(letters.dollar.is_some())], stem: 0 }
    }

    /// The length of the next word. All shorter ones have been drawn.
    pub fn length(&self, letters: &Distribution) -> usize {
        self.digits.len() + usize::from(letters.dollar.is_some())
    }

    pub fn draw(&mut self, letters: &Distribution, word: &mut Word) {
        word.extend(self.digits.iter().map(|&digit| letters.letters[digit]));
        if let Some(dollar) = letters.dollar {
            word.insert(self.stem, dollar);
            self.stem = (self.stem + 1) % self.digits.len();
            if self.stem > 0 {
                return;
            }
        }
        for digit in self.digits.iter_mut().rev() {
            *digit = (*digit + 1) % letters.letters.len();
            if *digit > 0 {
                return;
            }
        }
        self.digits.push(0);
    }
}

/// The words in which no letter repeats, in order of length. A handshake sends each message once, and
/// these reach it long before all words do.
#[derive(Default)]
pub(super) struct Arrangements {
    /// For each place of the latest word, its letter's rank among those still unused.
    ranks: Vec<usize>,
}

impl Arrangements {
    /// `None` once all have been drawn.
    pub fn draw(&mut self, letters: &Distribution, word: &mut Word) -> Option<()> {
        let count = letters.letters.len();
        let last_open = (0..self.ranks.len()).rfind(|&place| self.ranks[place] + 1 < count - place);
        match last_open {
            Some(place) => {
                self.ranks[place] += 1;
                self.ranks[place + 1..].fill(0);
            }
            None if self.ranks.len() < count.min(letters.max_length) => {
                self.ranks = vec![0; self.ranks.len() + 1]
            }
            None => return None,
        }
        let mut used = Vec::new();
        for &rank in &self.ranks {
            let index = used.iter().fold(rank, |index, &taken| index + usize::from(taken <= index));
            used.insert(used.partition_point(|&taken| taken < index), index);
            word.push(letters.letters[index]);
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::words::Alphabet;

    #[test]
    fn each_arrangement_comes_once() {
        let letters = Distribution::words(&Alphabet::new("abcd".chars()).unwrap(), 25);
        let mut arrangements = Arrangements::default();
        let draw = || {
            let mut word = Word::new();
            arrangements.draw(&letters, &mut word).map(|()| word)
        };
        let words: Vec<_> = std::iter::from_fn(draw).collect();
        assert!(words.is_sorted_by_key(Vec::len));
        assert!(words.iter().all(|word| word.iter().collect::<HashSet<_>>().len() == word.len()));
        assert_eq!([words.len(), words.iter().collect::<HashSet<_>>().len()], [4 + 12 + 24 + 24; 2]);
    }
}
