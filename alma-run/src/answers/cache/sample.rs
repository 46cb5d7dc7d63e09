//! Asking the oracle again about some of a cache's words.

use std::collections::{BTreeMap, BinaryHeap};

use alma_core::words::{Alphabet, Word};
use alma_core::{Random, Result};

use super::database::Database;
use super::rows::Rows;
use crate::answers::answer::{Answer, Asking, Oracle};

/// One stored word in `SHARE` is asked, within these bounds.
const SHARE: usize = 32;
const FEWEST: usize = 32;
const MOST: usize = 512;
/// The sample takes one in so many words of a budget, or else a single word for each of its parts.
const SHARE_OF_BUDGET: usize = 10;
/// The shortest words and random ones, each among the accepted words and among all others. An edit is often about
/// a short word, and one of the two answers is often rare.
const PARTS: usize = 4;
/// How often a word is asked once more, after an answer that is not the stored one.
const REPEATS: usize = 2;

/// The words with the lowest ranks so far, and their answers.
#[derive(Default)]
struct Lowest(BinaryHeap<(usize, String, String)>);

impl Lowest {
    fn offer(&mut self, rank: usize, word: &str, answer: &str) {
        if self.0.len() < MOST / PARTS || self.0.peek().is_some_and(|(highest, ..)| rank < *highest) {
            self.0.push((rank, word.into(), answer.into()));
            if self.0.len() > MOST / PARTS {
                self.0.pop();
            }
        }
    }
}

/// The sampled words, with their stored answers.
pub fn draw(
    database: &Database,
    rows: &Rows,
    alphabet: &Alphabet,
    words_left: Option<u64>,
) -> Result<Vec<(Word, String)>> {
    let mut shortest: [Lowest; 2] = Default::default();
    let mut by_chance: [Lowest; 2] = Default::default();
    let mut random = Random::new(0);
    let mut total = 0;
    rows.scan(database, |word, answer| {
        let side = usize::from(bool::from_text(answer));
        shortest[side].offer(word.len(), word, answer);
        by_chance[side].offer(random.below(u32::MAX as usize), word, answer);
        total += 1;
    })?;
    let affordable = words_left.map_or(MOST, |left| (left as usize / SHARE_OF_BUDGET).max(PARTS));
    let size = (total / SHARE).clamp(FEWEST, MOST).min(affordable);

    let mut sample = BTreeMap::new();
    for Lowest(part) in shortest.into_iter().chain(by_chance) {
        for (_, text, answer) in part.into_sorted_vec().into_iter().take(size / PARTS) {
            // A cache that was forced on another alphabet holds words that nobody can ask.
            let word: Option<Word> = text.split_whitespace().map(|name| alphabet.letter(name)).collect();
            sample.extend(word.map(|word| (word, answer)));
        }
    }
    Ok(sample.into_iter().collect())
}

/// The words on which the oracle did not confirm the stored answer.
#[derive(Default)]
pub struct Doubts {
    /// It insists on another answer.
    pub changed: Vec<Word>,
    /// It gave the stored answer and another, so it is the oracle that slipped.
    pub wavering: Vec<Word>,
}

pub fn doubts<O: Oracle>(oracle: &mut O, stored: &[(Word, String)]) -> Result<Doubts> {
    let mut doubts = Doubts::default();
    let mut unconfirmed = stored.to_vec();
    for round in 0..=REPEATS {
        let mut agrees = vec![false; unconfirmed.len()];
        oracle.ask(&unconfirmed.iter().map(|(word, _)| word).collect(), Asking::Again, |index, given| {
            agrees[index] = given.agrees_with(&O::Answer::from_text(&unconfirmed[index].1));
        })?;
        for ((word, answer), agrees) in std::mem::take(&mut unconfirmed).into_iter().zip(agrees) {
            if !agrees {
                unconfirmed.push((word, answer));
            } else if round > 0 {
                doubts.wavering.push(word);
            }
        }
    }
    doubts.changed = unconfirmed.into_iter().map(|(word, _)| word).collect();
    Ok(doubts)
}
