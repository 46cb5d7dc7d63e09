//! Landmarks with a small change. They find a letter that seems to do nothing, but whose effect shows much later.

use crate::machine_learner::hypothesis::Testable;
use crate::machine_learner::testing::context::Context;
use crate::words::{Letter, Word};

/// The chance of one more new letter, at the same place.
const ANOTHER_LETTER: f64 = 0.3;

/// A landmark with a few new letters at one place, in place of `dropped` old ones.
pub(super) fn with_new_letters<H: Testable>(context: &mut Context<H>, dropped: usize) -> Word {
    let landmark = context.landmark();
    let (start, rest) = landmark.split_at(context.random.below(landmark.len().max(1)));
    let mut word = start.to_vec();
    let mut state = context.hypothesis.state_after(start);
    word.push(context.live_step(&mut state));
    while context.random.chance(ANOTHER_LETTER) {
        word.push(context.live_step(&mut state));
    }
    word.extend(rest.iter().skip(dropped));
    word
}

/// A landmark with letters strewn in that the hypothesis takes for loops.
pub(super) fn with_loops<H: Testable>(context: &mut Context<H>) -> Word {
    let hypothesis = context.hypothesis;
    let mut word = Word::new();
    let mut state = hypothesis.initial();
    for letter in context.landmark() {
        while context.random.chance(ANOTHER_LETTER) {
            let is_loop = |&letter: &Letter| {
                let mut next = state.clone();
                hypothesis.step(&mut next, letter);
                next == state
            };
            let loops: Word = (0..hypothesis.letters() as u32).map(Letter).filter(is_loop).collect();
            if !loops.is_empty() {
                word.push(*context.random.pick(&loops));
            }
        }
        word.push(letter);
        hypothesis.step(&mut state, letter);
    }
    word
}
