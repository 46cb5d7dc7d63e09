//! Keeping malformed lassos from the oracle.

use alma_core::Result;
use alma_core::gf2::BitMatrix;
use alma_core::oracle::{Block, Membership};
use alma_core::words::{Letter, Words, split_lasso};

pub struct LassoFilter {
    pub inner: Box<dyn Membership>,
    pub dollar: Letter,
    /// A block cannot be filtered, so it goes only to an oracle that knows about lassos itself.
    pub passes_blocks: bool,
}

impl LassoFilter {
    /// Rejects the malformed words, and returns the others with their indices.
    fn sift(&self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> (Words, Vec<usize>) {
        let (mut well_formed, mut places) = (Words::default(), Vec::new());
        for (index, word) in words.iter().enumerate() {
            if split_lasso(word, self.dollar).is_some() {
                well_formed.push(word);
                places.push(index);
            } else {
                answer(index, false);
            }
        }
        (well_formed, places)
    }
}

impl Membership for LassoFilter {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        let (well_formed, places) = self.sift(words, answer);
        self.inner.members(&well_formed, &mut |index, accepted| answer(places[index], accepted))
    }

    fn members_again(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        let (well_formed, places) = self.sift(words, answer);
        self.inner.members_again(&well_formed, &mut |index, accepted| answer(places[index], accepted))
    }

    fn block(&mut self, block: &Block) -> Result<Option<BitMatrix>> {
        if self.passes_blocks { self.inner.block(block) } else { Ok(None) }
    }
}
