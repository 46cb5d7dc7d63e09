//! Other spellings of a known infinite word, which a right model treats alike.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::mutate;
use crate::equivalence::guided::source::TestSource;
use crate::words::{Word, split_lasso};

pub struct RespelledLassos;

impl TestSource for RespelledLassos {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        context.append_known_word(random, word);
        let lasso = context.uniform.dollar.and_then(|dollar| split_lasso(word, dollar));
        let lengths = lasso.map(|(stem, cycle)| (stem.len(), cycle.len()));
        if let Some((stem, period)) = lengths {
            // Part of the loop is unrolled into the stem, and the loop may be written twice.
            let unrolled = random.up_to(2 * period);
            for offset in 0..unrolled {
                word.push(word[stem + 1 + offset]);
            }
            word[stem..=stem + unrolled].rotate_left(1);
            if random.one_in(2) {
                word.extend_from_within(stem + unrolled + 1..);
            }
        }
        if lengths.is_none() || random.one_in(2) {
            mutate::edit(word, &context.uniform, random);
        }
        context.knows_a_word()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw_lassos;

    #[test]
    fn the_loop_is_unrolled_and_doubled() {
        let words = draw_lassos(RespelledLassos, 500);
        for spelling in ["ab$cb", "abc$bc", "a$bcbc", "abcb$cbcb"] {
            assert!(words.iter().any(|word| word == spelling), "{spelling}");
        }
    }
}
