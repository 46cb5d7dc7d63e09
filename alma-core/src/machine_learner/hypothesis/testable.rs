//! What tests need of a hypothesis.

use crate::machine::LinearMachine;
use crate::oracle::ObservationTree;
use crate::words::{Letter, Word};
use crate::{Limits, Random, Result};

/// A hypothesis, whether its states are listed or are vectors.
pub(crate) trait Testable {
    type State: Clone + PartialEq;

    fn letters(&self) -> usize;

    /// The words of the learner's basis, oldest first. The first is the empty word.
    fn access_words(&self) -> &[Word];

    fn initial(&self) -> Self::State;

    /// Reads a letter. Returns a number that is the same for equal outputs.
    fn step(&self, state: &mut Self::State, letter: Letter) -> u64;

    /// The [`class_weights`] of a state's letters.
    fn letter_weights(&self, state: &Self::State) -> Vec<f32>;

    /// Whether a state is known to be a sink: one that no letter leaves.
    fn is_sink(&self, state: &Self::State) -> bool;

    /// Appends a suffix that tells a state from others. With `from_most_similar`, those are the states that are
    /// hardest to tell from it.
    fn append_separator(
        &self,
        state: &Self::State,
        from_most_similar: bool,
        random: &mut Random,
        word: &mut Word,
    );

    /// The length of the shortest prefix of a word whose observed output is not the hypothesis's.
    fn first_disagreement(&self, tree: &ObservationTree, word: &[Letter]) -> Option<usize>;

    /// The hypothesis as a minimal linear machine.
    fn to_model(&self, limits: &Limits) -> Result<LinearMachine>;

    fn state_after(&self, word: &[Letter]) -> Self::State {
        let mut state = self.initial();
        for &letter in word {
            self.step(&mut state, letter);
        }
        state
    }
}

/// A weight for each letter, given what each does in some state. Letters that do the same form a class, and each
/// class weighs 1 in all. So the one letter that takes a protocol on is drawn as often as the forty that fail.
pub(crate) fn class_weights<Effect: Ord + Copy>(effects: &[Effect]) -> Vec<f32> {
    let mut letters: Vec<usize> = (0..effects.len()).collect();
    letters.sort_unstable_by_key(|&letter| effects[letter]);
    let mut weights = vec![0.0; effects.len()];
    for class in letters.chunk_by(|&a, &b| effects[a] == effects[b]) {
        for &letter in class {
            weights[letter] = 1.0 / class.len() as f32;
        }
    }
    weights
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_class_weighs_one() {
        assert_eq!(super::class_weights(&['x', 'y', 'x', 'x', 'x']), [0.25, 1.0, 0.25, 0.25, 0.25]);
    }
}
