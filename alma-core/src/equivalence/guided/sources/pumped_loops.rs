//! Accepted words that go round a loop of the hypothesis many times. They find a bound on a length or
//! a count.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::path::Path;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

pub struct PumpedLoops;

impl TestSource for PumpedLoops {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        let Some(graph) = &context.reachable else { return false };
        let length = context.pumped_length(random);
        let mut path = Path::to_random_state(graph, random, word);
        // Each state on the way, with the length that the word had there.
        let mut visits = vec![(path.state, path.word.len())];
        while visits.len() <= context.max_length() && path.step_alive(random) {
            if let Some(&(_, start)) = visits.iter().find(|(state, _)| *state == path.state) {
                let cycle = start..path.word.len();
                let room = length.saturating_sub(path.word.len() + path.distance_to_acceptance());
                for _ in 0..room / cycle.len() {
                    path.word.extend_from_within(cycle.clone());
                }
                break;
            }
            visits.push((path.state, path.word.len()));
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
    fn pumped_words_stay_accepted_and_reach_the_longest_length() {
        let words = draw(PumpedLoops, 500);
        assert!(words.iter().all(|word| is_accepted(word)));
        assert_eq!(words.iter().map(String::len).max(), Some(1100));
    }
}
