//! The random W method: an access word, a random middle, and a suffix of the table.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

/// The usual most letters of a middle. Few longer ones stay within a structured language.
const USUAL_MIDDLE: usize = 4;

pub struct RandomW;

impl TestSource for RandomW {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        if context.table.is_empty() {
            return false;
        }
        context.table.append_access_word(random, word);
        context.uniform.append_letters(context.middle_length(USUAL_MIDDLE, random), random, word);
        context.table.append_suffix(random, word);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw;

    #[test]
    fn each_access_word_meets_each_suffix() {
        let words = draw(RandomW, 3000);
        for start in ["", "a", "ac"] {
            for end in ["ac", "c", ""] {
                assert!(words.contains(&format!("{start}d{end}")));
            }
        }
    }
}
