//! A known word, or its start, followed by the end of another.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

pub struct Splices;

impl TestSource for Splices {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        context.append_known_word(random, word);
        if random.one_in(2) {
            word.truncate(random.up_to(word.len()));
        }
        let other = context.known.draw(&context.table.accepted, random);
        word.extend_from_slice(&other[random.up_to(other.len())..]);
        !context.table.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw;

    #[test]
    fn only_parts_of_known_words_are_joined() {
        let words = draw(Splices, 1000);
        assert!(words.iter().any(|word| word == "acbc") && words.iter().all(|word| !word.contains('d')));
    }
}
