//! Random words that the hypothesis accepts. They find where it accepts too much.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::path::Path;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

pub struct AcceptedWalks;

impl TestSource for AcceptedWalks {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        let Some(graph) = &context.reachable else { return false };
        let start = if random.one_in(2) { 0 } else { *random.pick(graph.explored()) };
        let mut path = Path::to(start, graph, word);
        for _ in 0..random.up_to(context.max_length()) {
            path.step_alive(random);
        }
        path.end_accepted();
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::{draw, is_accepted};

    #[test]
    fn every_walk_is_accepted() {
        let words = draw(AcceptedWalks, 200);
        assert!(words.iter().all(|word| is_accepted(word)) && words.iter().any(|word| word.len() > 4));
    }
}
