//! Bringing two automata onto one alphabet.

use super::M2ma;
use crate::Result;
use crate::gf2::SparseMatrix;
use crate::words::{Alphabet, Letter, Matching};

impl M2ma {
    /// The same matrices as a language of finite words, in which `$` is a letter like any other.
    pub fn over_finite_words(self) -> Self {
        match self.alphabet.dollar() {
            Some(_) => self.with_same_names(|names| Alphabet::finite(names)),
            None => self,
        }
    }

    /// The same matrices as a language of lassos, if `$` is a letter.
    pub(crate) fn over_lassos(self) -> Self {
        if self.alphabet.has_ordinary_dollar() {
            self.with_same_names(|names| Alphabet::new(names))
        } else {
            self
        }
    }

    fn with_same_names(self, alphabet_of: impl Fn(&[String]) -> Result<Alphabet>) -> Self {
        let alphabet = alphabet_of(self.alphabet.names()).expect("the names are those of an alphabet");
        Self::new(alphabet, self.initial, self.matrices, self.classes.numbers(), self.finals)
            .expect("the sizes are those of an automaton")
            .with_evidence(self.evidence)
    }

    /// Both automata over the alphabet that theirs are [matched](Alphabet::matched) on.
    pub(crate) fn aligned(&self, other: &Self) -> Result<(Self, Self)> {
        let Matching { alphabet, first, second } =
            self.alphabet.matched(&self.classes, &other.alphabet, &other.classes)?;
        Ok((self.relabelled(&alphabet, &first)?, other.relabelled(&alphabet, &second)?))
    }

    /// The automaton over `alphabet` whose letters act, in order, like `letters` do here. No word
    /// with a letter for which there is `None` is accepted.
    pub(crate) fn relabelled(&self, alphabet: &Alphabet, letters: &[Option<Letter>]) -> Result<Self> {
        if *alphabet == self.alphabet && letters.iter().copied().eq(alphabet.letters().map(Some)) {
            return Ok(self.clone());
        }
        let mut matrices = self.matrices.clone();
        let matrix_of = |letter: &Option<Letter>| {
            letter.map_or(self.matrices.len(), |letter| self.classes.class_of(letter)) as u32
        };
        let matrix_of: Vec<_> = letters.iter().map(matrix_of).collect();
        if letters.contains(&None) {
            let mut zero = SparseMatrix::new(self.dimension());
            (0..self.dimension()).for_each(|_| zero.push_row([]));
            matrices.push(zero.into());
        }
        Self::new(alphabet.clone(), self.initial.clone(), matrices, &matrix_of, self.finals.clone())
    }
}
