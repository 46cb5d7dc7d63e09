//! The random Wp method: a state, a random middle, and a suffix that identifies the state reached.
//!
//! Half of the middles use only a few letters, which is what makes a counter count.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::path::Path;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

/// Shorter middles are all tried in turn by the Wp method.
const SHORTEST_MIDDLE: usize = 2;
/// The usual most letters beyond those. Few longer middles stay within a structured language.
const USUAL_MORE: usize = 5;
/// Enough for a loop that raises a counter, and few enough that its letters often come in order.
const FEW_LETTERS: usize = 3;

pub struct RandomWp;

impl TestSource for RandomWp {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        let Some(graph) = &context.reachable else { return false };
        let letters = graph.letters.len();
        let few: [_; FEW_LETTERS] = std::array::from_fn(|_| random.below(letters));
        let uses_few = random.one_in(2);
        let mut path = Path::to_random_state(graph, random, word);
        for _ in 0..SHORTEST_MIDDLE + context.middle_length(USUAL_MORE, random) {
            path.step(if uses_few { *random.pick(&few) } else { random.below(letters) });
        }
        path.end_identifying(random);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw;

    /// Among all four letters, a run of 12 would take millions of draws.
    #[test]
    fn some_middles_repeat_a_letter_many_times() {
        assert!(draw(RandomWp, 2000).iter().any(|word| word.contains(&"d".repeat(12))));
    }
}
