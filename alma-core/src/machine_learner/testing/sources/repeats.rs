//! Words in which a piece is repeated. They find counters: of wrong PINs, of retries, of the items in a queue.

use crate::machine_learner::hypothesis::Testable;
use crate::machine_learner::testing::context::Context;
use crate::words::Word;

/// The piece has at most so many letters.
const LONGEST_PIECE: usize = 4;
/// The chance of one more copy of a landmark's piece.
const ANOTHER_COPY: f64 = 0.4;
/// The longest pumped word, unless the settings name one. It is just past 256, a common bound, and far shorter than
/// for a yes-or-no oracle, since each letter is a step of a slow system.
const PUMPED_LENGTH: usize = 300;
/// A pumped piece fills at least so many letters. Walks cover what is shorter.
const SHORTEST_PUMP: usize = 8;

/// A landmark with one of its pieces twice, or a few times.
pub(super) fn a_few_times<H: Testable>(context: &mut Context<H>) -> Word {
    let landmark = context.landmark();
    if landmark.is_empty() {
        return landmark;
    }
    let start = context.random.below(landmark.len());
    let end = start + 1 + context.random.below(LONGEST_PIECE.min(landmark.len() - start));
    let mut copies = 1;
    while context.random.chance(ANOTHER_COPY) {
        copies += 1;
    }
    [&landmark[..end], &landmark[start..end].repeat(copies), &landmark[end..]].concat()
}

/// A state, and then a short piece many times.
pub(super) fn pumped<H: Testable>(context: &mut Context<H>) -> Word {
    let mut word = context.any_access_word();
    let mut state = context.hypothesis.state_after(&word);
    let letters = if context.random.one_in(2) { 1 } else { 1 + context.random.below(LONGEST_PIECE) };
    let piece: Word = (0..letters).map(|_| context.live_step(&mut state)).collect();
    // A bound may lie anywhere, so each power of two is as likely as any other.
    let longest = context.settings.max_pumped_length.unwrap_or(PUMPED_LENGTH).saturating_sub(word.len());
    let halvings = (longest / SHORTEST_PUMP).max(1).ilog2() as usize;
    let length = longest >> context.random.below(halvings + 1);
    word.extend(piece.iter().cycle().take(length));
    context.append_separator(&mut word, false);
    word
}
