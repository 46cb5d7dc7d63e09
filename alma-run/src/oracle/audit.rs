//! Asking a few words again, to catch an oracle that answers one word in two ways.

use alma_core::gf2::BitMatrix;
use alma_core::oracle::{Block, Membership};
use alma_core::words::{Word, Words};
use alma_core::{Error, Random, Result};

/// So many of the first words are all asked again, and after them one in `SHARE`.
const FIRST: u64 = 32;
const SHARE: u64 = 64;
/// The answers that are kept to be asked for again later, which catches an oracle that drifts.
const REMEMBERED: usize = 256;

pub struct Audit<M> {
    inner: M,
    asked: u64,
    /// Sampled from the latest batch, to be asked again with the next.
    due: Vec<(Word, bool)>,
    remembered: Vec<(Word, bool)>,
    random: Random,
    batch: Words,
}

impl<M> Audit<M> {
    pub fn new(inner: M) -> Self {
        Self {
            inner,
            asked: 0,
            due: Vec::new(),
            remembered: Vec::new(),
            random: Random::new(0),
            batch: Words::default(),
        }
    }
}

impl<M: Membership> Membership for Audit<M> {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        if words.is_empty() {
            return Ok(());
        }
        // The repeats ride along with the batch, so that they cost no round trip.
        let due = std::mem::take(&mut self.due);
        self.batch.clone_from(words);
        due.iter().for_each(|(word, _)| self.batch.push(word));
        let (mut sampled, mut contradicted) = (Vec::new(), None);
        self.inner.members(&self.batch, &mut |index, accepted| match index.checked_sub(words.len()) {
            Some(repeat) if due[repeat].1 != accepted => contradicted = Some(repeat),
            Some(_) => {}
            None => {
                let number = self.asked + index as u64;
                if number < FIRST || number.is_multiple_of(SHARE) {
                    sampled.push((index, accepted));
                }
                answer(index, accepted);
            }
        })?;
        if let Some(repeat) = contradicted {
            return Err(Error::contradiction(due[repeat].0.clone()));
        }
        // Workers answer in any order, and the queries should not depend on it.
        sampled.sort_unstable();
        for (index, accepted) in sampled {
            let mut sample = (words.get(index).to_vec(), accepted);
            if self.remembered.len() < REMEMBERED {
                self.remembered.push(sample.clone());
            } else if self.random.below(2) == 0 {
                std::mem::swap(&mut sample, &mut self.remembered[self.random.below(REMEMBERED)]);
            }
            self.due.push(sample);
        }
        self.asked += words.len() as u64;
        Ok(())
    }

    /// The final check compares the answers of blocks with those of words.
    fn block(&mut self, block: &Block) -> Result<Option<BitMatrix>> {
        self.inner.block(block)
    }
}
