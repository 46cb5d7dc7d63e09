//! The complete test for a machine: the W method over a field, as in `equivalence/complete.rs`.
//!
//! Let X and Y be words that make an invertible table of a minimal model of dimension d. If the system agrees with
//! the model on X · Y, it has dimension d or more. If it agrees on X · Σ^≤m+1 · Y, it is the same machine, or has a
//! dimension above d + m. Here Y includes the suffixes that the outputs themselves belong to.

use crate::machine::{LinearMachine, MachineKind};
use crate::words::{Letter, Word};
use crate::{Error, Limits, Result};

/// The words X and Y of a minimal model.
pub(crate) struct TableWords {
    pub access_words: Vec<Word>,
    pub suffixes: Vec<Word>,
    kind: MachineKind,
    letters: usize,
}

impl TableWords {
    pub fn new(kind: MachineKind, letters: usize, access_words: Vec<Word>, mut suffixes: Vec<Word>) -> Self {
        suffixes.sort_unstable();
        suffixes.dedup();
        Self { access_words, suffixes, kind, letters }
    }

    pub fn of(model: &LinearMachine, limits: &Limits) -> Result<Self> {
        let suffixes = model.distinguishing_suffixes(limits)?.into_iter().map(|(suffix, _)| suffix).collect();
        Ok(Self::new(model.kind(), model.alphabet().size(), model.access_words(limits)?, suffixes))
    }

    /// X · Y.
    pub fn cells(&self) -> impl Iterator<Item = Word> {
        self.words(0, self.suffixes.clone())
    }

    /// X · Σ · Y.
    pub fn cells_of_transitions(&self) -> impl Iterator<Item = Word> {
        self.words(1, self.suffixes.clone())
    }

    /// The complete test for `extra` more dimensions, and at most how many words it has. Fails if over `most`.
    pub fn complete_test(&self, extra: u32, most: u64) -> Result<(u64, impl Iterator<Item = Word>)> {
        let mut suffixes = self.suffixes.clone();
        match self.kind {
            MachineKind::Mealy => {
                suffixes.extend((0..self.letters as u32).map(|letter| vec![Letter(letter)]))
            }
            MachineKind::Moore => suffixes.push(Word::new()),
        }
        suffixes.sort_unstable();
        suffixes.dedup();
        let longest_middle = extra.saturating_add(1);
        let letters = self.letters as f64;
        let lengths = f64::from(longest_middle) + 1.0;
        let middles =
            if self.letters == 1 { lengths } else { (letters.powf(lengths) - 1.0) / (letters - 1.0) };
        let count = middles * (self.access_words.len() * suffixes.len()) as f64;
        if count > most as f64 {
            return Err(Error::Limit(format!(
                "the complete test for {extra} more than {} dimensions takes up to {:.1e} words, which is more than \
                 {most} (limits.max_complete_words); lower equivalence.extra_dimensions",
                self.access_words.len(),
                count.min(f64::MAX),
            )));
        }
        Ok((count as u64, (0..=longest_middle).flat_map(move |length| self.words(length, suffixes.clone()))))
    }

    /// X · Σ^length · suffixes.
    fn words(&self, length: u32, suffixes: Vec<Word>) -> impl Iterator<Item = Word> {
        let letters = self.letters as u64;
        let rows = self.access_words.len() as u64;
        let columns = suffixes.len() as u64;
        (0..letters.pow(length) * rows * columns).map(move |number| {
            let mut word = self.access_words[(number / columns % rows) as usize].clone();
            let mut middle = number / columns / rows;
            for _ in 0..length {
                word.push(Letter((middle % letters) as u32));
                middle /= letters;
            }
            word.extend_from_slice(&suffixes[(number % columns) as usize]);
            word
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_complete_test_of_one_state_is_all_short_words() {
        let table = TableWords::new(MachineKind::Mealy, 2, vec![Word::new()], vec![vec![Letter(0)]]);
        let (count, words) = table.complete_test(1, 100).unwrap();
        let words: BTreeSet<Word> = words.collect();
        assert_eq!((count, words.len()), (2 + 4 + 8, 2 + 4 + 8));
        assert!(words.iter().all(|word| (1..=3).contains(&word.len())));
        assert!(matches!(table.complete_test(u32::MAX, 100), Err(Error::Limit(_))));
    }
}
