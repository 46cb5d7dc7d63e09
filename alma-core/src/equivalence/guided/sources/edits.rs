//! Known words with a few edits, as a fuzzer makes them. They find the exceptions of a format.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::mutate;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

pub struct Edits;

impl TestSource for Edits {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        context.append_known_word(random, word);
        mutate::edit(word, &context.uniform, random);
        context.knows_a_word()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw;

    #[test]
    fn a_letter_is_replaced_dropped_or_inserted() {
        let words = draw(Edits, 2000);
        for edited in ["adc", "bc", "abcd", "abcabc"] {
            assert!(words.iter().any(|word| word == edited), "{edited}");
        }
    }
}
