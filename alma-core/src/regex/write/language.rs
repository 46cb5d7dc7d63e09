//! Regular languages as canonical DFAs, and the operations that take them apart.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::effort::Effort;
use crate::Dfa;
use crate::dfa::Transitions;
use crate::graph::Graph;

const NO_STATE: u32 = u32::MAX;

/// A minimal DFA without its sink, numbered breadth first, so that `==` compares languages. State 0 is the
/// initial one, and the empty language has no state. Its letters are classes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Language {
    classes: usize,
    targets: Vec<u32>,
    accepting: Vec<bool>,
}

impl Language {
    pub fn of_dfa(dfa: &Dfa) -> Self {
        Self::minimal(&dfa.transitions, &dfa.accepting.iter().collect::<Vec<_>>())
    }

    fn minimal(complete: &Transitions, accepting: &[bool]) -> Self {
        let (minimal, originals) = complete.minimized(|state| accepting[state].into());
        let accepts = |state: usize| accepting[originals[state] as usize];
        let is_sink =
            |state: usize| !accepts(state) && minimal.row(state).iter().all(|&to| to as usize == state);
        let sink = (0..minimal.states()).find(|&state| is_sink(state));
        let mut language = Self { classes: minimal.classes, targets: Vec::new(), accepting: Vec::new() };
        if sink == Some(0) {
            return language;
        }
        let mut order = vec![0];
        let mut numbers = vec![NO_STATE; minimal.states()];
        numbers[0] = 0;
        while let Some(&state) = order.get(language.states()) {
            language.accepting.push(accepts(state));
            for target in minimal.row(state).iter().map(|&target| target as usize) {
                if numbers[target] == NO_STATE && Some(target) != sink {
                    numbers[target] = order.len() as u32;
                    order.push(target);
                }
                language.targets.push(numbers[target]);
            }
        }
        language
    }

    pub fn states(&self) -> usize {
        self.accepting.len()
    }

    pub fn classes(&self) -> usize {
        self.classes
    }

    pub fn is_empty(&self) -> bool {
        self.accepting.is_empty()
    }

    pub fn is_accepting(&self, state: usize) -> bool {
        self.accepting[state]
    }

    /// Whether the empty word is the only one.
    pub fn is_empty_word(&self) -> bool {
        self.states() == 1 && self.edges_from(0).next().is_none()
    }

    pub fn next(&self, state: usize, class: usize) -> Option<usize> {
        let target = self.targets[state * self.classes + class];
        (target != NO_STATE).then_some(target as usize)
    }

    /// Each class that has a transition from the state, with its target.
    pub fn edges_from(&self, state: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        (0..self.classes).filter_map(move |class| Some((class, self.next(state, class)?)))
    }

    /// The pairs of states that a transition joins, each once.
    pub fn arcs(&self) -> Vec<(usize, usize)> {
        let from = |state| self.edges_from(state).map(move |(_, target)| (state, target));
        let mut arcs: Vec<_> = (0..self.states()).flat_map(from).collect();
        arcs.sort_unstable();
        arcs.dedup();
        arcs
    }

    /// For each class, the graph of its transitions taken backwards.
    pub fn predecessors(&self) -> Vec<Graph> {
        let backwards =
            |class| (0..self.states()).filter_map(move |from| Some((self.next(from, class)?, from)));
        (0..self.classes).map(|class| Graph::new(self.states(), backwards(class))).collect()
    }
}

/// Builds languages from others. Each operation gives `None` if its DFA outgrows the bound.
pub struct Builder<'a> {
    effort: &'a Effort,
    classes: usize,
    most_states: usize,
}

impl<'a> Builder<'a> {
    /// A builder for parts of `whole`. One that is much larger than the whole will not make it simpler.
    pub fn for_parts_of(whole: &Language, effort: &'a Effort) -> Self {
        Self { effort, classes: whole.classes, most_states: 4 * whole.states() + 64 }
    }

    /// The language of the DFA whose states are the keys that `step` reaches from `start`.
    pub fn explore<K: Clone + Eq + Hash>(
        &self,
        start: K,
        step: impl Fn(&K, usize) -> Option<K>,
        accepts: impl Fn(&K) -> bool,
    ) -> Option<Language> {
        /// What minimizing costs for each class, however few the states.
        const OVERHEAD: usize = 4;
        let mut numbers = FxHashMap::from_iter([(start.clone(), 0)]);
        let mut keys = vec![start];
        let mut targets = Vec::new();
        let mut accepting = Vec::new();
        self.effort.spend(OVERHEAD * self.classes);
        while let Some(key) = keys.get(accepting.len()).cloned() {
            if keys.len() > self.most_states {
                return None;
            }
            self.effort.spend(self.classes);
            accepting.push(accepts(&key));
            for class in 0..self.classes {
                targets.push(step(&key, class).map_or(NO_STATE, |next| {
                    *numbers.entry(next).or_insert_with_key(|next| {
                        keys.push(next.clone());
                        keys.len() as u32 - 1
                    })
                }));
            }
        }
        let sink = keys.len() as u32;
        accepting.push(false);
        targets.resize(accepting.len() * self.classes, sink);
        for target in &mut targets {
            *target = sink.min(*target);
        }
        Some(Language::minimal(&Transitions { classes: self.classes, targets }, &accepting))
    }

    /// The words that a state accepts.
    pub fn residual(&self, language: &Language, state: usize) -> Option<Language> {
        self.explore(state, |&state, class| language.next(state, class), |&state| language.accepting[state])
    }

    /// The words that lead to a goal.
    pub fn reaching(&self, language: &Language, is_goal: impl Fn(usize) -> bool) -> Option<Language> {
        self.explore(0, |&state, class| language.next(state, class), |&state| is_goal(state))
    }

    /// The words that lead from `start` to a goal, and pass none before.
    pub fn first_reaching(
        &self,
        language: &Language,
        start: usize,
        is_goal: impl Fn(usize) -> bool,
    ) -> Option<Language> {
        let step = |&state: &usize, class| language.next(state, class).filter(|_| !is_goal(state));
        self.explore(start, step, |&state| is_goal(state))
    }

    pub fn without_empty_word(&self, language: &Language) -> Option<Language> {
        let step = |&(state, _): &(usize, bool), class| Some((language.next(state, class)?, true));
        self.explore((0, false), step, |&(state, has_moved)| has_moved && language.accepting[state])
    }

    pub fn minus(&self, first: &Language, second: &Language) -> Option<Language> {
        if first.is_empty() || second.is_empty() {
            return Some(first.clone());
        }
        let step = |&(own, other): &(usize, Option<usize>), class| {
            Some((first.next(own, class)?, other.and_then(|other| second.next(other, class))))
        };
        let accepts = |&(own, other): &(usize, Option<usize>)| {
            first.accepting[own] && !other.is_some_and(|other| second.accepting[other])
        };
        self.explore((0, Some(0)), step, accepts)
    }

    /// The concatenation of two languages that are not empty.
    pub fn concatenation(&self, first: &Language, second: &Language) -> Option<Language> {
        type Key = (Option<usize>, Vec<usize>);
        let key = |own: Option<usize>, mut others: Vec<usize>| {
            others.extend(own.is_some_and(|own| first.accepting[own]).then_some(0));
            others.sort_unstable();
            others.dedup();
            (own, others)
        };
        let step = |(own, others): &Key, class| {
            self.effort.spend(others.len() / 4);
            let others = others.iter().filter_map(|&other| second.next(other, class)).collect();
            let next = key(own.and_then(|own| first.next(own, class)), others);
            (next.0.is_some() || !next.1.is_empty()).then_some(next)
        };
        let accepts = |(_, others): &Key| others.iter().any(|&other| second.accepting[other]);
        self.explore(key(Some(0), Vec::new()), step, accepts)
    }

    /// The words read backwards.
    pub fn reverse(&self, language: &Language) -> Option<Language> {
        let predecessors = language.predecessors();
        let step = |states: &Vec<usize>, class: usize| {
            self.effort.spend(states.len() / 4);
            let mut sources: Vec<_> =
                states.iter().flat_map(|&state| predecessors[class].successors(state)).collect();
            sources.sort_unstable();
            (!sources.is_empty()).then_some(sources)
        };
        let finals = (0..language.states()).filter(|&state| language.accepting[state]).collect();
        self.explore(finals, step, |states| states.first() == Some(&0))
    }
}
