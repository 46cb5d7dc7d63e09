//! The order in which faults are shown.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::faults::{Fault, Faults};
use super::product::Product;
use crate::words::Word;

/// Only so many faults compete for each place, which keeps the ranking from taking quadratic time.
const MOST_RIVALS: usize = 2000;

/// Witnesses of up to `most` faults. Each time, the fault is taken that is least like those taken before.
pub fn most_unlike(faults: &Faults, most: usize, product: &Product) -> Vec<Word> {
    let mut faulty_classes = FxHashMap::<_, BTreeSet<_>>::default();
    for fault in &faults.distinct {
        faulty_classes.entry((fault.source, fault.first_accepts)).or_default().extend(&fault.classes);
    }
    let classes_at =
        |fault: &Fault| -> &BTreeSet<usize> { &faulty_classes[&(fault.source, fault.first_accepts)] };
    let likeness = |one: &Fault, other: &Fault| {
        let shared =
            [one.target == other.target, one.classes == other.classes, classes_at(one) == classes_at(other)];
        let shared = shared.into_iter().filter(|&is_shared| is_shared).count();
        if one.first_accepts == other.first_accepts { shared } else { 0 }
    };

    // A branch is like the fault that it lies behind.
    let mut waiting = faults.distinct.iter().map(|fault| (usize::from(fault.is_branch), fault));
    let mut rivals: Vec<_> = waiting.by_ref().take(MOST_RIVALS).collect();
    let mut words = Vec::new();
    while words.len() < most {
        let Some(best) = (0..rivals.len()).min_by_key(|&place| rivals[place].0) else { break };
        let (_, taken) = rivals.remove(best);
        words.push(faults.witness(taken, product));
        rivals.extend(waiting.next());
        for (penalty, rival) in &mut rivals {
            *penalty += likeness(taken, rival);
        }
    }
    words
}
