//! The words of an observation table, spelled out. They need no search of the hypothesis, so tests
//! that are made of them are cheap at any dimension.

use crate::Random;
use crate::learn::{Hypothesis, PrefixId};
use crate::words::{Letter, Word, Words};

/// One draw in three is among so many of the newest states, since that is where the unknown begins.
const NEWEST_STATES: usize = 16;

/// All that the sources know of the learner.
#[derive(Debug)]
pub(crate) struct TableWords {
    /// One letter of each class.
    pub letters: Vec<Letter>,
    /// For each state of the model, oldest first, a word that reaches its unit vector.
    pub access_words: Words,
    /// Suffixes that tell the states apart, oldest first. There must be one if there is a state.
    pub suffixes: Words,
    /// Words that the learner has seen accepted. There need be none.
    pub accepted: Words,
}

impl TableWords {
    pub fn of(hypothesis: &Hypothesis) -> Self {
        let table = hypothesis.table();
        let rows = (0..table.hankel().prefix_count()).map(PrefixId::new);
        Self {
            letters: hypothesis.classes().representatives().to_vec(),
            access_words: table.basis().iter().map(|&row| table.hankel().prefix(row)).collect(),
            suffixes: table.columns().iter().map(|&column| table.hankel().suffix(column)).collect(),
            accepted: rows.filter_map(|row| Some(table.hankel().word(row, table.completion(row)?))).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.access_words.is_empty()
    }

    /// Appends the access word of a random state, and returns that state.
    pub fn append_access_word(&self, random: &mut Random, word: &mut Word) -> usize {
        let state = favouring_the_newest(self.access_words.len(), random);
        word.extend_from_slice(self.access_words.get(state));
        state
    }

    pub fn append_suffix(&self, random: &mut Random, word: &mut Word) {
        word.extend_from_slice(self.suffixes.get(favouring_the_newest(self.suffixes.len(), random)));
    }

    /// The most letters that a cell of the table can have.
    pub fn longest_cell(&self) -> usize {
        let longest = |words: &Words| words.iter().map(<[_]>::len).max().unwrap_or(0);
        longest(&self.access_words) + longest(&self.suffixes)
    }
}

fn favouring_the_newest(count: usize, random: &mut Random) -> usize {
    let among = if random.one_in(3) { count.min(NEWEST_STATES) } else { count };
    count - 1 - random.below(among)
}
