//! Giving each distinct list a number, which is how sets, vectors and profiles become states.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Numbers lists, its *keys*, in the order in which they first appear.
#[derive(Debug)]
pub struct Interner<T = u64> {
    /// All keys, end to end.
    items: Vec<T>,
    bounds: Bounds,
    slots: HashTable<Slot>,
}

/// Where each key lies among the items.
#[derive(Debug)]
enum Bounds {
    /// All keys have this length.
    Width(usize),
    /// Where each key starts, and where the last one ends.
    Starts(Vec<usize>),
}

/// A key's hash is kept, so that the table can grow without reading any key.
#[derive(Debug)]
struct Slot {
    hash: u32,
    number: u32,
}

impl Bounds {
    #[inline]
    fn key<'a, T>(&self, items: &'a [T], number: usize) -> &'a [T] {
        match self {
            Self::Width(width) => &items[number * width..][..*width],
            Self::Starts(starts) => &items[starts[number]..starts[number + 1]],
        }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    /// For keys of one length.
    pub fn new(width: usize) -> Self {
        assert!(width > 0);
        Self { items: Vec::new(), bounds: Bounds::Width(width), slots: HashTable::new() }
    }

    /// For keys of any length.
    pub fn of_lists() -> Self {
        Self { items: Vec::new(), bounds: Bounds::Starts(vec![0]), slots: HashTable::new() }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.slots.len()
    }

    pub fn bytes(&self) -> usize {
        // A slot and a start, in tables that double when they grow.
        const BYTES_PER_KEY: usize = 24;
        self.items.capacity() * size_of::<T>() + BYTES_PER_KEY * self.count()
    }

    #[inline]
    pub fn key(&self, number: usize) -> &[T] {
        self.bounds.key(&self.items, number)
    }

    pub fn keys(&self) -> impl Iterator<Item = &[T]> {
        (0..self.count()).map(|number| self.key(number))
    }

    /// All keys, end to end.
    pub fn words(&self) -> &[T] {
        &self.items
    }

    pub fn into_words(self) -> Vec<T> {
        self.items
    }

    #[inline]
    pub fn number(&mut self, key: &[T]) -> u32 {
        self.insert(key).0
    }

    /// The key's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, key: &[T]) -> (u32, bool) {
        let Self { items, bounds, slots } = self;
        let hash = FxBuildHasher.hash_one(key) as u32;
        // The table reads both the lowest and the highest bits of a hash.
        let widened = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_same = |slot: &Slot| slot.hash == hash && bounds.key(items, slot.number as usize) == key;
        if let Some(slot) = slots.find(widened(hash), is_same) {
            return (slot.number, false);
        }
        let number = slots.len() as u32;
        slots.insert_unique(widened(hash), Slot { hash, number }, |slot| widened(slot.hash));
        items.extend_from_slice(key);
        match bounds {
            Bounds::Width(width) => debug_assert_eq!(key.len(), *width),
            Bounds::Starts(starts) => starts.push(items.len()),
        }
        (number, true)
    }
}
