//! Words of the Wp method (Fujiwara et al., 1991): a state, a middle of one to three letters, and a suffix that
//! checks the state after them. They find a state that hides right behind a transition, also one into a sink.

use crate::machine_learner::hypothesis::Testable;
use crate::machine_learner::testing::context::Context;
use crate::words::Word;

/// The chances of a second and of a third letter in the middle.
const FURTHER_LETTERS: [f64; 2] = [0.7, 0.2];
/// Of so many middles, the one that has been run least is taken.
const MIDDLES: usize = 4;

pub(super) fn draft<H: Testable>(context: &mut Context<H>) -> Word {
    let tries = if context.coverage.is_some() { MIDDLES } else { 1 };
    let drafts = (0..tries).map(|_| state_and_middle(context));
    let (_, mut word) = drafts.min_by_key(|&(runs, _)| runs).expect("there is one try at least");
    let from_most_similar = context.random.one_in(2);
    context.append_separator(&mut word, from_most_similar);
    word
}

/// How often the middle has been run from that state, and the word.
fn state_and_middle<H: Testable>(context: &mut Context<H>) -> (u8, Word) {
    let mut word = context.any_access_word();
    let mut state = context.hypothesis.state_after(&word);
    let letters = 1 + FURTHER_LETTERS.into_iter().filter(|&chance| context.random.chance(chance)).count();
    for _ in 0..letters {
        word.push(context.step_by_class(&mut state));
    }
    (context.coverage.map_or(0, |coverage| coverage.runs_of_the_last(letters, &word)), word)
}
