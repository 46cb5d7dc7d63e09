//! Long walks that stay out of sinks. They find faults that need nothing special but some length.

use crate::machine_learner::hypothesis::Testable;
use crate::machine_learner::testing::context::Context;
use crate::words::Word;

pub(super) fn draft<H: Testable>(context: &mut Context<H>) -> Word {
    let mut word = context.any_access_word();
    context.append_walk(&mut word, context.settings.max_length / 2);
    word
}
