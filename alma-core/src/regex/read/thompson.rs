//! Thompson's construction, and the removal of its empty moves.
//!
//! A state of the NFA is a node together with what the assertions can tell about the letter before it.

use regex_syntax::hir::{Class, Hir, HirKind, Literal, Look, LookSet, Repetition};
use rustc_hash::{FxHashMap, FxHashSet};

use super::assertions::{Neighbour, holds};
use crate::buchi::State;
use crate::limits::{MAX_FILE_STATES, MAX_TRANSITIONS};
use crate::nfa::Nfa;
use crate::words::{Alphabet, LetterClasses};
use crate::{Error, Limits, Result};

/// Ranges of characters with both their ends, ascending and disjoint.
type Ranges = Vec<(char, char)>;

/// The number of the one [`Node::Accept`].
const ACCEPT: usize = 0;

enum Node {
    Accept,
    /// Reads a character of one of the [`Thompson::sets`].
    Read {
        set: usize,
        next: usize,
    },
    Assert {
        assertion: Look,
        next: usize,
    },
    Fork(Vec<usize>),
}

pub struct Thompson {
    nodes: Vec<Node>,
    start: usize,
    /// The distinct sets of characters, with their numbers.
    sets: FxHashMap<Ranges, usize>,
    assertions: LookSet,
}

pub fn text_of(literal: &Literal) -> &str {
    std::str::from_utf8(&literal.0).expect("the translator refuses patterns that match more than UTF-8")
}

pub fn ranges_of(class: &Class) -> Ranges {
    match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
        Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
    }
}

fn contains(ranges: &Ranges, character: char) -> bool {
    let place = ranges.partition_point(|&(_, last)| last < character);
    ranges.get(place).is_some_and(|&(first, _)| first <= character)
}

fn too_large(most: usize, what: &str) -> Error {
    Error::Limit(format!(
        "with its repetitions written out, the regular expression has more than {most} {what}"
    ))
}

impl Thompson {
    pub fn of(hir: &Hir) -> Result<Self> {
        let assertions = hir.properties().look_set();
        let mut this = Self { nodes: vec![Node::Accept], start: 0, sets: FxHashMap::default(), assertions };
        this.start = this.before(hir, ACCEPT)?;
        Ok(this)
    }

    /// Adds nodes that match `hir` and then go on to `next`, and returns the first.
    fn before(&mut self, hir: &Hir, mut next: usize) -> Result<usize> {
        match hir.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Literal(literal) => {
                for character in text_of(literal).chars().rev() {
                    next = self.read(vec![(character, character)], next)?;
                }
                Ok(next)
            }
            HirKind::Class(class) => self.read(ranges_of(class), next),
            HirKind::Look(assertion) => self.add(Node::Assert { assertion: *assertion, next }),
            HirKind::Capture(group) => self.before(&group.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.before(part, next)),
            HirKind::Alternation(choices) => {
                let firsts = choices.iter().map(|choice| self.before(choice, next)).collect::<Result<_>>()?;
                self.add(Node::Fork(firsts))
            }
            HirKind::Repetition(repetition) => self.repeated(repetition, next),
        }
    }

    /// Whether a repetition is greedy decides where a match ends, which is no question for a whole word.
    fn repeated(&mut self, Repetition { min, max, sub, .. }: &Repetition, exit: usize) -> Result<usize> {
        // A copy that matches the empty word may as well be left out, as long as no assertion is in it.
        let is_optional = sub.properties().minimum_len() == Some(0) && sub.properties().look_set().is_empty();
        let mut required = if is_optional { 0 } else { *min };
        let mut next = exit;
        match *max {
            Some(max) => {
                for _ in required..max {
                    let copy = self.before(sub, next)?;
                    // If empty moves led through a copy, each state would have transitions into all later copies.
                    let mut targets =
                        if is_optional && max > 1 { self.first_reads(copy, next) } else { vec![copy] };
                    targets.push(exit);
                    next = self.add(Node::Fork(targets))?;
                }
            }
            None => {
                let fork = self.add(Node::Fork(Vec::new()))?;
                let body = self.before(sub, fork)?;
                self.nodes[fork] = Node::Fork(vec![body, exit]);
                next = if required == 0 { fork } else { body };
                required = required.saturating_sub(1);
            }
        }
        for _ in 0..required {
            next = self.before(sub, next)?;
        }
        Ok(next)
    }

    /// The nodes that read the first character of a part without assertions, which leads from `first` to `end`.
    fn first_reads(&self, first: usize, end: usize) -> Vec<usize> {
        let mut nodes = self.closure(first, end, Neighbour::Edge, Neighbour::Edge);
        nodes.retain(|&node| node != end && matches!(self.nodes[node], Node::Read { .. }));
        nodes
    }

    fn read(&mut self, ranges: Ranges, next: usize) -> Result<usize> {
        let fresh = self.sets.len();
        let set = *self.sets.entry(ranges).or_insert(fresh);
        self.add(Node::Read { set, next })
    }

    fn add(&mut self, node: Node) -> Result<usize> {
        if self.nodes.len() == MAX_FILE_STATES {
            return Err(too_large(MAX_FILE_STATES, "parts"));
        }
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    /// `letters` are the characters of the alphabet.
    pub fn to_nfa(&self, alphabet: &Alphabet, letters: &[char], limits: &Limits) -> Result<Nfa> {
        let classes = self.classes(letters, limits)?;
        let examples: Vec<_> =
            classes.representatives().iter().map(|letter| letters[letter.index()]).collect();
        let neighbours: Vec<_> =
            examples.iter().map(|&example| Neighbour::of(example, self.assertions)).collect();
        let mut members = vec![Vec::new(); self.sets.len()];
        for (ranges, &set) in &self.sets {
            members[set].extend((0..examples.len()).filter(|&class| contains(ranges, examples[class])));
        }
        let mut kinds = [&neighbours[..], &[Neighbour::Edge]].concat();
        kinds.sort_unstable();
        kinds.dedup();

        let mut states = vec![(self.start, Neighbour::Edge)];
        let mut numbers = FxHashMap::default();
        let mut finals = Vec::new();
        let mut edges = Vec::new();
        let mut source = State(0);
        let mut steps = 0;
        while let Some(&(node, before)) = states.get(source.index()) {
            for &after in &kinds {
                let closure = self.closure(node, ACCEPT, before, after);
                steps += closure.len();
                for node in closure {
                    match self.nodes[node] {
                        Node::Accept if after == Neighbour::Edge => finals.push(source),
                        Node::Read { set, next } => {
                            for &class in members[set].iter().filter(|&&class| neighbours[class] == after) {
                                let target = *numbers.entry((next, after)).or_insert_with(|| {
                                    states.push((next, after));
                                    State(states.len() as u32 - 1)
                                });
                                edges.push((source, class as u32, target));
                            }
                        }
                        _ => {}
                    }
                }
            }
            if edges.len().max(steps) > MAX_TRANSITIONS {
                return Err(too_large(MAX_TRANSITIONS, "transitions"));
            }
            limits.check_stop()?;
            source.0 += 1;
        }
        Ok(Nfa::from_classes(alphabet.clone(), classes, states.len(), &[State(0)], &finals, edges))
    }

    /// The letters that neither a set nor an assertion tells apart.
    fn classes(&self, letters: &[char], limits: &Limits) -> Result<LetterClasses> {
        let mut classes =
            LetterClasses::by_key(letters.iter().map(|&letter| Neighbour::of(letter, self.assertions)));
        for ranges in self.sets.keys() {
            limits.check_stop()?;
            let is_member = letters.iter().map(|&letter| contains(ranges, letter));
            classes = LetterClasses::by_key(classes.numbers().iter().zip(is_member));
        }
        Ok(classes)
    }

    /// The nodes that empty moves lead to, at a place between these two neighbours. They go no further than `end`.
    fn closure(&self, node: usize, end: usize, before: Neighbour, after: Neighbour) -> Vec<usize> {
        let mut closure = Vec::new();
        let mut seen = FxHashSet::default();
        let mut waiting = vec![node];
        while let Some(node) = waiting.pop() {
            if !seen.insert(node) {
                continue;
            }
            closure.push(node);
            match &self.nodes[node] {
                _ if node == end => {}
                Node::Fork(targets) => waiting.extend(targets),
                Node::Assert { assertion, next } if holds(*assertion, before, after) => waiting.push(*next),
                _ => {}
            }
        }
        closure
    }
}
