//! The DFA of the profiles of a small automaton, with each profile packed into a few machine words.
//!
//! The rows that words give one state form a DFA of their own, with far fewer states than there are sets.
//! So a profile is a *field* of a few bits for each state, which holds the number of its row.

use super::profile_dfa::{ProfileDfa, WHAT};
use crate::buchi::automaton::nba::Nba;
use crate::buchi::runs::profile::{add_simulated, keep_accepting};
use crate::dfa::{Interner, Transitions, explore_each};
use crate::gf2::{BitMatrix, bits};
use crate::{Limits, Result};

/// A set of states is one machine word here.
pub(super) const MOST_STATES: usize = 64;
const PROFILES_BETWEEN_CHECKS: usize = 4096;

/// One state's part of the packed profiles.
struct Field {
    rows: Interner,
    transitions: Transitions,
    word: usize,
    shift: u32,
    mask: u64,
}

impl Field {
    #[inline]
    fn read(&self, profile: &[u64]) -> usize {
        (profile[self.word] >> self.shift & self.mask) as usize
    }
}

/// Row q of `simulated` lists the states that q simulates.
pub(super) fn profile_dfa(nba: &Nba, simulated: Option<&BitMatrix>, limits: &Limits) -> Result<ProfileDfa> {
    debug_assert!(nba.states() <= MOST_STATES);
    let fields = fields(nba, simulated, limits)?;
    let empty_word = vec![0; fields.last().map_or(1, |field| field.word + 1)];
    let step = |profile: &[u64], class, image: &mut [u64]| {
        for field in &fields {
            let row = field.transitions.next(field.read(profile), class);
            image[field.word] |= (row as u64) << field.shift;
        }
    };
    let (profiles, transitions) = explore_each(WHAT, &empty_word, nba.classes.count(), limits, step)?;

    let all_states = (0..nba.states()).map(|state| 1 << state).sum();
    let mut accepting_sets = Interner::new(1);
    let mut accepting_set_of = Vec::new();
    let mut rows = Vec::new();
    for profile in profiles.keys() {
        if accepting_set_of.len() % PROFILES_BETWEEN_CHECKS == 0 {
            limits.check_stop()?;
        }
        rows.clear();
        rows.extend(fields.iter().map(|field| field.rows.key(field.read(profile))));
        let mut states = [all_states];
        keep_accepting(|state| rows[state], &mut states, &mut [0]);
        accepting_set_of.push(accepting_sets.number(&states));
    }
    Ok(ProfileDfa { transitions, accepting_set_of, accepting_sets })
}

fn fields(nba: &Nba, simulated: Option<&BitMatrix>, limits: &Limits) -> Result<Vec<Field>> {
    let classes = nba.classes.count();
    let component = nba.table.graph(|_| true).components();
    let mut fields = Vec::new();
    let mut used_bits = 0u32;
    let mut row_count = 0;
    for state in 0..nba.states() {
        // A mark matters only on a way back to the state.
        let mut returning = [0];
        for other in (0..nba.states()).filter(|&other| component[other] == component[state]) {
            bits::insert(&mut returning, other);
        }
        let step = |row: &[u64], class, image: &mut [u64]| {
            nba.step_row(row, class, image);
            let (reached, marked) = image.split_at_mut(1);
            add_simulated(reached, simulated);
            add_simulated(marked, simulated);
            marked[0] &= returning[0];
        };
        let (rows, transitions) = explore_each(WHAT, &[1 << state, 0], classes, limits, step)?;
        row_count += rows.count();
        limits.check_states(WHAT, row_count)?;
        limits.check_memory(WHAT, row_count * (48 + 8 * classes))?;

        // No field straddles two machine words.
        let field_bits = rows.count().next_power_of_two().trailing_zeros().max(1);
        if used_bits % 64 + field_bits > 64 {
            used_bits = used_bits.next_multiple_of(64);
        }
        let word = used_bits as usize / 64;
        fields.push(Field { rows, transitions, word, shift: used_bits % 64, mask: (1 << field_bits) - 1 });
        used_bits += field_bits;
    }
    Ok(fields)
}
