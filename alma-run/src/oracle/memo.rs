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
    /// The index of the latest word with each hash. An earlier one is merely asked again. Small entries
    /// keep more of the table in the processor's cache.
    places: FxHashMap<u32, u32>,
    missing: Words,
}

fn hash(word: &[Letter]) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(bytemuck::cast_slice(word));
    let wide = hasher.finish();
    (wide ^ (wide >> 32)) as u32
}

impl Memo {
    pub fn new(inner: Box<dyn Membership>) -> Self {
        let (words, answers, places, missing) = Default::default();
        Self { inner, words, answers, places, missing }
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
        // A pass for each step keeps the lookups close enough together to wait for memory at the same time.
        let hashes: Vec<_> = words.iter().map(hash).collect();
        let earlier: Vec<_> = hashes.iter().map(|hash| self.places.get(hash).copied()).collect();
        self.missing.clear();
        let mut place = |index: usize| {
            let word = words.get(index);
            let is_word = |&place: &u32| self.words.get(place as usize) == word;
            earlier[index].filter(is_word).unwrap_or_else(|| match self.places.entry(hashes[index]) {
                Entry::Occupied(known) if self.words.get(*known.get() as usize) == word => *known.get(),
                entry => {
                    self.words.push(word);
                    self.missing.push(word);
                    *entry.insert_entry(self.words.len() as u32 - 1).get()
                }
            })
        };
        let places: Vec<_> = (0..words.len()).map(|index| place(index) as usize).collect();
        let fresh = self.inner.answers(&self.missing).inspect_err(|_| self.forget())?;
        self.answers.extend(fresh.iter());
        places.into_iter().enumerate().for_each(|(index, place)| answer(index, self.answers[place]));
        Ok(())
    }

    fn members_again(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        let Self { inner, places, answers, .. } = self;
        inner.members_again(words, &mut |index, accepted| {
            let hash = hash(words.get(index));
            if places.get(&hash).is_some_and(|&place| answers[place as usize] != accepted) {
                places.remove(&hash);
            }
            answer(index, accepted);
        })
    }
}
