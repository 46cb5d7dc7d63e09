//! A number for each pair of a state and a position in a cycle that a search has met.

use rustc_hash::FxHashMap;

use crate::graph::transitions::State;

/// Up to so many possible pairs, each has its slot in an array. Setting that up takes a few microseconds, once.
const MOST_SLOTS: usize = 1 << 13;

/// An array where that is small, and else a hash table. Emptying it costs only as much as filling it did.
#[derive(Debug, Default)]
pub(super) struct PairMap {
    /// The length of the cycle, if the array is in use.
    period: Option<usize>,
    slots: Vec<Option<u32>>,
    filled_slots: Vec<usize>,
    table: FxHashMap<(State, u32), u32>,
}

impl PairMap {
    /// Empties the map, for a search among so many states on a cycle of this length.
    pub fn reset(&mut self, states: usize, period: usize) {
        for slot in self.filled_slots.drain(..) {
            self.slots[slot] = None;
        }
        self.table.clear();
        let pairs = states.saturating_mul(period);
        self.period = (pairs <= MOST_SLOTS).then_some(period);
        if self.period.is_some() && self.slots.len() < pairs {
            self.slots.resize(pairs, None);
        }
    }

    pub fn len(&self) -> usize {
        self.filled_slots.len() + self.table.len()
    }

    #[inline]
    pub fn get_or_insert(&mut self, pair @ (state, position): (State, u32), number: u32) -> &mut u32 {
        let Some(period) = self.period else { return self.table.entry(pair).or_insert(number) };
        let slot = state.index() * period + position as usize;
        self.slots[slot].get_or_insert_with(|| {
            self.filled_slots.push(slot);
            number
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reset_forgets_all_pairs_in_either_form() {
        let mut map = PairMap::default();
        for (round, states) in (0..).zip([3, 3, MOST_SLOTS, MOST_SLOTS, 5]) {
            map.reset(states, 2);
            let pairs = [(State(0), 1), (State(1), 0), (State(2), 1), (State(0), 1)];
            let numbers: Vec<_> =
                (round..).zip(pairs).map(|(number, pair)| *map.get_or_insert(pair, number)).collect();
            assert_eq!(numbers, [round, round + 1, round + 2, round]);
            assert_eq!(map.len(), 3);
        }
    }
}
