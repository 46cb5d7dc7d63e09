//! The end of a landmark, run from another state that answers it alike.
//!
//! A system's quirks come in families. If one letter turned out to leave a trace in one phase of a handshake, it
//! mostly does in the other phases too, and the same suffix shows it.

use crate::machine_learner::hypothesis::Testable;
use crate::machine_learner::testing::context::Context;
use crate::words::{Letter, Word};

/// The end has at most so many letters.
const LONGEST_END: usize = 6;
/// The state that answers the end most alike is sought among so many.
const STATES_COMPARED: usize = 4;
/// The chance that any state will do, since a fault may lie just where the hypothesis expects other outputs.
const ANY_STATE: f64 = 0.3;
/// The chance that the state is not reached by its access word, but by one more letter from a random state.
const BY_A_TRANSITION: f64 = 0.3;

pub(super) fn draft<H: Testable>(context: &mut Context<H>) -> Word {
    let hypothesis = context.hypothesis;
    let landmark = context.landmark();
    let end_length = (1 + context.random.below(LONGEST_END.min(landmark.len()).max(1))).min(landmark.len());
    let (start, end) = landmark.split_at(landmark.len() - end_length);
    let expected = outputs(hypothesis, hypothesis.state_after(start), end);

    let tries = if context.random.chance(ANY_STATE) { 1 } else { STATES_COMPARED };
    let by_a_transition = context.random.chance(BY_A_TRANSITION);
    let prefixes = (0..tries).map(|_| {
        let mut prefix = context.any_access_word();
        if by_a_transition {
            let mut state = hypothesis.state_after(&prefix);
            prefix.push(context.live_step(&mut state));
        }
        prefix
    });
    let likeness = |prefix: &Word| {
        let answers = outputs(hypothesis, hypothesis.state_after(prefix), end);
        (prefix != start).then(|| answers.iter().zip(&expected).filter(|(a, b)| a == b).count())
    };
    let prefix = prefixes.max_by_key(likeness).expect("there is one try at least");
    [&prefix, end].concat()
}

fn outputs<H: Testable>(hypothesis: &H, mut state: H::State, word: &[Letter]) -> Vec<u64> {
    word.iter().map(|&letter| hypothesis.step(&mut state, letter)).collect()
}
