//! Every word in order of length, which finds the short word that chance never spells.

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
