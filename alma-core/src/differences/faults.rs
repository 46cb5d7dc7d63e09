//! The steps at which two DFAs stop corresponding.
//!
//! A *step* is a transition of the product, from one pair of states to another. A pair *disagrees* if exactly
//! one of its states accepts, and its states *differ* if some suffix leads to a pair that disagrees. Two pairs
//! *differ alike* if the same suffixes do so.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::product::Product;
use crate::words::{Trie, Word};

/// A step from an aligned pair, either to one that is not aligned, or to one whose states disagree.
pub struct Fault {
    pub source: usize,
    pub target: usize,
    /// The classes of letters that make the step. There are none if the DFAs disagree on the empty word.
    pub classes: Vec<usize>,
    /// Whether it is the first DFA that accepts the witness.
    pub first_accepts: bool,
    /// Whether the step is not the fault's first, but a branch in a part that only one DFA has.
    pub is_branch: bool,
    /// The length of the shortest witness that takes the step.
    pub length: usize,
    /// The word that leads to the source, among [`Faults::prefixes`].
    prefix: u32,
}

pub struct Faults {
    /// No two repeat each other, and those with short witnesses come first.
    pub distinct: Vec<Fault>,
    prefixes: Trie,
}

impl Faults {
    pub fn witness(&self, fault: &Fault, product: &Product) -> Word {
        let mut word = self.prefixes.prefix(fault.prefix);
        word.extend(fault.classes.first().map(|&class| product.letter(class)));
        product.append_suffix(fault.target, &mut word);
        word
    }
}

/// A pair that a search has reached, with the word that led there.
#[derive(Clone, Copy)]
struct Visit {
    pair: usize,
    prefix: u32,
    depth: usize,
}

struct Search<'a> {
    product: &'a Product,
    /// For each pair, a number for the set of suffixes that tell its states apart.
    residuals: Vec<u32>,
    /// For each pair, whether it is the first state that accepts the shortest of those.
    first_accepts: Vec<bool>,
    prefixes: Trie,
    is_seen: Vec<bool>,
}

pub fn of(product: &Product) -> Faults {
    let mut search = Search::new(product);
    let is_aligned = product.alignment();
    let steps = search.steps_out_of(&is_aligned);
    let mut distinct = search.without_repeats(steps);
    let branches = search.branches(&distinct, &product.has_unaligned_state(&is_aligned));
    distinct.extend(branches);
    Faults { distinct, prefixes: search.prefixes }
}

impl<'a> Search<'a> {
    fn new(product: &'a Product) -> Self {
        let mut nearest_first: Vec<_> = (0..product.size()).collect();
        nearest_first.sort_by_key(|&pair| product.distance(pair));
        let mut first_accepts = vec![false; product.size()];
        for pair in nearest_first {
            first_accepts[pair] = match product.towards_disagreement(pair) {
                Some(class) => first_accepts[product.transitions.next(pair, class)],
                None => product.disagreement(pair) == Some(true),
            };
        }
        Self {
            product,
            residuals: residuals(product),
            first_accepts,
            prefixes: Trie::default(),
            is_seen: vec![false; product.size()],
        }
    }

    /// Searches the aligned pairs breadth first. Every word on which the DFAs differ takes one of the steps.
    fn steps_out_of(&mut self, is_aligned: &[bool]) -> Vec<Fault> {
        let product = self.product;
        let start = Visit { pair: 0, prefix: 0, depth: 0 };
        let mut faults = Vec::new();
        if product.disagreement(0).is_some() {
            faults.push(self.fault(start, 0, Vec::new()));
        }
        self.is_seen[0] = true;
        let mut queue = VecDeque::from([start]);
        while let Some(visit) = queue.pop_front() {
            let begins_to_disagree = |target| {
                product.disagreement(target).is_some()
                    && product.disagreement(target) != product.disagreement(visit.pair)
            };
            faults.extend(self.steps_from(visit, |target| !is_aligned[target] || begins_to_disagree(target)));
            self.visit_successors(visit, |target| is_aligned[target], &mut queue);
        }
        faults
    }

    /// Where one DFA has a part of its own, such as keywords that share their first letter, each step in
    /// it with letters that no witness has shown yet.
    fn branches(&mut self, faults: &[Fault], has_unaligned_state: &[bool]) -> Vec<Fault> {
        let product = self.product;
        let is_own = |pair: usize| has_unaligned_state[pair] && product.sinks_in(pair) == 1;
        let mut branches = Vec::new();
        for fault in faults.iter().filter(|fault| is_own(fault.target) && !fault.classes.is_empty()) {
            if std::mem::replace(&mut self.is_seen[fault.target], true) {
                continue;
            }
            let mut shown: FxHashSet<_> = fault.classes.iter().copied().collect();
            self.note_suffix(fault.target, &mut shown);
            let prefix = self.prefixes.push(fault.prefix, product.letter(fault.classes[0]));
            let depth = fault.length - product.distance(fault.target).unwrap_or_default();
            let mut queue = VecDeque::from([Visit { pair: fault.target, prefix, depth }]);
            while let Some(visit) = queue.pop_front() {
                // Where the part leads back to what both have, the letters that follow are no news.
                for step in self.steps_from(visit, |target| is_own(target) || product.is_end(target)) {
                    if !step.classes.iter().any(|class| shown.contains(class)) {
                        shown.extend(&step.classes);
                        self.note_suffix(step.target, &mut shown);
                        branches.push(Fault { is_branch: true, ..step });
                    }
                }
                self.visit_successors(visit, is_own, &mut queue);
            }
        }
        branches
    }

    /// Adds the classes along the shortest suffix that tells a pair's states apart.
    fn note_suffix(&self, mut pair: usize, shown: &mut FxHashSet<usize>) {
        while let Some(class) = self.product.towards_disagreement(pair) {
            let next = self.product.transitions.next(pair, class);
            let successors = self.product.successors(pair).enumerate();
            shown.extend(successors.filter(|&(_, target)| target == next).map(|(class, _)| class));
            pair = next;
        }
    }

    /// The steps to `wanted` pairs whose states differ. Letters after which they differ alike are one step.
    fn steps_from(&self, visit: Visit, wanted: impl Fn(usize) -> bool) -> Vec<Fault> {
        let mut steps = BTreeMap::<_, Vec<_>>::new();
        for (class, target) in self.product.successors(visit.pair).enumerate() {
            if self.product.distance(target).is_some() && wanted(target) {
                steps.entry((self.residuals[target], self.first_accepts[target])).or_default().push(class);
            }
        }
        let mut steps: Vec<_> = steps.into_values().collect();
        steps.sort();
        let fault = |classes: Vec<usize>| {
            self.fault(visit, self.product.transitions.next(visit.pair, classes[0]), classes)
        };
        steps.into_iter().map(fault).collect()
    }

    fn fault(&self, Visit { pair, prefix, depth }: Visit, target: usize, classes: Vec<usize>) -> Fault {
        let suffix = self.product.distance(target).expect("the states of a fault's target differ");
        let length = depth + usize::from(!classes.is_empty()) + suffix;
        let first_accepts = self.first_accepts[target];
        Fault { source: pair, target, classes, first_accepts, is_branch: false, length, prefix }
    }

    fn visit_successors(
        &mut self,
        visit: Visit,
        wanted: impl Fn(usize) -> bool,
        queue: &mut VecDeque<Visit>,
    ) {
        for (class, pair) in self.product.successors(visit.pair).enumerate() {
            if wanted(pair) && !std::mem::replace(&mut self.is_seen[pair], true) {
                let prefix = self.prefixes.push(visit.prefix, self.product.letter(class));
                queue.push_back(Visit { pair, prefix, depth: visit.depth + 1 });
            }
        }
    }

    /// Of steps on the same letters, a later one repeats an earlier one if the DFAs differ alike at their
    /// sources, if both lead into the same part, or if it is the earlier one moved on by a letter, as along
    /// a counter.
    fn without_repeats(&self, mut faults: Vec<Fault>) -> Vec<Fault> {
        let product = self.product;
        faults.sort_by_key(|fault| fault.length);
        let mut numbers_of_letters = FxHashMap::default();
        let mut sources = FxHashSet::default();
        let mut targets = FxHashSet::default();
        let mut moved_on = FxHashSet::default();
        faults.retain(|fault| {
            let fresh = numbers_of_letters.len();
            let letters = *numbers_of_letters.entry(fault.classes.clone()).or_insert(fresh);
            let kind = (letters, fault.first_accepts);
            // Words that merely end alike have nothing more in common.
            let is_end = product.is_end(fault.target);
            let is_new_source = sources.insert((letters, self.residuals[fault.source]));
            let is_new_target = targets.insert((kind, fault.target)) || is_end;
            let is_new_step = !moved_on.contains(&(kind, fault.source, fault.target));
            for (source, target) in product.successors(fault.source).zip(product.successors(fault.target)) {
                moved_on.extend([(kind, source, target), (kind, source, fault.target)]);
            }
            is_new_source && is_new_target && is_new_step
        });
        faults
    }
}

/// For each pair, its state in the minimal DFA of the words on which the two DFAs differ.
fn residuals(product: &Product) -> Vec<u32> {
    let (minimal, _) = product.transitions.minimized(|pair| product.disagreement(pair).is_some().into());
    let mut residuals = vec![0; product.size()];
    // Pairs are numbered as they were found, so each has a predecessor with a lower number.
    for pair in 0..product.size() {
        for (class, target) in product.successors(pair).enumerate() {
            residuals[target] = minimal.next(residuals[pair] as usize, class) as u32;
        }
    }
    residuals
}
