//! Words that are known to matter, which the tests remember from one query to the next.

use crate::Random;
use crate::words::{Letter, Word, Words};

/// How many accepted tests are remembered. A new one replaces a random one, so they stay recent.
const ACCEPTED_TESTS: usize = 1024;

#[derive(Debug, Default)]
pub(super) struct KnownWords {
    /// The user's examples and hints, and past counterexamples.
    notable: Words,
    accepted_tests: Vec<Word>,
}

impl KnownWords {
    pub fn has_notable_words(&self) -> bool {
        !self.notable.is_empty()
    }

    pub fn add_notable(&mut self, word: &[Letter]) {
        self.notable.push(word);
    }

    pub fn add_accepted_test(&mut self, word: &[Letter], random: &mut Random) {
        if self.accepted_tests.len() < ACCEPTED_TESTS {
            self.accepted_tests.push(word.to_vec());
        } else {
            word.clone_into(&mut self.accepted_tests[random.below(ACCEPTED_TESTS)]);
        }
    }

    /// Half of the time one of the table's `accepted_cells`, which pass through every transition, and
    /// else an accepted test or a notable word. It is ε if there is none of the kind drawn.
    pub fn draw<'a>(&'a self, accepted_cells: &'a Words, random: &mut Random) -> &'a [Letter] {
        match random.below(4) {
            0 | 1 if !accepted_cells.is_empty() => accepted_cells.get(random.below(accepted_cells.len())),
            2 if !self.accepted_tests.is_empty() => random.pick::<Word>(&self.accepted_tests),
            _ if self.has_notable_words() => self.notable.get(random.below(self.notable.len())),
            _ => &[],
        }
    }
}
