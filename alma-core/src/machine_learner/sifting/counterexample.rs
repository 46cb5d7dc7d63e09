//! From a counterexample to a new state, by Rivest and Schapire's search.
//!
//! Replace the first i letters of a counterexample by the access word of the state that they lead to in the
//! hypothesis. For i = 0 the hypothesis is wrong about the result, and for the whole word it is right. So for
//! some i it is wrong, and for i + 1 right. Then the rest of the word is a witness that a frontier word is
//! apart from its guess.

use crate::Result;
use crate::machine_learner::hypothesis::{StateGraph, StateId};
use crate::oracle::Observer;
use crate::words::{Letter, Word, Words};

/// How far from its end a counterexample is cut first. The distance then doubles, up to a binary search. That
/// finds a short witness if there is one, and short witnesses save steps from then on.
const FIRST_STRIDE: usize = 2;

/// Observes words until some frontier word is apart from its target in the hypothesis. The counterexample must be
/// a word of the tree, and the hypothesis be wrong on its last output only. Returns the number of words.
pub(super) fn refute_a_guess(
    hypothesis: &StateGraph,
    observer: &mut dyn Observer,
    counterexample: Word,
) -> Result<u64> {
    let mut word = counterexample;
    // The hypothesis is wrong with the first `wrong` letters replaced, and right with the first `right`.
    let mut wrong = letters_within_basis(hypothesis, &word);
    let mut right = word.len();
    let mut stride = FIRST_STRIDE;
    let mut asked = 0;
    while wrong + 1 < right {
        let position = right.saturating_sub(stride).max((wrong + right).div_ceil(2));
        let access_word = hypothesis.access_word(hypothesis.state_after(&word[..position]));
        let probe: Word = [access_word, &word[position..]].concat();
        asked += u64::from(!observer.tree().has_output_for(&probe));
        observer.observe(&Words::from_iter([&probe]))?;
        match hypothesis.first_disagreement(observer.tree(), &probe) {
            Some(length) => {
                // The probe is a counterexample too, and may end sooner, or stay in the basis for longer.
                right = if length < probe.len() { length } else { access_word.len() + right - position };
                word = probe[..length].to_vec();
                wrong = letters_within_basis(hypothesis, &word);
            }
            None => {
                right = position;
                stride *= 2;
            }
        }
    }
    Ok(asked)
}

/// The length of the longest prefix that is an access word.
fn letters_within_basis(hypothesis: &StateGraph, word: &[Letter]) -> usize {
    let mut state = StateId::INITIAL;
    for (position, &letter) in word.iter().enumerate() {
        state = hypothesis.edge(state, letter).target;
        if hypothesis.access_word(state) != &word[..=position] {
            return position;
        }
    }
    word.len()
}
