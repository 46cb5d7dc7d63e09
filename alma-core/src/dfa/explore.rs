//! Building a DFA whose states are strings of bits.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Transitions;
use crate::{Limits, Result};

/// Numbers keys of one width in the order in which they first appear.
#[derive(Debug)]
pub struct Interner {
    width: usize,
    words: Vec<u64>,
    numbers: HashTable<u32>,
}

impl Interner {
    pub fn new(width: usize) -> Self {
        assert!(width > 0);
        Self { width, words: Vec::new(), numbers: HashTable::new() }
    }

    pub fn count(&self) -> usize {
        self.numbers.len()
    }

    pub fn key(&self, number: usize) -> &[u64] {
        &self.words[number * self.width..][..self.width]
    }

    pub fn keys(&self) -> impl Iterator<Item = &[u64]> {
        self.words.chunks(self.width)
    }

    pub fn into_words(self) -> Vec<u64> {
        self.words
    }

    pub fn number(&mut self, key: &[u64]) -> u32 {
        let Self { width, words, numbers } = self;
        let stored = |&number: &u32| &words[number as usize * *width..][..*width];
        let hash = |key: &[u64]| FxBuildHasher.hash_one(key);
        let fresh = numbers.len() as u32;
        let entry = numbers.entry(hash(key), |number| stored(number) == key, |number| hash(stored(number)));
        let number = *entry.or_insert(fresh).get();
        if number == fresh {
            words.extend_from_slice(key);
        }
        number
    }
}

/// Finds all states reachable from `initial`. `step` gets many states end to end and a class of
/// letters, and appends their successors to an empty list.
pub fn explore(
    what: &str,
    initial: &[u64],
    classes: usize,
    limits: &Limits,
    mut step: impl FnMut(&[u64], usize, &mut Vec<u64>),
) -> Result<(Interner, Transitions)> {
    let width = initial.len();
    // Vectors that double when they grow, the hash table, and what minimization will need.
    let bytes_per_state = 16 * width + 16 * classes + 40;
    let batch = ((4 << 20) / (width * classes)).clamp(1, 4096);
    let mut states = Interner::new(width);
    states.number(initial);
    let (mut targets, mut images, mut done) = (Vec::new(), Vec::new(), 0);
    while done < states.count() {
        let end = states.count().min(done + batch);
        targets.resize(end * classes, 0);
        for class in 0..classes {
            images.clear();
            step(&states.words[done * width..end * width], class, &mut images);
            for (state, image) in (done..end).zip(images.chunks(width)) {
                targets[state * classes + class] = states.number(image);
            }
        }
        done = end;
        limits.check_states(what, states.count())?;
        limits.check_memory(what, states.count() * bytes_per_state)?;
    }
    Ok((states, Transitions { classes, targets }))
}
