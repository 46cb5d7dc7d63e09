//! The subset construction of Rabin and Scott, on an automaton and on its reverse at once.

use super::numbered::{NumberedNfa, sorted_set};
use crate::dfa::Interner;
use crate::graph::transitions::{Edge, State, TransitionTable};
use crate::{Error, Limits, Result};

const WHAT: &str = "the DFA of this ambiguous NFA";

/// An unambiguous automaton of the same language: a deterministic one, or the reverse of one.
///
/// Either can be exponentially larger than the other, so the two are built in turns until one is done.
pub fn disambiguated(nfa: &NumberedNfa, limits: &Limits) -> Result<NumberedNfa> {
    let reversed = nfa.reversed();
    let mut rivals = vec![(Subsets::new(nfa), false), (Subsets::new(&reversed), true)];
    loop {
        rivals.sort_by_key(|(subsets, _)| subsets.bytes());
        let (subsets, is_reversed) = &mut rivals[0];
        if !subsets.step() {
            let deterministic = subsets.take_automaton();
            return Ok(if *is_reversed { deterministic.reversed() } else { deterministic });
        }
        match limits.check_states(WHAT, subsets.sets.count()).and(limits.check_memory(WHAT, subsets.bytes()))
        {
            Err(Error::Limit(_)) if rivals.len() > 1 => drop(rivals.remove(0)),
            within_limits => within_limits?,
        }
    }
}

/// Sets are lists, not strings of bits: those of a large, nearly deterministic automaton are tiny.
struct Subsets<'a> {
    nfa: &'a NumberedNfa,
    sets: Interner<State>,
    edges: Vec<Edge>,
    /// The sets before this one have their transitions.
    done: usize,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a NumberedNfa) -> Self {
        let mut sets = Interner::of_lists();
        sets.number(&nfa.table.initial);
        Self { nfa, sets, edges: Vec::new(), done: 0 }
    }

    fn bytes(&self) -> usize {
        self.sets.bytes() + self.edges.capacity() * size_of::<Edge>()
    }

    /// Finds the successors of one more set, if one is left.
    fn step(&mut self) -> bool {
        if self.done == self.sets.count() {
            return false;
        }
        let source = State(self.done as u32);
        let edges =
            self.sets.key(self.done).iter().flat_map(|state| self.nfa.table.edges_from(state.index()));
        let moves = sorted_set(edges.map(|edge| (edge.class, edge.target)).collect());
        for moves in moves.chunk_by(|a, b| a.0 == b.0) {
            let image: Vec<_> = moves.iter().map(|&(_, target)| target).collect();
            let target = State(self.sets.number(&image));
            self.edges.push(Edge { source, class: moves[0].0, target, accepting: false });
        }
        self.done += 1;
        true
    }

    fn take_automaton(&mut self) -> NumberedNfa {
        let is_final = |set: &State| self.sets.key(set.index()).iter().any(|&state| self.nfa.is_final(state));
        let finals = (0..self.sets.count() as u32).map(State).filter(is_final).collect();
        let edges = std::mem::take(&mut self.edges);
        let table = TransitionTable::new(self.nfa.table.classes, self.sets.count(), vec![State(0)], edges);
        NumberedNfa { table, finals }
    }
}
