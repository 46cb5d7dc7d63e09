//! The Wp method of Fujiwara et al., "Test Selection Based on Finite State Models" (1991): every state,
//! then every middle of some length, then a suffix that identifies the state reached.
//!
//! Each pass takes one such suffix for each case, and the next pass draws others.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::path::Path;
use crate::equivalence::guided::source::TestSource;
use crate::words::Word;

/// Steps of a large prime visit every case once, in an order that spreads a short budget evenly.
const STRIDE: u128 = (1 << 61) - 1;

pub struct Wp {
    middle_length: u32,
    steps: u64,
}

impl Wp {
    pub fn with_middle(middle_length: u32) -> Self {
        Self { middle_length, steps: 0 }
    }
}

impl TestSource for Wp {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        let Some(graph) = &context.reachable else { return false };
        let states = graph.explored();
        let letters = graph.letters.len();
        let cases = states.len() as u128 * (letters as u128).pow(self.middle_length);
        self.steps += 1;
        let mut case = u128::from(self.steps) * STRIDE % cases;
        let mut next_digit = |base: usize| {
            let digit = (case % base as u128) as usize;
            case /= base as u128;
            digit
        };
        let mut path = Path::to(states[next_digit(states.len())], graph, word);
        for _ in 0..self.middle_length {
            path.step(next_digit(letters));
        }
        path.end_identifying(random);
        true
    }

    /// Each hypothesis starts elsewhere, so that short budgets do not all see the same cases.
    fn restart(&mut self, random: &mut Random) {
        self.steps = random.bits() >> 32;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw;

    #[test]
    fn one_pass_has_every_state_with_every_middle() {
        let words = draw(Wp::with_middle(2), 3 * 4 * 4);
        for start in ["", "a", "ac"] {
            for middle in "abcd".chars().flat_map(|first| "abcd".chars().map(move |second| [first, second])) {
                let start = format!("{start}{}", String::from_iter(middle));
                assert!(words.iter().any(|word| word.starts_with(&start)), "{start}");
            }
        }
    }
}
