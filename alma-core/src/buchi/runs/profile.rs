//! Transition profiles: what a finite word does to each state. They are the classes of Büchi's congruence, from
//! "On a Decision Method in Restricted Second Order Arithmetic" (1962).
//!
//! A set of states takes `width` machine words. A profile has a *row* of two sets for each state: where the
//! word leads from it, and where it leads past an accepting transition.

use crate::buchi::automaton::nba::Nba;
use crate::gf2::{BitMatrix, bits};

impl Nba {
    /// The number of machine words that one set of states takes.
    pub(crate) fn set_width(&self) -> usize {
        bits::words_for(self.states()).max(1)
    }

    pub(crate) fn initial_set(&self) -> Vec<u64> {
        let mut set = vec![0; self.set_width()];
        for state in self.initial() {
            bits::insert(&mut set, state.index());
        }
        set
    }

    /// Adds the successors of `set` to `image`.
    pub(crate) fn step_set(&self, set: &[u64], class: usize, image: &mut [u64]) {
        for edge in bits::ones(set).flat_map(|state| self.edges_on(state, class)) {
            bits::insert(image, edge.target.index());
        }
    }

    /// Adds to `image` the row of a word with one more letter.
    pub(crate) fn step_row(&self, row: &[u64], class: usize, image: &mut [u64]) {
        let (reached, marked) = row.split_at(self.set_width());
        let (now_reached, now_marked) = image.split_at_mut(self.set_width());
        for edge in bits::ones(reached).flat_map(|state| self.edges_on(state, class)) {
            bits::insert(now_reached, edge.target.index());
            if edge.accepting || bits::get(marked, edge.source.index()) {
                bits::insert(now_marked, edge.target.index());
            }
        }
    }
}

/// Adds the states that a set's states simulate: row q of `simulated`, if that is known. They accept nothing
/// more, and sets that differed only in them become one.
pub(crate) fn add_simulated(set: &mut [u64], simulated: Option<&BitMatrix>) {
    let Some(simulated) = simulated else { return };
    let members = set.to_vec();
    for state in bits::ones(&members) {
        bits::unite(set, simulated.row(state));
    }
}

/// Shrinks `states`, a set closed under the profile of v, to those from which (v)^ω is accepted.
/// `spare` is scratch space of the same width.
///
/// This is the fixed point of Emerson and Lei: keep the states that can reach an accepting step
/// into a state that is kept.
#[inline(always)]
pub(crate) fn keep_accepting<'a>(row: impl Fn(usize) -> &'a [u64], states: &mut [u64], spare: &mut [u64]) {
    let width = states.len();
    loop {
        spare.fill(0);
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for state in bits::ones(states) {
                let (reached, marked) = row(state).split_at(width);
                if !bits::get(spare, state)
                    && (bits::intersect(marked, states) || bits::intersect(reached, spare))
                {
                    bits::insert(spare, state);
                    grew = true;
                }
            }
        }
        if states.iter().eq(spare.iter()) {
            return;
        }
        states.copy_from_slice(spare);
    }
}
