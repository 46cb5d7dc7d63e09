//! Asking a few words twice, to catch an oracle that answers one word in two ways.

use alma_core::words::{Alphabet, Word, Words};
use alma_core::{Random, Result};

use super::answer::{Answer, Asking, Oracle};
use super::contradiction::contradiction;

/// Unless words are dear, so many of the first are all repeated, which soon shows an oracle that keeps state.
const FIRST_WORDS: u64 = 32;
/// After them, one word in so many is repeated.
const SHARE: u64 = 64;
/// So many answers are held back to be repeated much later, which catches an oracle that drifts.
const HELD_BACK: usize = 256;

pub struct Audit<A> {
    alphabet: Alphabet,
    first_words: u64,
    asked: u64,
    /// The words to be repeated with the next batch, and their answers.
    due: Vec<(Word, A)>,
    held_back: Vec<(Word, A)>,
    random: Random,
    /// Kept for its allocation.
    batch: Words,
}

impl<A: Answer> Audit<A> {
    pub fn new(alphabet: &Alphabet, words_are_dear: bool) -> Self {
        Self {
            alphabet: alphabet.clone(),
            first_words: if words_are_dear { 0 } else { FIRST_WORDS },
            asked: 0,
            due: Vec::new(),
            held_back: Vec::new(),
            random: Random::new(0),
            batch: Words::default(),
        }
    }

    /// Asks about `words`. Up to `most_repeats` earlier words ride along, so that they cost no round trip.
    pub fn ask(
        &mut self,
        oracle: &mut impl Oracle<Answer = A>,
        words: &Words,
        most_repeats: usize,
        mut answer: impl FnMut(usize, A),
    ) -> Result<()> {
        let mut due = std::mem::take(&mut self.due);
        due.truncate(most_repeats);
        let batch = if due.is_empty() {
            words
        } else {
            self.batch.clone_from(words);
            for (word, _) in &due {
                self.batch.push(word);
            }
            &self.batch
        };

        let mut chosen = Vec::new();
        let mut contradicted = None;
        let asked = oracle.ask(batch, Asking::First, |index, given| match index.checked_sub(words.len()) {
            Some(repeat) if !due[repeat].1.agrees_with(&given) => contradicted = Some((repeat, given)),
            Some(_) => {}
            None => {
                let number = self.asked + index as u64 + 1;
                if number <= self.first_words || number.is_multiple_of(SHARE) {
                    chosen.push((index, given.clone()));
                }
                answer(index, given);
            }
        });
        // A contradiction outranks the end of a budget, after which a run may still end with status 0.
        if let Some((repeat, later)) = contradicted {
            let (word, earlier) = &due[repeat];
            return Err(contradiction(&self.alphabet, word, earlier.text(), later.text()));
        }
        asked?;

        // Workers answer in any order, and the words that are asked must not depend on it.
        chosen.sort_unstable_by_key(|&(index, _)| index);
        for (index, given) in chosen {
            self.schedule((words.get(index).to_vec(), given));
        }
        self.asked += words.len() as u64;
        Ok(())
    }

    /// Half of the time, a word that was held back is repeated in place of the new one.
    fn schedule(&mut self, mut sample: (Word, A)) {
        if self.held_back.len() < HELD_BACK {
            self.held_back.push(sample.clone());
        } else if self.random.below(2) == 0 {
            std::mem::swap(&mut sample, &mut self.held_back[self.random.below(HELD_BACK)]);
        }
        self.due.push(sample);
    }
}
