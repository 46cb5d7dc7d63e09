//! Random words that depend on no hypothesis.

use std::fmt;

use crate::Random;
use crate::words::{Alphabet, Letter, Word};

/// Random words: first a uniform length, then uniform letters.
#[derive(Clone, Debug)]
pub struct Distribution {
    pub(super) letters: Vec<Letter>,
    pub(super) dollar: Option<Letter>,
    pub(super) max_length: usize,
}

impl Distribution {
    /// Words of 0 to `max_length` letters, in which `$` is a letter like any other.
    pub fn words(alphabet: &Alphabet, max_length: usize) -> Self {
        Self { letters: alphabet.letters().collect(), dollar: None, max_length }
    }

    /// Well-formed lassos of 2 to `max_length` letters, `$` included and placed uniformly. For an
    /// alphabet without lassos, the same as [`words`](Self::words).
    pub fn lassos(alphabet: &Alphabet, max_length: usize) -> Self {
        let dollar = alphabet.dollar().filter(|_| alphabet.size() > 1);
        let letters = alphabet.letters().filter(|&letter| Some(letter) != dollar).collect();
        Self { letters, dollar, max_length: if dollar.is_some() { max_length.max(2) } else { max_length } }
    }

    /// [`lassos`](Self::lassos) or [`words`](Self::words).
    pub fn new(alphabet: &Alphabet, max_length: usize, lassos: bool) -> Self {
        if lassos { Self::lassos(alphabet, max_length) } else { Self::words(alphabet, max_length) }
    }

    /// Overwrites `word` with a random one.
    pub fn draw(&self, random: &mut Random, word: &mut Word) {
        word.clear();
        match self.dollar {
            None => self.append_letters(random.up_to(self.max_length), random, word),
            Some(dollar) => {
                self.append_letters(2 + random.up_to(self.max_length - 2), random, word);
                let at = random.below(word.len() - 1);
                word[at] = dollar;
            }
        }
    }

    #[inline]
    pub(super) fn append_letters(&self, count: usize, random: &mut Random, word: &mut Word) {
        word.extend((0..count).map(|_| *random.pick(&self.letters)));
    }
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let most = self.max_length;
        match self.dollar {
            None => write!(f, "words of uniform length 0 to {most}, with uniform letters"),
            Some(_) => {
                write!(f, "lassos u $ v of uniform length 2 to {most}, with uniform letters and place of $")
            }
        }
    }
}
