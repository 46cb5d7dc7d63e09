//! A cache in memory, for oracles whose answers are slow to get.

use std::collections::hash_map::Entry;

use alma_core::Result;
use alma_core::oracle::Membership;
use alma_core::words::{Letter, Words};
use rustc_hash::FxHashMap;

/// When the cache holds about this much, it is emptied.
const MAX_BYTES: usize = 256_000_000;
/// An entry's cost beside its letters: its slots in a table that may just have doubled, and the
/// allocator's share.
const ENTRY_BYTES: usize = 96;

pub struct Memo {
    inner: Box<dyn Membership>,
    /// Each word's index in `answers`.
    known: FxHashMap<Box<[Letter]>, usize>,
    answers: Vec<bool>,
    bytes: usize,
}

impl Memo {
    pub fn new(inner: Box<dyn Membership>) -> Self {
        Self { inner, known: FxHashMap::default(), answers: Vec::new(), bytes: 0 }
    }

    fn forget(&mut self) {
        (self.known, self.answers, self.bytes) = Default::default();
    }
}

impl Membership for Memo {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        if self.bytes > MAX_BYTES {
            self.forget();
        }
        let mut missing = Words::default();
        let place = |word: &[Letter]| match self.known.entry(word.into()) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(unknown) => {
                missing.push(word);
                self.bytes += size_of_val(word) + ENTRY_BYTES;
                *unknown.insert(self.answers.len() + missing.len() - 1)
            }
        };
        let places: Vec<_> = words.iter().map(place).collect();
        let fresh = self.inner.answers(&missing).inspect_err(|_| self.forget())?;
        self.answers.extend(fresh.iter());
        places.into_iter().enumerate().for_each(|(index, place)| answer(index, self.answers[place]));
        Ok(())
    }

    fn members_again(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        let Self { inner, known, answers, .. } = self;
        inner.members_again(words, &mut |index, accepted| {
            if known.get(words.get(index)).is_some_and(|&place| answers[place] != accepted) {
                known.remove(words.get(index));
            }
            answer(index, accepted);
        })
    }
}
