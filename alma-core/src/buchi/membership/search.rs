//! Whether an automaton accepts u (v)^ω, by a search of its runs. The search is that of Couvreur, "On-the-fly
//! Verification of Linear Temporal Logic" (FM 1999).
//!
//! This shares nothing with the construction of L$, so that the final check can expose a fault there.

use super::pair_map::PairMap;
use crate::buchi::automaton::lasso::Lasso;
use crate::buchi::automaton::nba::Nba;
use crate::graph::transitions::{Edge, State, TransitionTable};
use crate::words::Letter;

impl Nba {
    /// Whether the automaton accepts `stem` followed by `cycle` forever. An empty cycle is rejected.
    pub fn accepts(&self, stem: &[Letter], cycle: &[Letter]) -> bool {
        LassoSearch::default().accepts(self, stem, cycle)
    }

    /// Overwrites `states` with those that the initial ones reach on `word`.
    pub(crate) fn reach(&self, word: &[Letter], states: &mut Vec<State>) {
        reach(&self.table, word.iter().map(|&letter| self.classes.class_of(letter)), states);
    }
}

fn reach(automaton: &TransitionTable, classes: impl Iterator<Item = usize>, states: &mut Vec<State>) {
    states.clone_from(&automaton.initial);
    for class in classes {
        let before = states.len();
        for index in 0..before {
            states.extend(automaton.edges_on(states[index].index(), class).iter().map(|edge| edge.target));
        }
        states.drain(..before);
        if states.is_empty() {
            return;
        }
        states.sort_unstable();
        states.dedup();
    }
}

/// Couvreur's search for an accepting cycle among the pairs of a state and a position in v. The
/// value only keeps allocations between searches.
#[derive(Debug, Default)]
pub(crate) struct LassoSearch {
    starts: Vec<State>,
    classes: Vec<u32>,
    /// A pair's place in `open`, or `CLOSED`.
    seen: PairMap,
    open: Vec<(State, u32)>,
    /// The first place of each open component, and whether the edge into it is accepting.
    roots: Vec<(u32, bool)>,
    /// The pairs on the current path: place, position after them, and how many edges were tried.
    path: Vec<(u32, u32, usize)>,
}

const CLOSED: u32 = u32::MAX;

impl LassoSearch {
    pub fn accepts(&mut self, nba: &Nba, stem: &[Letter], cycle: &[Letter]) -> bool {
        nba.reach(stem, &mut self.starts);
        let mut classes = std::mem::take(&mut self.classes);
        classes.clear();
        classes.extend(cycle.iter().map(|&letter| nba.classes.class_of(letter) as u32));
        let accepted = self.search_from_starts(&nba.table, &classes);
        self.classes = classes;
        accepted
    }

    pub(crate) fn accepts_lasso(&mut self, automaton: &TransitionTable, lasso: &Lasso) -> bool {
        reach(automaton, lasso.stem.iter().map(|&class| class as usize), &mut self.starts);
        self.search_from_starts(automaton, &lasso.cycle)
    }

    /// Whether the cycle, forever, is accepted from one of the states.
    pub(crate) fn accepts_from(
        &mut self,
        automaton: &TransitionTable,
        starts: impl Iterator<Item = State>,
        cycle: &[u32],
    ) -> bool {
        self.starts.clear();
        self.starts.extend(starts);
        self.search_from_starts(automaton, cycle)
    }

    /// What the last search cost, for a [budget](crate::buchi::budget::Budget).
    pub(crate) fn steps(&self) -> usize {
        50 + 20 * self.seen.len()
    }

    fn search_from_starts(&mut self, automaton: &TransitionTable, cycle: &[u32]) -> bool {
        self.seen.reset(automaton.states(), cycle.len());
        self.open.clear();
        self.roots.clear();
        self.path.clear();
        !cycle.is_empty()
            && (0..self.starts.len()).any(|index| self.search(automaton, cycle, self.starts[index]))
    }

    fn search(&mut self, automaton: &TransitionTable, cycle: &[u32], start: State) -> bool {
        self.visit((start, 0), false, cycle.len());
        while let Some((place, next_position, tried)) = self.path.last_mut() {
            let (state, position) = self.open[*place as usize];
            let edges = automaton.edges_on(state.index(), cycle[position as usize] as usize);
            if let Some(&Edge { target, accepting, .. }) = edges.get(*tried) {
                *tried += 1;
                let pair = (target, *next_position);
                if self.visit(pair, accepting, cycle.len()) {
                    return true;
                }
            } else {
                let place = *place;
                self.path.pop();
                if self.roots.pop_if(|root| root.0 == place).is_some() {
                    for pair in self.open.drain(place as usize..) {
                        *self.seen.get_or_insert(pair, CLOSED) = CLOSED;
                    }
                }
            }
        }
        false
    }

    /// Follows an edge to `pair`, and returns whether that closes an accepting cycle.
    fn visit(&mut self, pair: (State, u32), mut accepting: bool, period: usize) -> bool {
        let fresh = self.open.len() as u32;
        match *self.seen.get_or_insert(pair, fresh) {
            CLOSED => false,
            place if place == fresh => {
                self.open.push(pair);
                self.roots.push((place, accepting));
                self.path.push((place, if pair.1 as usize + 1 == period { 0 } else { pair.1 + 1 }, 0));
                false
            }
            place => {
                while let Some((_, entered_accepting)) = self.roots.pop_if(|root| root.0 > place) {
                    accepting |= entered_accepting;
                }
                accepting
            }
        }
    }
}
