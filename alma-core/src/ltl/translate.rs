//! From a formula to a Büchi automaton, on the fly, after Couvreur (FM 1999).
//!
//! A state is a set of obligations. A transition lists the promises that it puts off, and a run
//! is accepting unless it puts one off for ever. A counter then leaves a single acceptance set.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::moves::{Expansion, Set};
use super::normal::Normal;
use crate::buchi::{Edge, State};
use crate::graph::Graph;
use crate::limits::{MAX_FILE_STATES, MAX_TRANSITIONS};
use crate::{Error, Limits, Result};

struct Transition {
    class: u32,
    target: u32,
    /// The number of a set of promises.
    promises: u32,
}

/// A generalized Büchi automaton that starts in state 0.
struct Tableau {
    transitions: Vec<Vec<Transition>>,
    promises: Vec<Set>,
}

/// Numbers things in the order in which they turn up.
#[derive(Default)]
struct Numbering<T> {
    items: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    fn number(&mut self, item: &T) -> u32 {
        self.numbers.get(item).copied().unwrap_or_else(|| {
            let number = self.items.len() as u32;
            self.numbers.insert(item.clone(), number);
            self.items.push(item.clone());
            number
        })
    }
}

/// The number of states, of which 0 is initial, and the edges. Class `c` has `valuations[c]`.
pub fn translate(formula: &Normal, valuations: &[u64], limits: &Limits) -> Result<(usize, Vec<Edge>)> {
    Tableau::explore(formula, valuations, limits)?.degeneralized(limits)
}

fn check_size(states: usize, transitions: usize, limits: &Limits) -> Result<()> {
    const WHAT: &str = "the formula's automaton";
    for (count, most, things) in
        [(states, MAX_FILE_STATES, "states"), (transitions, MAX_TRANSITIONS, "transitions")]
    {
        if count > most {
            return Err(Error::Limit(format!("{WHAT} has more than {most} {things}")));
        }
    }
    limits.check_states(WHAT, states)?;
    limits.check_memory(WHAT, transitions * size_of::<Edge>())
}

impl Tableau {
    fn explore(formula: &Normal, valuations: &[u64], limits: &Limits) -> Result<Self> {
        let mut expansion = Expansion::new(formula, limits);
        let (mut states, mut promises) = (Numbering::default(), Numbering::default());
        states.number(&expansion.obligations(formula.root)?);
        let (mut transitions, mut count) = (Vec::new(), 0);
        while let Some(state) = states.items.get(transitions.len()) {
            let (members, known) = (expansion.essential(state)?, states.items.len());
            let mut own = Vec::new();
            for (class, &valuation) in (0..).zip(valuations) {
                own.extend(expansion.moves_of_all(&members, valuation)?.iter().map(|step| Transition {
                    class,
                    target: states.number(&step.obligations),
                    promises: promises.number(&step.promises),
                }));
                check_size(states.items.len(), count + own.len(), limits)?;
            }
            // Each state is held twice, in the list and in the index.
            expansion
                .keep(states.items[known..].iter().map(|state| 2 * (32 + size_of_val(&state[..]))).sum())?;
            count += own.len();
            transitions.push(own);
        }
        Ok(Self { transitions, promises: promises.items })
    }

    /// For each component, the promises that its cycles can put off; `None` if no run that stays in it accepts.
    fn awaited(&self, component: &[u32]) -> Vec<Option<Set>> {
        let mut inner = vec![Vec::new(); component.len()];
        for (own, &home) in self.transitions.iter().zip(component) {
            let staying = own.iter().filter(|transition| component[transition.target as usize] == home);
            inner[home as usize].extend(staying.map(|transition| transition.promises));
        }
        let awaited = |mut sets: Vec<u32>| {
            sets.sort_unstable();
            sets.dedup();
            let mut all: Set = sets.iter().flat_map(|&set| &self.promises[set as usize]).copied().collect();
            all.sort_unstable();
            let is_never_kept = all.chunk_by(u32::eq).any(|copies| copies.len() == sets.len());
            all.dedup();
            (!sets.is_empty() && !is_never_kept).then_some(all)
        };
        inner.into_iter().map(awaited).collect()
    }

    /// Pairs each state with the number of its component's promises that were kept in turn.
    fn degeneralized(&self, limits: &Limits) -> Result<(usize, Vec<Edge>)> {
        let arcs =
            self.transitions.iter().enumerate().flat_map(|(source, own)| {
                own.iter().map(move |transition| (source, transition.target as usize))
            });
        let component = Graph::new(self.transitions.len(), arcs).components();
        let awaited = self.awaited(&component);
        let (mut states, mut edges, mut source) = (Numbering::default(), Vec::new(), 0);
        states.number(&(0, 0));
        while let Some(&(state, kept)) = states.items.get(source) {
            for &Transition { class, target, promises } in &self.transitions[state] {
                let (target, put_off) = (target as usize, &self.promises[promises as usize]);
                let (kept, accepting) = match &awaited[component[state] as usize] {
                    Some(awaited) if component[target] == component[state] => {
                        let is_put_off = |&place: &usize| put_off.binary_search(&awaited[place]).is_ok();
                        match (kept..awaited.len()).find(is_put_off) {
                            Some(place) => (place, false),
                            None => (0, true),
                        }
                    }
                    _ => (0, false),
                };
                let target = State(states.number(&(target, kept)));
                edges.push(Edge { source: State(source as u32), class, target, accepting });
            }
            check_size(states.items.len(), edges.len(), limits)?;
            source += 1;
        }
        Ok((source, edges))
    }
}
