//! Numbering lists of any length.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Numbers lists in the order in which they first appear.
pub(super) struct Lists<T> {
    items: Vec<T>,
    starts: Vec<usize>,
    numbers: HashTable<u32>,
}

impl<T: Copy + Eq + Hash> Lists<T> {
    pub fn new() -> Self {
        Self { items: Vec::new(), starts: vec![0], numbers: HashTable::new() }
    }

    pub fn count(&self) -> usize {
        self.numbers.len()
    }

    pub fn bytes(&self) -> usize {
        self.items.capacity() * size_of::<T>() + 24 * self.count()
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[T] {
        &self.items[self.starts[number as usize]..self.starts[number as usize + 1]]
    }

    /// The list's number, and whether it is new.
    pub fn number(&mut self, list: &[T]) -> (u32, bool) {
        let Self { items, starts, numbers } = self;
        let stored = |&number: &u32| &items[starts[number as usize]..starts[number as usize + 1]];
        let hash = |list: &[T]| FxBuildHasher.hash_one(list);
        let fresh = numbers.len() as u32;
        let entry = numbers.entry(hash(list), |number| stored(number) == list, |number| hash(stored(number)));
        let number = *entry.or_insert(fresh).get();
        if number == fresh {
            items.extend_from_slice(list);
            starts.push(items.len());
        }
        (number, number == fresh)
    }
}
