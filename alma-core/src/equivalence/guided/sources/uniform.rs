//! Uniform words. They assume nothing, and so find what the hypothesis gives no hint of.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

pub struct Uniform;

impl TestSource for Uniform {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        context.uniform.draw(random, word);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw;

    #[test]
    fn every_length_up_to_the_longest_occurs() {
        let lengths: std::collections::BTreeSet<_> = draw(Uniform, 500).iter().map(String::len).collect();
        assert!(lengths.into_iter().eq(0..=25));
    }
}
