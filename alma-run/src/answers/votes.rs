//! Asking each word until one answer has a majority, for an oracle that sometimes errs.

use alma_core::Result;
use alma_core::words::{Alphabet, Words};

use super::answer::{Answer, Asking, Oracle};
use super::contradiction::contradiction;
use crate::config::Votes;

/// A trace can be wrong in many ways, so its ballot may need more rounds than there are votes. It is given
/// up after so many rounds for each vote.
const ROUNDS_PER_VOTE: u32 = 4;

/// Answers each word with the first answer that the oracle gives more than `votes / 2` times.
pub fn ballot<O: Oracle>(
    oracle: &mut O,
    alphabet: &Alphabet,
    votes: Votes,
    words: &Words,
    asking: Asking,
    mut answer: impl FnMut(usize, O::Answer),
) -> Result<()> {
    let majority = votes.0 / 2 + 1;
    let mut tallies: Vec<Vec<(O::Answer, u32)>> = vec![Vec::new(); words.len()];
    let mut undecided: Vec<usize> = (0..words.len()).collect();
    // In rounds, so that a passing fault of the oracle meets different words, and not one word's votes.
    for round in 0..ROUNDS_PER_VOTE * votes.0 {
        let batch = undecided.iter().map(|&index| words.get(index)).collect();
        oracle.ask(&batch, if round == 0 { asking } else { Asking::Again }, |place, given| {
            let index = undecided[place];
            if add_vote(&mut tallies[index], &given) == majority {
                answer(index, given);
            }
        })?;
        undecided.retain(|&index| tallies[index].iter().all(|&(_, count)| count < majority));
        if undecided.is_empty() {
            return Ok(());
        }
    }
    let tally = &tallies[undecided[0]];
    Err(contradiction(alphabet, words.get(undecided[0]), tally[0].0.text(), tally[1].0.text()))
}

/// Returns how many votes the answer now has.
fn add_vote<A: Answer>(tally: &mut Vec<(A, u32)>, given: &A) -> u32 {
    if let Some((_, count)) = tally.iter_mut().find(|(known, _)| known.agrees_with(given)) {
        *count += 1;
        return *count;
    }
    tally.push((given.clone(), 1));
    1
}

#[cfg(test)]
mod tests {
    use alma_core::words::Letter;

    use super::*;
    use crate::answers::answer::Trace;

    /// Gives one character of a text for each word.
    struct Script<'a>(std::str::Chars<'a>);

    impl Oracle for Script<'_> {
        type Answer = Trace;

        fn ask(&mut self, words: &Words, _: Asking, mut answer: impl FnMut(usize, Trace)) -> Result<()> {
            for index in 0..words.len() {
                answer(index, self.0.next().unwrap().into());
            }
            Ok(())
        }
    }

    #[test]
    fn a_word_is_asked_only_until_its_majority_stands() {
        let alphabet = Alphabet::new(["a"]).unwrap();
        let words = [[Letter(0)]].iter().collect();
        let cases =
            [("111", "1"), ("0100", "0"), ("01011", "1"), ("xyzyxzz", "z"), ("abcdefghijklmnopqrst", "")];
        for (script, expected) in cases {
            let mut oracle = Script(script.chars());
            let mut winner = String::new();
            let ended =
                ballot(&mut oracle, &alphabet, Votes(5), &words, Asking::First, |_, given| winner = given);
            assert_eq!((winner.as_str(), oracle.0.next()), (expected, None));
            assert_eq!(ended.is_err_and(|error| error.is_contradiction()), expected.is_empty());
        }
    }
}
