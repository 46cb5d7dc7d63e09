//! All words in order of length, or all well-formed lassos. They find the short word that chance
//! never spells.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

#[derive(Default)]
pub struct ShortWords {
    /// The next word's letters, as indices, without the `$` of a lasso.
    digits: Vec<usize>,
    /// For a lasso, the length of its stem.
    stem: usize,
}

impl ShortWords {
    /// Counts up by one, and goes on to the next length after the last word of this one.
    fn advance(&mut self, letters: usize) {
        for digit in self.digits.iter_mut().rev() {
            *digit = (*digit + 1) % letters;
            if *digit > 0 {
                return;
            }
        }
        self.digits.push(0);
    }

    /// The length of the next word. A lasso has its `$`, and a letter at least.
    fn length(&self, context: &TestContext) -> usize {
        if context.uniform.dollar.is_some() { self.digits.len().max(1) + 1 } else { self.digits.len() }
    }
}

impl TestSource for ShortWords {
    fn next_word(&mut self, context: &TestContext, _: &mut Random, word: &mut Word) -> bool {
        if self.length(context) > context.max_pumped_length.max(context.max_length()) {
            return false;
        }
        if context.uniform.dollar.is_some() && self.digits.is_empty() {
            self.digits.push(0);
        }
        word.extend(self.digits.iter().map(|&digit| context.letters()[digit]));
        if let Some(dollar) = context.uniform.dollar {
            word.insert(self.stem, dollar);
            self.stem = (self.stem + 1) % self.digits.len();
        }
        if self.stem == 0 {
            self.advance(context.letters().len());
        }
        true
    }

    fn restart(&mut self, _: &mut Random) {
        *self = Self::default();
    }

    fn all_words_up_to(&self, context: &TestContext) -> Option<usize> {
        self.length(context).checked_sub(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::{draw, draw_lassos};

    #[test]
    fn words_and_lassos_come_in_order_of_length() {
        assert_eq!(draw(ShortWords::default(), 7), ["", "a", "b", "c", "d", "aa", "ab"]);
        assert_eq!(draw_lassos(ShortWords::default(), 6), ["$a", "$b", "$c", "$aa", "a$a", "$ab"]);
    }
}
