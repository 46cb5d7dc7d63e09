//! The subset construction, on an automaton and on its reverse at once.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::table::{Edge, Table, sorted_set};
use crate::{Error, Limits, Result};

/// An unambiguous automaton of the same language: a deterministic one, or the reverse of one.
///
/// Either can be exponentially larger than the other, so the two are built in turns until one is done.
pub fn disambiguated(table: &Table, limits: &Limits) -> Result<Table> {
    let reversed = table.reversed();
    let mut rivals = vec![(Subsets::new(table), false), (Subsets::new(&reversed), true)];
    loop {
        rivals.sort_by_key(|(subsets, _)| subsets.bytes);
        let (subsets, is_reversed) = &mut rivals[0];
        if !subsets.step() {
            return Ok(if *is_reversed { subsets.table().reversed() } else { subsets.table() });
        }
        const WHAT: &str = "the DFA of this ambiguous NFA";
        match limits.check_states(WHAT, subsets.sets.len()).and(limits.check_memory(WHAT, subsets.bytes)) {
            Err(Error::Limit(_)) if rivals.len() > 1 => drop(rivals.remove(0)),
            within_limits => within_limits?,
        }
    }
}

/// Sets are lists, not strings of bits: those of a large, nearly deterministic automaton are tiny.
struct Subsets<'a> {
    nfa: &'a Table,
    sets: Vec<Rc<[u32]>>,
    numbers: FxHashMap<Rc<[u32]>, u32>,
    edges: Vec<Edge>,
    done: usize,
    bytes: usize,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Table) -> Self {
        let mut this = Self {
            nfa,
            sets: Vec::new(),
            numbers: FxHashMap::default(),
            edges: Vec::new(),
            done: 0,
            bytes: 0,
        };
        this.number(&nfa.initial);
        this
    }

    fn number(&mut self, set: &[u32]) -> u32 {
        // The allocation's header, and entries in a list and a map that double when they grow.
        const BYTES_PER_SET: usize = 112;
        if let Some(&number) = self.numbers.get(set) {
            return number;
        }
        let (number, set) = (self.sets.len() as u32, Rc::<[u32]>::from(set));
        self.bytes += BYTES_PER_SET + size_of_val(&*set);
        self.sets.push(set.clone());
        self.numbers.insert(set, number);
        number
    }

    /// Finds the successors of one more set, if one is left.
    fn step(&mut self) -> bool {
        let Some(set) = self.sets.get(self.done) else { return false };
        let moves = set.iter().flat_map(|&state| self.nfa.edges_from(state)).map(|edge| (edge.1, edge.2));
        for moves in sorted_set(moves.collect()).chunk_by(|a, b| a.0 == b.0) {
            let target = self.number(&moves.iter().map(|&(_, target)| target).collect::<Vec<_>>());
            self.edges.push((self.done as u32, moves[0].0, target));
            self.bytes += 2 * size_of::<Edge>();
        }
        self.done += 1;
        true
    }

    fn table(&mut self) -> Table {
        let is_final = |&set: &u32| self.sets[set as usize].iter().any(|&state| self.nfa.is_final(state));
        let finals = (0..self.sets.len() as u32).filter(is_final).collect();
        Table::new(self.sets.len(), vec![0], finals, std::mem::take(&mut self.edges))
    }
}
