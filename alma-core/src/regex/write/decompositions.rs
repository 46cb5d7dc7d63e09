//! Ways to take a language apart.
//!
//! The *residual* of a state is the set of words that it accepts. Most decompositions rest on which residuals
//! include which, as residual automata do (Denis, Lemay and Terlutte, "Residual Finite State Automata", 2002):
//! if Y is a state's residual, and X leads only to states that include it, then X Y lies in the language.

use std::cmp::Reverse;

use super::effort::Effort;
use super::language::{Builder, Language};
use crate::graph::Graph;

/// How many states are tried as the place of a split, and how many splits of each kind are handed on.
const MOST_PLACES: usize = 12;
const MOST_SPLITS: usize = 6;
/// Comparing all pairs of residuals takes quadratic time, so larger DFAs are left to state elimination.
const MOST_STATES: usize = 1000;

/// A regular expression whose leaves are whole languages, none of them empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decomposition<P> {
    Part(P),
    Sequence(Vec<Self>),
    Union(Vec<Self>),
    Optional(Box<Self>),
    Star(Box<Self>),
    Reverse(Box<Self>),
}

use Decomposition::{Optional, Part, Sequence, Star, Union};

impl<P> Decomposition<P> {
    pub fn parts(&self) -> Vec<&P> {
        match self {
            Part(part) => vec![part],
            Sequence(all) | Union(all) => all.iter().flat_map(Self::parts).collect(),
            Optional(inner) | Star(inner) | Self::Reverse(inner) => inner.parts(),
        }
    }

    pub fn map<Q>(self, convert: &mut impl FnMut(P) -> Q) -> Decomposition<Q> {
        match self {
            Part(part) => Part(convert(part)),
            Sequence(all) => Sequence(all.into_iter().map(|each| each.map(convert)).collect()),
            Union(all) => Union(all.into_iter().map(|each| each.map(convert)).collect()),
            Optional(inner) => Optional(inner.map(convert).into()),
            Star(inner) => Star(inner.map(convert).into()),
            Self::Reverse(inner) => Decomposition::Reverse(inner.map(convert).into()),
        }
    }
}

type Split = Decomposition<Language>;

/// Promising decompositions of a language that is not empty, read from the left.
pub fn of(language: &Language, reverse: Option<&Language>, effort: &Effort) -> Vec<Split> {
    if language.states() > MOST_STATES {
        return Vec::new();
    }
    let whole = Whole::new(language, effort);
    let mut found = Vec::new();
    found.extend(whole.optional());
    found.extend(whole.loop_at_start());
    found.extend(whole.leading_star());
    found.extend(reverse.and_then(|reverse| whole.core_between_stars(&Whole::new(reverse, effort))));
    found.extend(whole.chain());
    let concatenations = smallest(whole.concatenations());
    // A union would spell twice what a concatenation spells once.
    if concatenations.is_empty() {
        found.extend(smallest(whole.unions_by_state()));
        found.extend(smallest(whole.unions_by_letter()));
    }
    found.extend(concatenations);
    found
}

/// The splits whose parts have the fewest arcs.
fn smallest(mut splits: Vec<Split>) -> Vec<Split> {
    splits.sort_by_cached_key(|split| split.parts().iter().map(|part| part.arcs().len()).sum::<usize>());
    splits.dedup();
    splits.truncate(MOST_SPLITS);
    splits
}

/// At most `most` of the items, evenly spread, with the first and the last among them.
fn spread<T: Copy>(items: Vec<T>, most: usize) -> Vec<T> {
    if items.len() <= most {
        return items;
    }
    (0..most).map(|place| items[place * (items.len() - 1) / (most - 1)]).collect()
}

struct Whole<'a> {
    language: &'a Language,
    build: Builder<'a>,
    effort: &'a Effort,
    arcs: Vec<(usize, usize)>,
    /// `includers[q][p]`: whether the residual of p includes that of q.
    includers: Vec<Vec<bool>>,
}

impl<'a> Whole<'a> {
    fn new(language: &'a Language, effort: &'a Effort) -> Self {
        effort.spend(language.states().pow(2) * language.classes() / 8);
        let build = Builder::for_parts_of(language, effort);
        Self { language, build, effort, arcs: language.arcs(), includers: includers(language) }
    }

    /// (L without the empty word)?
    fn optional(&self) -> Option<Split> {
        if !self.language.is_accepting(0) || self.language.is_empty_word() {
            return None;
        }
        Some(Optional(Part(self.build.without_empty_word(self.language)?).into()))
    }

    /// (the ways back to the initial state)* (the words that never come back)
    fn loop_at_start(&self) -> Option<Split> {
        let language = self.language;
        self.arcs.iter().find(|&&(_, target)| target == 0)?;
        let is_back = |&(state, has_moved): &(usize, bool)| has_moved && state == 0;
        let step =
            |key: &(usize, bool), class| Some((language.next(key.0, class).filter(|_| !is_back(key))?, true));
        let returns = self.build.explore((0, false), step, is_back)?;
        let onwards = |&state: &usize, class| language.next(state, class).filter(|&target| target != 0);
        let rest = self.build.explore(0, onwards, |&state| language.is_accepting(state))?;
        Some(Sequence(vec![Star(Part(returns).into()), Part(rest)]))
    }

    /// The *free prefixes*: the non-empty words x for which x L lies in the language L. `None` if there are none.
    fn free_prefixes(&self) -> Option<Language> {
        self.arcs.iter().find(|&&(_, target)| self.includers[0][target])?;
        self.build.without_empty_word(&self.build.reaching(self.language, |state| self.includers[0][state])?)
    }

    /// The star of the free prefixes that are not made of two.
    fn star_of(&self, free: &Language) -> Option<Split> {
        Some(Star(Part(self.build.minus(free, &self.build.concatenation(free, free)?)?).into()))
    }

    /// (free prefixes)* (the words from which none can be taken)
    fn leading_star(&self) -> Option<Split> {
        let free = self.free_prefixes()?;
        let rest = self.build.minus(self.language, &self.build.concatenation(&free, self.language)?)?;
        Some(Sequence(vec![self.star_of(&free)?, Part(rest)]))
    }

    /// The same on both sides at once, which finds the `abc` of "all words that hold `abc`".
    fn core_between_stars(&self, reverse: &Whole) -> Option<Split> {
        let prefixes = self.free_prefixes()?;
        let suffixes = self.build.reverse(&reverse.free_prefixes()?)?;
        let core = self.build.minus(self.language, &self.build.concatenation(&prefixes, self.language)?)?;
        let core = self.build.minus(&core, &self.build.concatenation(self.language, &suffixes)?)?;
        Some(Sequence(vec![self.star_of(&prefixes)?, Part(core), self.star_of(&suffixes)?]))
    }

    /// Whether every accepted word passes one of these states.
    fn is_cut(&self, graph: &Graph, is_member: impl Fn(usize) -> bool) -> bool {
        self.effort.spend(self.arcs.len() / 16);
        let mut is_seen = vec![false; self.language.states()];
        let mut waiting = vec![0];
        while let Some(state) = waiting.pop() {
            if !is_member(state) && !std::mem::replace(&mut is_seen[state], true) {
                if self.language.is_accepting(state) {
                    return false;
                }
                waiting.extend(graph.successors(state));
            }
        }
        true
    }

    fn graph(&self) -> Graph {
        Graph::new(self.language.states(), self.arcs.iter().copied())
    }

    /// The pieces between the *dominators*, the states that every accepted word passes. Only the first
    /// dominator of a cycle counts, so that no piece has to go back.
    fn chain(&self) -> Option<Split> {
        let graph = self.graph();
        let components = graph.components();
        let mut dominators = vec![0];
        for state in 1..self.language.states() {
            let last = dominators[dominators.len() - 1];
            if components[state] != components[last] && self.is_cut(&graph, |other| other == state) {
                dominators.push(state);
            }
        }
        let &[_, .., last] = &dominators[..] else { return None };
        let mut pieces = Vec::new();
        for ends in dominators.windows(2) {
            pieces.push(Part(self.build.first_reaching(self.language, ends[0], |state| state == ends[1])?));
        }
        pieces.push(Part(self.build.residual(self.language, last)?));
        Some(Sequence(pieces))
    }

    fn concatenations(&self) -> Vec<Split> {
        let graph = self.graph();
        let may_split = |&state: &usize| self.is_cut(&graph, |other| self.includers[state][other]);
        let places = spread((1..self.language.states()).filter(may_split).collect(), MOST_PLACES);
        let splits = places.into_iter().flat_map(|state| self.splits_at(state));
        splits.filter(|split| matches!(split, Sequence(_))).collect()
    }

    /// Splits at the states where most arcs meet, whose residuals state elimination would spell most often.
    fn unions_by_state(&self) -> Vec<Split> {
        let mut arrivals = vec![0; self.language.states()];
        for &(source, target) in &self.arcs {
            arrivals[target] += usize::from(source != target);
        }
        let mut places: Vec<_> = (1..self.language.states()).collect();
        places.sort_by_key(|&state| Reverse(arrivals[state]));
        places.truncate(MOST_PLACES);
        places.into_iter().flat_map(|state| self.splits_at(state)).collect()
    }

    /// X Y | the rest, where Y is the residual of the state, for three choices of X.
    fn splits_at(&self, state: usize) -> Vec<Split> {
        let language = self.language;
        let tail = self.build.residual(language, state).filter(|tail| !tail.is_empty_word());
        let Some(tail) = tail.filter(|_| !self.effort.is_exhausted()) else { return Vec::new() };
        let includes = |other: usize| self.includers[state][other];
        let mut heads = vec![
            self.build.first_reaching(language, 0, |other| other == state),
            self.build.first_reaching(language, 0, includes),
            self.build.reaching(language, includes),
        ];
        heads.dedup();
        let split = |head: Language| {
            let rest = self.build.minus(language, &self.build.concatenation(&head, &tail)?)?;
            let product = Sequence(vec![Part(head), Part(tail.clone())]);
            Some(if rest.is_empty() { product } else { Union(vec![product, Part(rest)]) })
        };
        heads.into_iter().flatten().filter(|head| head != language).filter_map(split).collect()
    }

    /// The words that hold a letter | those that do not. A separator often marks one form of several.
    fn unions_by_letter(&self) -> Vec<Split> {
        let language = self.language;
        let split = |class: usize| {
            let step = |&state: &usize, other| language.next(state, other).filter(|_| other != class);
            let without = self.build.explore(0, step, |&state| language.is_accepting(state))?;
            let with = self.build.minus(language, &without)?;
            (!with.is_empty() && !without.is_empty()).then(|| Union(vec![Part(without), Part(with)]))
        };
        let is_used =
            |&class: &usize| (0..language.states()).any(|state| language.next(state, class).is_some());
        (0..language.classes())
            .filter(is_used)
            .take_while(|_| !self.effort.is_exhausted())
            .filter_map(split)
            .collect()
    }
}

/// For each state, the states whose residuals include its own. A failure of inclusion spreads backwards.
fn includers(language: &Language) -> Vec<Vec<bool>> {
    let states = language.states();
    let mut includers = vec![vec![true; states]; states];
    let mut failures = Vec::new();
    for (small, row) in includers.iter_mut().enumerate() {
        for (large, includes) in row.iter_mut().enumerate() {
            let lacks_a_letter =
                || language.edges_from(small).any(|(class, _)| language.next(large, class).is_none());
            if (language.is_accepting(small) && !language.is_accepting(large)) || lacks_a_letter() {
                *includes = false;
                failures.push((small, large));
            }
        }
    }
    let predecessors = language.predecessors();
    while let Some((small, large)) = failures.pop() {
        for sources in &predecessors {
            for before_small in sources.successors(small) {
                for before_large in sources.successors(large) {
                    if std::mem::replace(&mut includers[before_small][before_large], false) {
                        failures.push((before_small, before_large));
                    }
                }
            }
        }
    }
    includers
}
