//! Walks that stay among the live states, and then identify the state reached. They get deep into a
//! protocol, where a random letter would mostly end the session.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::path::Path;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

/// The usual most steps beyond the first. Each state has its own walks, so they need not go far.
const USUAL_MORE: usize = 5;
/// One step in so many draws a letter rather than a successor. That tries the letters that the
/// hypothesis takes to do nothing, of which there are many.
const ANY_LETTER_ODDS: usize = 4;

pub struct LiveWalks;

impl TestSource for LiveWalks {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        let Some(graph) = &context.reachable else { return false };
        let mut path = Path::to_random_state(graph, random, word);
        for _ in 0..=context.middle_length(USUAL_MORE, random) {
            if random.one_in(ANY_LETTER_ODDS) || !path.step_alive(random) {
                let letter = random.below(graph.letters.len());
                if !path.would_die(letter) {
                    path.step(letter);
                }
            }
        }
        path.end_identifying(random);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw;

    #[test]
    fn a_walk_goes_round_loops_and_avoids_the_sink() {
        let words = draw(LiveWalks, 500);
        assert!(
            words.iter().any(|word| word.starts_with("abbb")) && words.iter().all(|word| !word.contains('d'))
        );
    }
}
