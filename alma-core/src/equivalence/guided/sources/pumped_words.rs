//! Known words in which a short stretch, or a new letter, is repeated many times. They find a bound on
//! a length or a count, also where the hypothesis has no loop.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

/// Longer stretches that repeat are mostly loops of the hypothesis, which another source pumps.
const LONGEST_STRETCH: usize = 3;

pub struct PumpedWords;

impl TestSource for PumpedWords {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        context.append_known_word(random, word);
        let start = random.up_to(word.len());
        let stretch = match &word[start..word.len().min(start + random.up_to(LONGEST_STRETCH))] {
            [] => vec![*random.pick(context.letters())],
            stretch => stretch.to_vec(),
        };
        let repeats = context.pumped_length(random).saturating_sub(word.len()) / stretch.len();
        word.splice(start..start, stretch.repeat(repeats));
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw;

    #[test]
    fn stretches_and_new_letters_are_pumped_past_1024() {
        let words = draw(PumpedWords, 2000);
        assert!(words.iter().all(|word| word.len() <= 1100));
        for stretch in ["ac", "d"] {
            assert!(words.iter().any(|word| word.contains(&stretch.repeat(1025 / stretch.len()))));
        }
    }
}
