//! A cache in memory, for oracles whose answers are slow to get.

use std::collections::hash_map::Entry;
use std::hash::Hasher;

use alma_core::Result;
use alma_core::oracle::Membership;
use alma_core::words::{Letter, Words};
use rustc_hash::{FxHashMap, FxHasher};

/// When the cache holds about this much, it is emptied.
const MAX_BYTES: usize = 256_000_000;
/// An entry's cost beside its letters, with its slots in a table that may just have doubled.
const ENTRY_BYTES: usize = 64;

/// The words lie end to end, since an allocation for each costs more than a fast oracle's answer.
pub struct Memo {
    inner: Box<dyn Membership>,
    words: Words,
    answers: Vec<bool>,
    /// The index of the latest word with each hash. An earlier one is merely asked again.
    places: FxHashMap<u64, usize>,
}

fn hash(word: &[Letter]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(bytemuck::cast_slice(word));
    hasher.finish()
}

impl Memo {
    pub fn new(inner: Box<dyn Membership>) -> Self {
        Self { inner, words: Words::default(), answers: Vec::new(), places: FxHashMap::default() }
    }

    fn forget(&mut self) {
        (self.words, self.answers, self.places) = Default::default();
    }
}

impl Membership for Memo {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        if size_of_val(self.words.letters()) + self.words.len() * ENTRY_BYTES > MAX_BYTES {
            self.forget();
        }
        let mut missing = Words::default();
        // Hashing apart leaves the lookups close enough together to wait for memory at the same time.
        let hashes: Vec<_> = words.iter().map(hash).collect();
        let place = |(word, hash)| match self.places.entry(hash) {
            Entry::Occupied(known) if self.words.get(*known.get()) == word => *known.get(),
            entry => {
                entry.insert_entry(self.words.len());
                self.words.push(word);
                missing.push(word);
                self.words.len() - 1
            }
        };
        let places: Vec<_> = words.iter().zip(hashes).map(place).collect();
        let fresh = self.inner.answers(&missing).inspect_err(|_| self.forget())?;
        self.answers.extend(fresh.iter());
        places.into_iter().enumerate().for_each(|(index, place)| answer(index, self.answers[place]));
        Ok(())
    }

    fn members_again(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        let Self { inner, places, answers, .. } = self;
        inner.members_again(words, &mut |index, accepted| {
            let hash = hash(words.get(index));
            if places.get(&hash).is_some_and(|&place| answers[place] != accepted) {
                places.remove(&hash);
            }
            answer(index, accepted);
        })
    }
}
