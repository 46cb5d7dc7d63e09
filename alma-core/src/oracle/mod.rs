//! What the learner asks about words: membership oracles, and systems that answer with outputs.

mod automata;
mod fingerprint;
mod observation_tree;
mod observer;
mod system;

pub use automata::{M2maOracle, NbaOracle, SubaOracle};
pub use fingerprint::Fingerprint;
pub use observation_tree::{NodeId, ObservationTree, OutputId};
pub use observer::Observer;
pub use system::{Steps, System};

use crate::Result;
use crate::gf2::{BitMatrix, BitVector};
pub use crate::words::Block;
use crate::words::{Letter, Words};

/// Knows which words are in a language. Any `FnMut(&[Letter]) -> bool` is one.
pub trait Membership {
    /// Calls `answer` with each word's index and whether it is in the language: once for each word,
    /// in any order, and as soon as that is known, so that a cache loses nothing to a later failure.
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()>;

    /// Like [`members`](Self::members), but past every cache. A cache drops each word that is now
    /// answered otherwise, since it cannot know which of the two answers was the slip. It may answer
    /// a word that has been asked again before.
    fn members_again(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        self.members(words, answer)
    }

    /// Answers a block, a row for each prefix. With `None`, its words go to `members` instead.
    fn block(&mut self, _block: &Block) -> Result<Option<BitMatrix>> {
        Ok(None)
    }

    /// How many more words should be asked at most, if a budget bounds them. Tests end there, as passed.
    fn words_left(&self) -> Option<u64> {
        None
    }

    /// The answers of [`members`](Self::members), in order.
    fn answers(&mut self, words: &Words) -> Result<BitVector> {
        let mut answers = BitVector::zeros(words.len());
        self.members(words, &mut |index, accepted| answers.set(index, accepted))?;
        Ok(answers)
    }
}

impl<F: FnMut(&[Letter]) -> bool> Membership for F {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        words.iter().enumerate().for_each(|(index, word)| answer(index, self(word)));
        Ok(())
    }
}

/// An oracle past its caches.
pub(crate) struct Again<'a>(pub &'a mut dyn Membership);

impl Membership for Again<'_> {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        self.0.members_again(words, answer)
    }

    fn block(&mut self, block: &Block) -> Result<Option<BitMatrix>> {
        self.0.block(block)
    }
}
