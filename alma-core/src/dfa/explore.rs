//! Building a DFA whose states are strings of bits.

use super::Transitions;
use super::interner::Interner;
use crate::{Limits, Result};

/// The most states that take a step together, and the most machine words of all their successors.
const BATCH_STATES: usize = 4096;
const BATCH_WORDS: usize = 4 << 20;

/// Finds all states reachable from `initial`. `step` gets many states end to end and a class of
/// letters, and appends their successors to an empty list.
pub fn explore(
    what: &str,
    initial: &[u64],
    classes: usize,
    limits: &Limits,
    mut step: impl FnMut(&[u64], usize, &mut Vec<u64>),
) -> Result<(Interner, Transitions)> {
    let width = initial.len();
    // Vectors that double when they grow, the hash table, and what minimization will need.
    let bytes_per_state = 16 * width + 16 * classes + 40;
    let batch = (BATCH_WORDS / (width * classes)).clamp(1, BATCH_STATES);
    let mut states = Interner::new(width);
    states.number(initial);
    let mut targets = Vec::new();
    let mut images = Vec::new();
    let mut done = 0;
    while done < states.count() {
        let end = states.count().min(done + batch);
        targets.resize(end * classes, 0);
        for class in 0..classes {
            images.clear();
            step(&states.words()[done * width..end * width], class, &mut images);
            for (state, image) in (done..end).zip(images.chunks(width)) {
                targets[state * classes + class] = states.number(image);
            }
        }
        done = end;
        limits.check_states(what, states.count())?;
        limits.check_memory(what, states.count() * bytes_per_state)?;
    }
    Ok((states, Transitions { classes, targets }))
}

/// Like [`explore`], with a `step` that takes one state, and adds its successor to a row of zeros.
pub fn explore_each(
    what: &str,
    initial: &[u64],
    classes: usize,
    limits: &Limits,
    step: impl Fn(&[u64], usize, &mut [u64]),
) -> Result<(Interner, Transitions)> {
    explore(what, initial, classes, limits, |states, class, images| {
        images.resize(states.len(), 0);
        for (state, image) in states.chunks(initial.len()).zip(images.chunks_mut(initial.len())) {
            step(state, class, image);
        }
    })
}
