//! The words tested so far, so that none costs the oracle twice.

use rustc_hash::FxHashMap;

pub(super) use crate::oracle::Fingerprint;

/// An entry, in a table that may just have doubled.
const ENTRY_BYTES: usize = 64;

/// Whether a word was met before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Seen {
    Never,
    /// In an earlier query, with this answer.
    Earlier(bool),
    InThisQuery,
}

#[derive(Debug)]
pub(super) struct Record {
    /// Twice the number of the latest query that met the word, plus its answer.
    words: FxHashMap<Fingerprint, u32>,
    query: u32,
    /// Past so many words, new ones are not noted, and may be tested twice.
    capacity: usize,
}

impl Record {
    pub fn new(max_memory_mb: usize) -> Self {
        Self {
            words: FxHashMap::default(),
            query: 0,
            capacity: max_memory_mb.saturating_mul(1_000_000 / ENTRY_BYTES),
        }
    }

    pub fn begin_query(&mut self) {
        self.query += 1;
        if self.words.len() > self.capacity / 4 {
            self.words.clear();
        }
    }

    /// Notes that this query meets a word. A new one must be given its [`answer`](Self::answer),
    /// or be [forgotten](Self::forget).
    pub fn meet(&mut self, word: Fingerprint, notes_new: bool) -> Seen {
        let Some(entry) = self.words.get_mut(&word) else {
            if notes_new && self.words.len() < self.capacity {
                self.words.insert(word, 2 * self.query);
            }
            return Seen::Never;
        };
        let (query, answer) = (*entry / 2, *entry % 2);
        *entry = 2 * self.query + answer;
        if query == self.query { Seen::InThisQuery } else { Seen::Earlier(answer == 1) }
    }

    pub fn answer(&mut self, word: Fingerprint, accepted: bool) {
        self.words.entry(word).and_modify(|entry| *entry = 2 * self.query + u32::from(accepted));
    }

    pub fn forget(&mut self, word: Fingerprint) {
        self.words.remove(&word);
    }
}
