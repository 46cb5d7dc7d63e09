//! State elimination (Brzozowski and McCluskey). The next state to go is the one whose removal adds the
//! least text, as Delgado and Morais propose in "Approximation to the Smallest Regular Expression for a
//! Given Regular Language" (2004).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::algebra::Algebra;
use super::effort::Effort;
use super::expression::{EMPTY_WORD, Expression, Times};
use super::language::Language;
use crate::Random;

/// An automaton with an expression on each arc. Its last two states are a new initial and a new final one.
struct Arcs {
    outgoing: Vec<BTreeMap<usize, Expression>>,
    sources: Vec<BTreeSet<usize>>,
    /// The length of all the expressions together.
    length: usize,
}

/// An expression of a language that is not empty; `None` once the arcs are far longer than `most` characters.
/// With `noise`, the order is disturbed at random.
pub fn expression_of(
    language: &Language,
    most: usize,
    mut noise: Option<&mut Random>,
    algebra: &mut Algebra,
    effort: &Effort,
) -> Option<Expression> {
    let states = language.states();
    let mut arcs = Arcs::of(language, algebra);
    // Arcs that are folded into one can end far shorter than they began.
    let most = 2 * (most + arcs.length);
    let mut weight = |arcs: &Arcs, state, algebra: &Algebra| {
        let percent = noise.as_mut().map_or(100, |random| 50 + random.below(100));
        arcs.weight(state, algebra).saturating_mul(percent)
    };
    let mut weights: Vec<_> = (0..states).map(|state| weight(&arcs, state, algebra)).collect();
    let mut waiting: BTreeSet<_> = (0..states).map(|state| (weights[state], Reverse(state))).collect();
    while let Some((_, Reverse(state))) = waiting.pop_first() {
        let neighbours = arcs.eliminate(state, most, algebra);
        effort.spend(2 * std::mem::take(&mut algebra.steps));
        for neighbour in neighbours? {
            if neighbour < states && waiting.remove(&(weights[neighbour], Reverse(neighbour))) {
                weights[neighbour] = weight(&arcs, neighbour, algebra);
                waiting.insert((weights[neighbour], Reverse(neighbour)));
            }
        }
    }
    arcs.outgoing[states].get(&(states + 1)).copied()
}

impl Arcs {
    fn of(language: &Language, algebra: &mut Algebra) -> Self {
        let states = language.states();
        let mut arcs = Self {
            outgoing: vec![BTreeMap::new(); states + 2],
            sources: vec![BTreeSet::new(); states + 2],
            length: 0,
        };
        arcs.add(states, 0, EMPTY_WORD, algebra);
        for state in 0..states {
            let mut classes = BTreeMap::<_, Vec<_>>::new();
            for (class, target) in language.edges_from(state) {
                classes.entry(target).or_default().push(class);
            }
            for (target, classes) in classes {
                arcs.add(state, target, algebra.letters(classes), algebra);
            }
            if language.is_accepting(state) {
                arcs.add(state, states + 1, EMPTY_WORD, algebra);
            }
        }
        arcs
    }

    fn add(&mut self, source: usize, target: usize, mut expression: Expression, algebra: &mut Algebra) {
        if let Some(earlier) = self.remove(source, target, algebra) {
            expression = algebra.union(&[earlier, expression]);
        }
        algebra.steps += 1;
        self.length += algebra.length(expression);
        self.outgoing[source].insert(target, expression);
        self.sources[target].insert(source);
    }

    fn remove(&mut self, source: usize, target: usize, algebra: &Algebra) -> Option<Expression> {
        let expression = self.outgoing[source].remove(&target)?;
        self.sources[target].remove(&source);
        self.length -= algebra.length(expression);
        Some(expression)
    }

    /// How much longer the arcs would be without the state, if nothing simplified.
    fn weight(&self, state: usize, algebra: &Algebra) -> usize {
        let length = |source: usize, target: usize| algebra.length(self.outgoing[source][&target]) + 1;
        let entries = self.sources[state].iter().filter(|&&source| source != state);
        let exits = self.outgoing[state].keys().filter(|&&target| target != state);
        let entry_count = entries.clone().count();
        let exit_count = exits.clone().count();
        let own_loop = if self.sources[state].contains(&state) { length(state, state) } else { 0 };
        entries.map(|&source| length(source, state)).sum::<usize>() * (exit_count - 1)
            + exits.map(|&target| length(state, target)).sum::<usize>() * (entry_count - 1)
            + own_loop * (entry_count * exit_count - 1)
    }

    /// Leads every path round the state, and returns its neighbours; `None` if the arcs outgrow `most`.
    fn eliminate(&mut self, state: usize, most: usize, algebra: &mut Algebra) -> Option<Vec<usize>> {
        let own_loop = self.remove(state, state, algebra).unwrap_or(EMPTY_WORD);
        let own_loop = algebra.repeat(own_loop, Times::ANY);
        let sources: Vec<_> = self.sources[state].iter().copied().collect();
        let targets: Vec<_> = self.outgoing[state].keys().copied().collect();
        let entries: Vec<_> =
            sources.iter().filter_map(|&source| self.remove(source, state, algebra)).collect();
        let exits: Vec<_> =
            targets.iter().filter_map(|&target| self.remove(state, target, algebra)).collect();
        for (&source, &entry) in sources.iter().zip(&entries) {
            for (&target, &exit) in targets.iter().zip(&exits) {
                self.add(source, target, algebra.sequence(&[entry, own_loop, exit]), algebra);
                if self.length > most {
                    return None;
                }
            }
        }
        Some([sources, targets].concat())
    }
}
