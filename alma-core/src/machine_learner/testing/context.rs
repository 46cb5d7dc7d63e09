//! What the sources of tests look at, and the pieces that they build words from.

use super::coverage::Coverage;
use crate::Random;
use crate::equivalence::TestSettings;
use crate::machine_learner::hypothesis::Testable;
use crate::words::{Letter, Word};

/// A walk takes a letter into a sink with this part of the usual weight.
const CHANCE_INTO_A_SINK: f64 = 0.2;
/// It ends after so many letters in a sink. They cost no reset, and a seeming sink is often none.
const LETTERS_IN_A_SINK: usize = 3;
/// With a dictionary, one step of a walk in so many is one of its pieces.
const PIECE_ODDS: usize = 6;
/// With examples, one landmark in so many is one of them.
const EXAMPLE_ODDS: usize = 4;

pub(super) struct Context<'a, H> {
    pub hypothesis: &'a H,
    pub settings: &'a TestSettings,
    /// Only a hypothesis whose states are listed has one.
    pub coverage: Option<&'a Coverage<'a>>,
    pub random: &'a mut Random,
}

impl<H: Testable> Context<'_, H> {
    pub fn any_access_word(&mut self) -> Word {
        self.random.pick(self.hypothesis.access_words()).clone()
    }

    /// A *landmark* is a word that shows what is special about a state: its access word, and then what tells it
    /// from the most similar states. Most are those of new states, since the next ones are mostly near them.
    pub fn landmark(&mut self) -> Word {
        let examples = &self.settings.examples;
        if !examples.is_empty() && self.random.one_in(EXAMPLE_ODDS) {
            return examples.get(self.random.below(examples.len())).to_vec();
        }
        let access_words = self.hypothesis.access_words();
        // With the cube, half of the draws fall among the newest eighth.
        let fraction = self.random.fraction();
        let age = fraction * fraction * fraction * access_words.len() as f64;
        let mut word = access_words[access_words.len() - 1 - age as usize].clone();
        self.append_separator(&mut word, true);
        word
    }

    pub fn append_separator(&mut self, word: &mut Word, from_most_similar: bool) {
        let state = self.hypothesis.state_after(word);
        self.hypothesis.append_separator(&state, from_most_similar, self.random, word);
    }

    /// Reads a letter of a random class.
    pub fn step_by_class(&mut self, state: &mut H::State) -> Letter {
        let letter = Letter(self.random.weighted(&self.hypothesis.letter_weights(state)) as u32);
        self.hypothesis.step(state, letter);
        letter
    }

    /// Like [`step_by_class`](Self::step_by_class), but seldom into a sink.
    pub fn live_step(&mut self, state: &mut H::State) -> Letter {
        loop {
            let mut next = state.clone();
            let letter = self.step_by_class(&mut next);
            if next == *state || !self.hypothesis.is_sink(&next) || self.random.chance(CHANCE_INTO_A_SINK) {
                *state = next;
                return letter;
            }
        }
    }

    /// Appends a *live walk* of about `mean_length` letters, and then a suffix that checks where it ended.
    pub fn append_walk(&mut self, word: &mut Word, mean_length: usize) {
        let dictionary = &self.settings.dictionary;
        let mut state = self.hypothesis.state_after(word);
        let mut in_a_sink = 0;
        for _ in 0..self.settings.max_length {
            if !dictionary.is_empty() && self.random.one_in(PIECE_ODDS) {
                word.extend_from_slice(dictionary.get(self.random.below(dictionary.len())));
                state = self.hypothesis.state_after(word);
            } else {
                word.push(self.live_step(&mut state));
            }
            in_a_sink += usize::from(self.hypothesis.is_sink(&state));
            if in_a_sink > LETTERS_IN_A_SINK || self.random.one_in(mean_length.max(1)) {
                break;
            }
        }
        self.hypothesis.append_separator(&state, false, self.random, word);
    }
}
