//! Two minimal DFAs side by side, and which of their states correspond.

use std::collections::VecDeque;

use crate::dfa::{Transitions, explore};
use crate::graph::Graph;
use crate::words::{Letter, LetterClasses, Word};
use crate::{Dfa, Limits, M2ma, Result};

/// How many letters ahead two states are compared, and how much less each further letter counts.
const HORIZON: usize = 24;
const DISCOUNT: f64 = 0.7;

/// The DFA of the *pairs*: the two states that one word leads to. Pair 0 is that of the empty word.
pub struct Product {
    sides: [Dfa; 2],
    sinks: [Option<usize>; 2],
    pairs: Vec<[usize; 2]>,
    pub classes: LetterClasses,
    pub transitions: Transitions,
    /// For each pair, the length of the shortest suffix that only one of its states accepts.
    distances: Vec<Option<usize>>,
}

impl Product {
    /// The models are minimal, and have one alphabet.
    pub fn of(models: [&M2ma; 2], limits: &Limits) -> Result<Self> {
        let sides = [Dfa::of(models[0], limits)?.0, Dfa::of(models[1], limits)?.0];
        let own_classes = |letter| sides.each_ref().map(|dfa| dfa.classes.class_of(letter));
        let classes = LetterClasses::by_key(models[0].alphabet().letters().map(own_classes));
        let step = |pairs: &[u64], class: usize, images: &mut Vec<u64>| {
            let own = own_classes(classes.representatives()[class]);
            for pair in pairs.chunks(2) {
                images.extend([0, 1].map(|at| sides[at].transitions.next(pair[at] as usize, own[at]) as u64));
            }
        };
        let (pairs, transitions) =
            explore("the product of the DFAs", &[0, 0], classes.count(), limits, step)?;
        let pairs = pairs.keys().map(|pair| [pair[0] as usize, pair[1] as usize]).collect();
        let sinks = sides.each_ref().map(Dfa::sink);
        let mut product = Self { sides, sinks, pairs, classes, transitions, distances: Vec::new() };
        product.distances = product.distances_to_disagreement();
        Ok(product)
    }

    pub fn size(&self) -> usize {
        self.pairs.len()
    }

    pub fn successors(&self, pair: usize) -> impl Iterator<Item = usize> + Clone {
        self.transitions.row(pair).iter().map(|&target| target as usize)
    }

    /// If exactly one state of the pair accepts, whether that is the first.
    pub fn disagreement(&self, pair: usize) -> Option<bool> {
        let [first, second] = [0, 1].map(|side| self.sides[side].accepting.get(self.pairs[pair][side]));
        (first != second).then_some(first)
    }

    /// The length of the shortest suffix that tells the two states apart, if any does.
    pub fn distance(&self, pair: usize) -> Option<usize> {
        self.distances[pair]
    }

    /// Appends that suffix, and returns the pair that it ends in.
    pub fn append_suffix(&self, mut pair: usize, word: &mut Word) -> usize {
        while let Some(class) = self.towards_disagreement(pair) {
            word.push(self.letter(class));
            pair = self.transitions.next(pair, class);
        }
        pair
    }

    /// The class of that suffix's first letter, if it has one.
    pub fn towards_disagreement(&self, pair: usize) -> Option<usize> {
        let nearer = self.distances[pair]?.checked_sub(1)?;
        self.successors(pair).position(|target| self.distances[target] == Some(nearer))
    }

    pub fn letter(&self, class: usize) -> Letter {
        self.classes.representatives()[class]
    }

    /// How many of the two states are sinks.
    pub fn sinks_in(&self, pair: usize) -> usize {
        (0..2).filter(|&side| self.sinks[side] == Some(self.pairs[pair][side])).count()
    }

    /// Whether neither state accepts a word that is not empty.
    pub fn is_end(&self, pair: usize) -> bool {
        self.successors(pair).all(|target| self.sinks_in(target) == 2)
    }

    /// For each pair, whether it is *aligned*: of all the partners that one of its states has, the other is
    /// the most like it. No state is aligned with a sink.
    pub fn alignment(&self) -> Vec<bool> {
        let unlikeness = self.unlikeness();
        let mut is_aligned = vec![false; self.size()];
        for (side, dfa) in self.sides.iter().enumerate() {
            let mut best: Vec<Option<usize>> = vec![None; dfa.states()];
            for pair in (0..self.size()).filter(|&pair| self.sinks_in(pair) == 0) {
                let best = &mut best[self.pairs[pair][side]];
                if best.is_none_or(|rival| unlikeness[pair] < unlikeness[rival]) {
                    *best = Some(pair);
                }
            }
            for pair in best.into_iter().flatten() {
                is_aligned[pair] = true;
            }
        }
        is_aligned
    }

    /// For each pair, whether one of its states is in no aligned pair, and so in a part that one DFA has alone.
    pub fn has_unaligned_state(&self, is_aligned: &[bool]) -> Vec<bool> {
        let mut is_matched = self.sides.each_ref().map(|dfa| vec![false; dfa.states()]);
        for (pair, _) in self.pairs.iter().zip(is_aligned).filter(|(_, is_aligned)| **is_aligned) {
            is_matched[0][pair[0]] = true;
            is_matched[1][pair[1]] = true;
        }
        let is_alone = |side: usize, state| Some(state) != self.sinks[side] && !is_matched[side][state];
        self.pairs.iter().map(|pair| is_alone(0, pair[0]) || is_alone(1, pair[1])).collect()
    }

    /// For each pair, how often its states disagree on a random walk that avoids what both reject for good.
    fn unlikeness(&self) -> Vec<f64> {
        let sinks: Vec<_> = (0..self.size()).map(|pair| self.sinks_in(pair)).collect();
        let own = |pair| f64::from(sinks[pair] == 1 || self.disagreement(pair).is_some());
        let own: Vec<_> = (0..self.size()).map(own).collect();
        let mut unlikeness = own.clone();
        for _ in 0..HORIZON {
            let ahead = |pair: usize| {
                let live = self.successors(pair).filter(|&target| sinks[target] < 2);
                let sum: f64 = live.clone().map(|target| unlikeness[target]).sum();
                own[pair] + DISCOUNT * sum / live.count().max(1) as f64
            };
            unlikeness = (0..self.size()).map(ahead).collect();
        }
        unlikeness
    }

    fn distances_to_disagreement(&self) -> Vec<Option<usize>> {
        let backwards = (0..self.size()).flat_map(|pair| self.successors(pair).map(move |to| (to, pair)));
        let sources = Graph::new(self.size(), backwards);
        let mut distances: Vec<_> = (0..self.size()).map(|pair| self.disagreement(pair).map(|_| 0)).collect();
        let mut queue: VecDeque<_> = (0..self.size()).filter(|&pair| distances[pair].is_some()).collect();
        while let Some(pair) = queue.pop_front() {
            for source in sources.successors(pair) {
                if distances[source].is_none() {
                    distances[source] = distances[pair].map(|distance| distance + 1);
                    queue.push_back(source);
                }
            }
        }
        distances
    }
}
