//! A Büchi automaton under construction, which refuses any change that would make it accept too much.
//!
//! It accepts nothing beyond the language if the DFA of L$ accepts u $ v whenever u leads to a final state
//! and v leads from there back. So the automaton keeps the states of the DFA that such words, and their
//! beginnings, reach together with each of its own. A change only adds to those, and can be taken back.

use rustc_hash::FxHashSet;

use super::family::Family;
use crate::Result;
use crate::buchi::automaton::lasso::Lasso;
use crate::buchi::budget::Budget;
use crate::graph::transitions::{Edge, State, TransitionTable};

/// The anchor of a word without `$`.
const STEM: u32 = u32::MAX;

/// Some word leads to `state` and to `dfa_state`, and its part before `$` leads to `anchor`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Fact {
    state: u32,
    anchor: u32,
    dfa_state: u32,
}

/// A source, a class and a target.
type Transition = (u32, u32, u32);

#[derive(Default)]
struct Node {
    /// Classes and targets.
    moves: Vec<(u32, u32)>,
    /// The sources and classes of the moves into it, among which some sources may be gone.
    arrivals: Vec<(u32, u32)>,
    facts: Vec<Fact>,
    is_final: bool,
    is_gone: bool,
}

/// State 0 is the initial one.
pub(super) struct UnderApproximation<'a> {
    family: &'a Family,
    nodes: Vec<Node>,
    known: FxHashSet<Fact>,
    /// The facts that the change at hand has added, which are also the queue of its search.
    added: Vec<Fact>,
    /// Whether more lassos may be added. They start in state 0, so while this holds, a stem may lead back there
    /// only if it also leads the DFA back to its initial state.
    pub takes_lassos: bool,
    steps: usize,
}

impl<'a> UnderApproximation<'a> {
    /// Starts from an automaton that accepts nothing beyond the language, and has final states.
    pub fn new(family: &'a Family, seed: &TransitionTable, budget: &mut Budget) -> Result<Self> {
        let nodes = (0..seed.states()).map(|_| Node::default()).collect();
        let mut partial = Self {
            family,
            nodes,
            known: FxHashSet::default(),
            added: Vec::new(),
            takes_lassos: true,
            steps: 0,
        };
        let start = Fact { state: 0, anchor: STEM, dfa_state: 0 };
        partial.known.insert(start);
        partial.nodes[0].facts.push(start);
        let transitions: Vec<_> =
            seed.edges.iter().map(|edge| (edge.source.0, edge.class, edge.target.0)).collect();
        partial.try_adding(&transitions, None, budget)?;
        for edge in seed.edges.iter().filter(|edge| edge.accepting) {
            partial.try_adding(&[], Some(edge.source.0), budget)?;
        }
        Ok(partial)
    }

    pub fn states(&self) -> Vec<u32> {
        (0..self.nodes.len() as u32).filter(|&state| !self.nodes[state as usize].is_gone).collect()
    }

    pub fn to_table(&self) -> TransitionTable {
        let edges = (0..).zip(&self.nodes).flat_map(|(source, node)| {
            node.moves.iter().map(move |&(class, target)| Edge {
                source: State(source),
                class,
                target: State(target),
                accepting: node.is_final,
            })
        });
        let keep: Vec<_> = self.nodes.iter().map(|node| !node.is_gone).collect();
        TransitionTable::new(self.family.moves.classes, keep.len(), vec![State(0)], edges.collect())
            .restricted(&keep)
    }

    /// The states of the DFA after the stems that lead to a state.
    pub fn stems_of(&self, state: u32) -> impl Iterator<Item = u32> {
        self.nodes[state as usize].facts.iter().filter(|fact| fact.anchor == STEM).map(|fact| fact.dfa_state)
    }

    pub fn has_stem(&self, state: u32, dfa_state: u32) -> bool {
        self.known.contains(&Fact { state, anchor: STEM, dfa_state })
    }

    /// Adds a lasso on new states, with the final one so far into its cycle, and returns them. `None` if
    /// the DFA rejects another spelling of it, which leaves the automaton useless.
    pub fn add_lasso(&mut self, lasso: &Lasso, turn: usize, budget: &mut Budget) -> Result<Option<Vec<u32>>> {
        let first = self.nodes.len() as u32;
        // The cycle starts one letter late, so that it never holds the initial state.
        let word = lasso.stem.iter().chain(&lasso.cycle).chain(&lasso.cycle[..1]);
        let states = first..first + lasso.len() as u32;
        let entry = first + lasso.stem.len() as u32;
        self.nodes.resize_with(states.end as usize, Node::default);
        let ends = [0].into_iter().chain(states.clone()).zip(states.clone().chain([entry]));
        let transitions: Vec<_> =
            ends.zip(word).map(|((source, target), &class)| (source, class, target)).collect();
        Ok(self.try_adding(&transitions, Some(entry + turn as u32), budget)?.then(|| states.collect()))
    }

    /// Gives `kept` the transitions of `state`, which goes, unless the result accepts too much.
    pub fn try_merging(&mut self, state: u32, kept: u32, budget: &mut Budget) -> Result<bool> {
        let node = &self.nodes[state as usize];
        let moved = |end: u32| if end == state { kept } else { end };
        let arrivals = node.arrivals.iter().filter(|(source, _)| !self.nodes[*source as usize].is_gone);
        let mut transitions: Vec<_> =
            node.moves.iter().map(|&(class, target)| (kept, class, moved(target))).collect();
        transitions.extend(arrivals.map(|&(source, class)| (moved(source), class, kept)));
        if !self.try_adding(&transitions, node.is_final.then_some(kept), budget)? {
            return Ok(false);
        }
        let gone =
            std::mem::replace(&mut self.nodes[state as usize], Node { is_gone: true, ..Node::default() });
        for (source, _) in gone.arrivals {
            self.nodes[source as usize].moves.retain(|&(_, target)| target != state);
        }
        for fact in gone.facts {
            self.known.remove(&fact);
        }
        if gone.is_final {
            for node in &mut self.nodes {
                self.steps += node.facts.len() / 4;
                node.facts.retain(|fact| fact.anchor != state || !self.known.remove(fact));
            }
        }
        Ok(true)
    }

    /// Adds transitions and perhaps makes a state final, unless the result accepts too much.
    pub fn try_adding(
        &mut self,
        transitions: &[Transition],
        new_final: Option<u32>,
        budget: &mut Budget,
    ) -> Result<bool> {
        self.added.clear();
        let mut fresh = Vec::new();
        for &(source, class, target) in transitions {
            let moves = &mut self.nodes[source as usize].moves;
            self.steps += 10 + moves.len() / 2;
            if !moves.contains(&(class, target)) {
                moves.push((class, target));
                fresh.push((source, class, target));
            }
        }
        let new_final =
            new_final.filter(|&state| !std::mem::replace(&mut self.nodes[state as usize].is_final, true));
        let is_sound = self.propagate(&fresh, new_final).is_some();
        if is_sound {
            for (source, class, target) in fresh {
                self.nodes[target as usize].arrivals.push((source, class));
            }
            for fact in self.added.iter() {
                self.nodes[fact.state as usize].facts.push(*fact);
            }
        } else {
            for (source, ..) in fresh {
                self.nodes[source as usize].moves.pop();
            }
            new_final.inspect(|&state| self.nodes[state as usize].is_final = false);
            for fact in self.added.iter() {
                self.known.remove(fact);
            }
        }
        budget.spend(std::mem::take(&mut self.steps) + 10 * self.added.len())?;
        budget.limits.check_memory("the Büchi automaton", 64 * self.known.len())?;
        Ok(is_sound)
    }

    /// Draws all consequences of a change. `None` as soon as one is a lasso that the DFA rejects.
    fn propagate(&mut self, fresh: &[Transition], new_final: Option<u32>) -> Option<()> {
        if let Some(state) = new_final {
            for stem in self.stems_of(state).collect::<Vec<_>>() {
                self.start_cycle(state, stem);
            }
        }
        for &(source, class, target) in fresh {
            for index in 0..self.nodes[source as usize].facts.len() {
                self.follow(self.nodes[source as usize].facts[index], class, target)?;
            }
        }
        let mut done = 0;
        while let Some(&fact) = self.added.get(done) {
            done += 1;
            let state = fact.state as usize;
            if fact.anchor == STEM && self.nodes[state].is_final {
                self.start_cycle(fact.state, fact.dfa_state);
            }
            for index in 0..self.nodes[state].moves.len() {
                let (class, target) = self.nodes[state].moves[index];
                self.follow(fact, class, target)?;
            }
        }
        Some(())
    }

    fn start_cycle(&mut self, state: u32, stem: u32) {
        self.learn(Fact { state, anchor: state, dfa_state: self.family.entries[stem as usize] });
    }

    #[inline]
    fn follow(&mut self, fact: Fact, class: u32, target: u32) -> Option<()> {
        let next = self.family.moves.next(fact.dfa_state as usize, class as usize);
        let is_wrong = match fact.anchor {
            STEM => !self.family.is_live[next] || (target == 0 && next != 0 && self.takes_lassos),
            anchor => anchor == target && !self.family.accepting.get(next),
        };
        (!is_wrong).then(|| self.learn(Fact { state: target, anchor: fact.anchor, dfa_state: next as u32 }))
    }

    #[inline]
    fn learn(&mut self, fact: Fact) {
        self.steps += 5;
        if self.known.insert(fact) {
            self.added.push(fact);
        }
    }
}
