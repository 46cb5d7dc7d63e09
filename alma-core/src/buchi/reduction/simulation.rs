//! Direct simulation: one state simulates another if it can answer each of its moves with a move on the
//! same letter, at least as accepting, to a state that again simulates.
//!
//! A state's simulators are a row of bits. When a row shrinks, those of the state's predecessors are cut
//! down to the states that can still answer.

use std::ops::Range;

use crate::Result;
use crate::buchi::budget::Budget;
use crate::gf2::{BitMatrix, bits};
use crate::graph::transitions::{Edge, TransitionTable};

/// Row q lists the states of `strong` that simulate state q of `weak`, and so accept all that it does.
pub(crate) fn simulators(
    weak: &TransitionTable,
    strong: &TransitionTable,
    budget: &mut Budget,
) -> Result<BitMatrix> {
    let candidates = having_the_classes(weak, strong, budget)?;
    refined(candidates, weak, strong, budget)
}

/// Row q lists the states that simulate q backward, and so are reached by all words that reach it. Takes the
/// automaton's reversal.
pub(crate) fn backward_simulators(reversed: &TransitionTable, budget: &mut Budget) -> Result<BitMatrix> {
    let mut candidates = having_the_classes(reversed, reversed, budget)?;
    let mut initial = vec![0; candidates.width()];
    reversed.initial.iter().for_each(|state| bits::insert(&mut initial, state.index()));
    for state in &reversed.initial {
        cut(candidates.row_mut(state.index()), &initial);
    }
    refined(candidates, reversed, reversed, budget)
}

fn cut(row: &mut [u64], allowed: &[u64]) {
    row.iter_mut().zip(allowed).for_each(|(word, allowed)| *word &= allowed);
}

/// For each state of `weak`, the states of `strong` that have a move on each of its classes.
fn having_the_classes(
    weak: &TransitionTable,
    strong: &TransitionTable,
    budget: &mut Budget,
) -> Result<BitMatrix> {
    let (rows, width) = (weak.states() + 3 * weak.classes, bits::words_for(strong.states()));
    budget.limits.check_memory("the simulation", 8 * rows * width)?;
    // Weighted so that a budget bounds the memory too.
    budget.spend((32 * rows + weak.edges.len()) * width)?;
    let mut having = BitMatrix::zeros(strong.classes, strong.states());
    strong
        .edges
        .iter()
        .for_each(|edge| bits::insert(having.row_mut(edge.class as usize), edge.source.index()));
    let all = BitMatrix::from_fn(1, strong.states(), |_, _| true);
    let mut candidates = all.select_rows(std::iter::repeat_n(0, weak.states()));
    for edge in &weak.edges {
        cut(candidates.row_mut(edge.source.index()), having.row(edge.class as usize));
    }
    Ok(candidates)
}

/// A block is 32 classes in one word: a bit for each, and one more if its transition is accepting.
const BLOCK: usize = 32;
/// A bundle goes on across fewer than so many empty blocks.
const GAP: usize = 4;

/// The transitions into one state. With many classes, a bundle of blocks for each source is far less to go
/// through.
#[derive(Clone, Default)]
struct Arrivals {
    /// Sources, and their blocks.
    bundles: Vec<(u32, Range<u32>)>,
    words: Vec<u64>,
}

impl Arrivals {
    fn of_each_state(automaton: &TransitionTable) -> Vec<Self> {
        let mut arrivals = vec![Self::default(); automaton.states()];
        automaton.edges.iter().for_each(|edge| arrivals[edge.target.index()].push(edge));
        arrivals
    }

    /// Takes the transitions in their order.
    fn push(&mut self, edge: &Edge) {
        let block = edge.class / BLOCK as u32;
        let added = match self.bundles.last_mut() {
            Some((source, blocks)) if *source == edge.source.0 && block < blocks.end + GAP as u32 => {
                block + 1 - std::mem::replace(&mut blocks.end, block + 1)
            }
            _ => {
                self.bundles.push((edge.source.0, block..block + 1));
                1
            }
        };
        let last = self.words.len() + added as usize - 1;
        self.words.resize(last + 1, 0);
        self.words[last] |= (1 + 2 * u64::from(edge.accepting)) << (2 * (edge.class as usize % BLOCK));
    }

    /// Each bundle's source, first block and words.
    fn bundles(&self) -> impl Iterator<Item = (usize, usize, &[u64])> {
        self.bundles.iter().scan(&self.words[..], |rest, (source, blocks)| {
            Some((*source as usize, blocks.start as usize, rest.split_off(..blocks.len())?))
        })
    }
}

/// The strongly connected components, each after those that it leads to.
fn components_successors_first(automaton: &TransitionTable) -> Vec<Vec<usize>> {
    let graph = automaton.graph(|_| true);
    let (mut order, component_of) = (graph.successors_first(), graph.components());
    // A depth-first search leaves a component for the last time after all that it leads to.
    let mut last_place = vec![0; order.len()];
    for (place, &state) in order.iter().enumerate() {
        last_place[component_of[state] as usize] = place;
    }
    order.sort_by_key(|&state| last_place[component_of[state] as usize]);
    order.chunk_by(|&a, &b| component_of[a] == component_of[b]).map(<[_]>::to_vec).collect()
}

/// The largest simulation within `relation`.
fn refined(
    mut relation: BitMatrix,
    weak: &TransitionTable,
    strong: &TransitionTable,
    budget: &mut Budget,
) -> Result<BitMatrix> {
    let [into_weak, into_strong] = [weak, strong].map(Arrivals::of_each_state);
    // For each strong state, the blocks of its transitions to a simulator of the state at hand.
    let blocks = weak.classes.div_ceil(BLOCK);
    let mut answers = vec![0; blocks * strong.states()];
    let mut is_stale = vec![true; weak.states()];
    let (mut filled, mut candidates) = (Vec::new(), Vec::new());
    // A cycle can take a sweep for each state that it loses. What leads to it waits until that is over.
    let components = components_successors_first(weak);
    let mut unsettled = &components[..];
    while let Some((component, later)) = unsettled.split_first() {
        if !component.iter().any(|&state| is_stale[state]) {
            unsettled = later;
            continue;
        }
        budget.spend(component.len())?;
        for &state in component {
            if !std::mem::take(&mut is_stale[state]) {
                continue;
            }
            let mut steps = relation.width();
            for simulator in bits::ones(relation.row(state)) {
                for (source, first, words) in into_strong[simulator].bundles() {
                    let place = source * blocks + first..source * blocks + first + words.len();
                    bits::unite(&mut answers[place.clone()], words);
                    filled.push(place);
                    steps += 1 + words.len() / 4;
                }
            }
            for (source, first, words) in into_weak[state].bundles() {
                let row = relation.row_mut(source);
                candidates.clear();
                candidates.extend_from_slice(row);
                steps += row.len() + bits::count(row) * (1 + words.len() / 4);
                for other in bits::ones(&candidates) {
                    let answered = &answers[other * blocks + first..];
                    if words.iter().zip(answered).any(|(word, answered)| word & !answered != 0) {
                        bits::flip(row, other);
                        is_stale[source] = true;
                    }
                }
            }
            for place in filled.drain(..) {
                match &mut answers[place] {
                    // By far the most common, and not worth a call.
                    [word] => *word = 0,
                    words => words.fill(0),
                }
            }
            budget.spend(steps)?;
        }
    }
    Ok(relation)
}
