//! The sources of tests for a machine. Each drafts a word, and has a file.

mod edits;
mod live_walks;
mod repeats;
mod transfers;
mod wp;

use super::context::Context;
use crate::machine_learner::hypothesis::Testable;
use crate::words::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    LiveWalk,
    Wp,
    Transfer,
    Insertion,
    Replacement,
    Loops,
    Repeat,
    Pump,
}

/// Each source's part of the tests. Real protocols are not sensitive to these: halving or doubling one changes the
/// resets by less than a tenth. Pumped words are rare, since they are long.
pub(super) const SHARES: [(Source, f32); 8] = [
    (Source::LiveWalk, 1.0),
    (Source::Wp, 3.0),
    (Source::Transfer, 3.0),
    (Source::Insertion, 0.5),
    (Source::Replacement, 0.5),
    (Source::Loops, 0.5),
    (Source::Repeat, 0.3),
    (Source::Pump, 0.1),
];

impl Source {
    pub fn draft<H: Testable>(self, context: &mut Context<H>) -> Word {
        match self {
            Self::LiveWalk => live_walks::draft(context),
            Self::Wp => wp::draft(context),
            Self::Transfer => transfers::draft(context),
            Self::Insertion => edits::with_new_letters(context, 0),
            Self::Replacement => edits::with_new_letters(context, 1),
            Self::Loops => edits::with_loops(context),
            Self::Repeat => repeats::a_few_times(context),
            Self::Pump => repeats::pumped(context),
        }
    }
}
