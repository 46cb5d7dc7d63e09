//! Asking the oracle again about some of a cache's words.

use std::collections::{BTreeSet, BinaryHeap};

use alma_core::oracle::Membership;
use alma_core::words::{Alphabet, Word};
use alma_core::{Random, Result};

use super::store::Store;

/// One word in `SHARE` is asked, within these bounds.
const SHARE: usize = 32;
const FEWEST: usize = 32;
const MOST: usize = 512;
/// How often a word is asked once more, after an answer that is not the stored one.
const REPEATS: usize = 2;

/// The words with the lowest ranks so far.
#[derive(Default)]
struct Lowest(BinaryHeap<(usize, String)>);

impl Lowest {
    fn offer(&mut self, rank: usize, word: &str) {
        if self.0.len() < MOST / 4 || self.0.peek().is_some_and(|(highest, _)| rank < *highest) {
            self.0.push((rank, word.into()));
            if self.0.len() > MOST / 4 {
                self.0.pop();
            }
        }
    }
}

/// In equal parts: the shortest accepted words, the shortest rejected ones, and random ones of both
/// kinds. An edit is often about a short word, and one of the two answers is often rare.
pub fn draw(store: &Store, alphabet: &Alphabet) -> Result<Vec<(Word, bool)>> {
    let (mut parts, mut total, mut random) = (<[[Lowest; 2]; 2]>::default(), 0, Random::new(0));
    store.scan(|word, accepted| {
        let [shortest, by_chance] = &mut parts[usize::from(accepted)];
        shortest.offer(word.len(), word);
        by_chance.offer(random.below(u32::MAX as usize), word);
        total += 1;
    })?;
    let mut sample = BTreeSet::new();
    for (accepted, parts) in [false, true].into_iter().zip(parts) {
        for Lowest(part) in parts {
            let words = part.into_sorted_vec().into_iter().take((total / SHARE).clamp(FEWEST, MOST) / 4);
            // A cache that was forced on another alphabet holds words that nobody can ask.
            let letters = |text: &str| text.split_whitespace().map(|name| alphabet.letter(name)).collect();
            sample.extend(words.filter_map(|(_, text)| Option::<Word>::zip(letters(&text), Some(accepted))));
        }
    }
    Ok(sample.into_iter().collect())
}

/// The words on which the oracle did not confirm the stored answer.
#[derive(Default)]
pub struct Doubts {
    /// It insists on the other answer.
    pub changed: Vec<Word>,
    /// It gave both, so it is the oracle that slipped.
    pub wavering: Vec<Word>,
}

pub fn doubts(oracle: &mut dyn Membership, stored: &[(Word, bool)]) -> Result<Doubts> {
    let (mut open, mut doubts): (Vec<_>, _) = (stored.iter().collect(), Doubts::default());
    for round in 0..=REPEATS {
        if open.is_empty() {
            break;
        }
        let answers = oracle.answers(&open.iter().map(|(word, _)| word).collect())?;
        let (same, other): (Vec<_>, Vec<_>) =
            open.into_iter().zip(answers.iter()).partition(|((_, stored), answer)| stored == answer);
        doubts.wavering.extend(same.into_iter().filter(|_| round > 0).map(|((word, _), _)| word.clone()));
        open = other.into_iter().map(|(stored, _)| stored).collect();
    }
    doubts.changed = open.into_iter().map(|(word, _)| word.clone()).collect();
    Ok(doubts)
}
