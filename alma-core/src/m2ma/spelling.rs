//! Finding two spellings of one infinite word that a model treats differently.
//!
//! u $ σv and uσ $ vσ are the same infinite word. For a fixed σ, both answers are linear in the
//! states of u $ v, so an automaton of three times the dimension accepts where they differ.

use super::product::block_diagonal;
use super::{Basis, M2ma};
use crate::gf2::{BitMatrix, BitVector, bits};
use crate::words::{Letter, Word};
use crate::{Limits, Result};

impl M2ma {
    /// Some pairs of lassos u $ σv and uσ $ vσ of which the model accepts exactly one, about `most`
    /// if there are so many. A model of an ω-regular language has none, so in each pair, one word is
    /// a counterexample.
    pub fn uneven_spellings(&self, most: usize, limits: &Limits) -> Result<Vec<[Word; 2]>> {
        let Some(dollar) = self.alphabet.dollar() else { return Ok(Vec::new()) };
        limits.check_memory(
            "the comparison of spellings",
            (self.matrices.len() + 1) * 9 * self.dimension().pow(2) / 8,
        )?;
        let mut pairs = Vec::new();
        for &letter in self.classes.representatives().iter().filter(|&&letter| letter != dollar) {
            if pairs.len() >= most {
                break;
            }
            let difference = self.rotation_difference(letter, dollar);
            let differs = |state: &[u64]| bits::dot(state, difference.finals.words());
            let mut found = pairs.len();
            let (Basis { words, vectors }, _) = difference.explore(&difference, limits, |state| {
                found += usize::from(differs(state));
                found >= most
            })?;
            for word in (0..vectors.rows())
                .filter(|&row| differs(vectors.row(row)))
                .map(|row| words.prefix(row as u32))
            {
                let (stem, rest) = word.split_at(word.iter().take_while(|&&other| other != dollar).count());
                pairs.push([
                    [stem, &[dollar, letter], &rest[1..]].concat(),
                    [stem, &[letter], rest, &[letter]].concat(),
                ]);
            }
        }
        Ok(pairs)
    }

    /// Its three parts are the states of u, of u $ σv and of uσ $ v.
    fn rotation_difference(&self, letter: Letter, dollar: Letter) -> Self {
        let size = self.dimension();
        let own = self.matrix(letter).to_dense();
        let separator = self.matrix(dollar).to_dense();
        let matrix = |&class: &Letter| {
            if class != dollar {
                return block_diagonal(
                    self.matrix(class),
                    &block_diagonal(self.matrix(class), self.matrix(class)),
                );
            }
            let mut fork = BitMatrix::zeros(3 * size, 3 * size);
            fork.add_block(0, size, &separator.times(&own));
            fork.add_block(0, 2 * size, &own.times(&separator));
            fork.into()
        };
        let matrices = self.classes.representatives().iter().map(matrix).collect();
        let zero = BitVector::zeros(size);
        let joined = |parts: [&BitVector; 3]| parts.into_iter().flat_map(BitVector::iter).collect();
        let initial = joined([&self.initial, &zero, &zero]);
        let finals = joined([&zero, &self.finals, &own.dots(&self.finals)]);
        Self::from_parts(&self.alphabet, &self.classes, initial, matrices, finals)
    }
}
