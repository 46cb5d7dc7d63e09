//! The yes-or-no answers that a run remembers, for an oracle whose words are slow or dear.

use alma_core::Result;
use alma_core::oracle::Fingerprint;
use alma_core::words::Words;
use rustc_hash::FxHashMap;

use super::answer::{Asking, Heard, Oracle};
use super::store::Store;

/// With so many words, the memory is emptied. Its table then takes about 150 MB.
const MOST_WORDS: usize = 7_000_000;

#[derive(Default)]
pub struct Memory {
    entries: FxHashMap<Fingerprint, Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    accepted: bool,
    heard: Heard,
}

impl Memory {
    /// Answers the words that are remembered well enough, and asks the store about each other word once.
    pub fn ask(
        &mut self,
        store: &mut Store<impl Oracle<Answer = bool>>,
        words: &Words,
        asking: Asking,
        answer: &mut dyn FnMut(usize, bool),
    ) -> Result<()> {
        if self.entries.len() + words.len() > MOST_WORDS {
            self.entries.clear();
        }
        // A pass for each step keeps the lookups close enough together to wait for memory at the same time.
        let fingerprints: Vec<_> = words.iter().map(Fingerprint::of).collect();
        let entries: Vec<_> = fingerprints.iter().map(|word| self.entries.get(word).copied()).collect();

        let mut missing = Words::default();
        let mut places = Vec::new();
        let mut first_places = FxHashMap::with_capacity_and_hasher(words.len(), Default::default());
        let mut repeats = Vec::new();
        for (index, entry) in entries.into_iter().enumerate() {
            if let Some(entry) = entry.filter(|entry| asking == Asking::First || entry.heard == Heard::Twice)
            {
                answer(index, entry.accepted);
                continue;
            }
            let first = *first_places.entry(fingerprints[index]).or_insert(index);
            if first == index {
                missing.push(words.get(index));
                places.push(index);
            } else {
                repeats.push((index, first));
            }
        }

        let mut given = vec![None; words.len()];
        let asked = store.ask(&missing, asking, |place, accepted, heard| {
            given[places[place]] = Some(Entry { accepted, heard });
            answer(places[place], accepted);
        });
        for (&word, entry) in fingerprints.iter().zip(&given) {
            if let Some(entry) = entry {
                self.note(word, *entry);
            }
        }
        for (index, first) in repeats {
            if let Some(entry) = given[first] {
                answer(index, entry.accepted);
            }
        }
        asked
    }

    fn note(&mut self, word: Fingerprint, later: Entry) {
        let Some(earlier) = self.entries.insert(word, later) else { return };
        if earlier.accepted == later.accepted {
            self.entries.insert(word, Entry { heard: earlier.heard.and(later.heard), ..later });
        } else {
            // Nothing says which of the two answers was the slip.
            self.entries.remove(&word);
        }
    }
}
