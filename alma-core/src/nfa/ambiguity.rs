//! Whether a word has two accepting paths: the product of an automaton with itself.

use rustc_hash::FxHashSet;

use super::numbered::NumberedNfa;
use crate::graph::transitions::State;
use crate::{Limits, Result};

/// Two states, the smaller first.
type Pair = (State, State);

/// The automaton is ambiguous exactly if there are two different states that one prefix leads to, and from both
/// of which one suffix leads to a final state.
pub fn is_unambiguous(nfa: &NumberedNfa, limits: &Limits) -> Result<bool> {
    if nfa.is_deterministic() {
        return Ok(true);
    }
    let reversed = nfa.reversed();
    if reversed.is_deterministic() {
        return Ok(true);
    }
    let reached = pairs(nfa, |_| true, limits)?;
    let on_accepting_paths = pairs(&reversed, |pair| reached.contains(&pair), limits)?;
    Ok(on_accepting_paths.iter().all(|(first, second)| first == second))
}

/// The pairs of states that one word leads to, through `allowed` pairs.
fn pairs(nfa: &NumberedNfa, allowed: impl Fn(Pair) -> bool, limits: &Limits) -> Result<FxHashSet<Pair>> {
    // The set while it doubles, and the stack.
    const BYTES_PER_PAIR: usize = 32;
    const VISITS_BETWEEN_CHECKS: u64 = 4096;
    let mut seen = FxHashSet::default();
    let mut stack = Vec::new();
    let mut visits = 0;
    let mut visit = |first: State, second: State, stack: &mut Vec<Pair>| {
        let pair = (first.min(second), first.max(second));
        if allowed(pair) && seen.insert(pair) {
            stack.push(pair);
        }
        visits += 1;
        match visits % VISITS_BETWEEN_CHECKS {
            0 => limits.check_memory("the check for ambiguity", BYTES_PER_PAIR * seen.len()),
            _ => Ok(()),
        }
    };
    for (place, &first) in nfa.table.initial.iter().enumerate() {
        for &second in &nfa.table.initial[place..] {
            visit(first, second, &mut stack)?;
        }
    }
    while let Some((first, second)) = stack.pop() {
        for edge in nfa.table.edges_from(first.index()) {
            for other in nfa.targets(second, edge.class as usize) {
                visit(edge.target, other, &mut stack)?;
            }
        }
    }
    Ok(seen)
}
