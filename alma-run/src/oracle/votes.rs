//! Asking each word until one answer has a majority, for an oracle that sometimes errs.

use alma_core::Result;
use alma_core::oracle::Membership;
use alma_core::words::Words;

use crate::config::Votes;

/// It answers no blocks, so that every word is voted on.
pub struct Ballot<M> {
    pub inner: M,
    pub votes: Votes,
}

impl<M: Membership> Membership for Ballot<M> {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        let majority = self.votes.0 / 2 + 1;
        let mut tallies = vec![[0; 2]; words.len()];
        let mut open: Vec<_> = (0..words.len()).collect();
        // In rounds, so that a passing fault of the oracle meets different words, not one word's votes.
        while !open.is_empty() {
            let round = open.iter().map(|&index| words.get(index)).collect();
            self.inner.members(&round, &mut |place, accepted| {
                let tally = &mut tallies[open[place]][usize::from(accepted)];
                *tally += 1;
                if *tally == majority {
                    answer(open[place], accepted);
                }
            })?;
            open.retain(|&index| !tallies[index].contains(&majority));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use alma_core::words::Letter;

    use super::*;

    #[test]
    fn a_word_is_asked_only_until_its_majority_stands() {
        for (script, verdict) in [("111", true), ("0100", false), ("01011", true)] {
            let mut left = script.chars();
            let inner = |_: &[Letter]| left.next().unwrap() == '1';
            let answers = Ballot { inner, votes: Votes(5) }.answers(&[[Letter(0)]].iter().collect());
            assert_eq!((answers.unwrap().get(0), left.next()), (verdict, None));
        }
    }
}
