//! An NFA without the names of its letters.

use crate::graph::transitions::{State, TransitionTable};

/// A transition table, and its final states.
#[derive(Clone, Debug)]
pub struct NumberedNfa {
    pub table: TransitionTable,
    /// Sorted, and free of repeats.
    pub finals: Vec<State>,
}

pub fn sorted_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

impl NumberedNfa {
    pub fn is_final(&self, state: State) -> bool {
        self.finals.binary_search(&state).is_ok()
    }

    pub fn targets(&self, state: State, class: usize) -> impl Iterator<Item = State> {
        self.table.edges_on(state.index(), class).iter().map(|edge| edge.target)
    }

    pub fn is_deterministic(&self) -> bool {
        self.table.is_deterministic()
    }

    /// The automaton of the reversed words.
    pub fn reversed(&self) -> Self {
        let mut table = self.table.reversed();
        let finals = std::mem::replace(&mut table.initial, self.finals.clone());
        Self { table, finals }
    }

    /// The states that lie on an accepting path, in their order.
    pub fn trimmed(&self) -> Self {
        let keep = self.table.states_on_paths_to(self.finals.iter().map(|state| state.index()));
        let kept = (0..self.table.states()).filter(|&old| keep[old]);
        let finals = (0..).zip(kept).filter(|&(_, old)| self.is_final(State(old as u32)));
        Self { table: self.table.restricted(&keep), finals: finals.map(|(new, _)| State(new)).collect() }
    }
}
