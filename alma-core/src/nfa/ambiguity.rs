//! Whether a word has two accepting paths: the product of an automaton with itself.

use rustc_hash::FxHashSet;

use super::table::Table;
use crate::{Limits, Result};

/// Two states, the smaller first.
type Pair = (u32, u32);

/// Two paths of one word differ somewhere: in two states that one word leads to, and from which one
/// word leads to final states.
pub fn is_unambiguous(table: &Table, limits: &Limits) -> Result<bool> {
    if table.is_deterministic() {
        return Ok(true);
    }
    let reversed = table.reversed();
    if reversed.is_deterministic() {
        return Ok(true);
    }
    let reached = pairs(table, |_| true, limits)?;
    let on_accepting_paths = pairs(&reversed, |pair| reached.contains(&pair), limits)?;
    Ok(on_accepting_paths.iter().all(|(first, second)| first == second))
}

/// The pairs of states that one word leads to, through `allowed` pairs.
fn pairs(table: &Table, allowed: impl Fn(Pair) -> bool, limits: &Limits) -> Result<FxHashSet<Pair>> {
    // The set while it doubles, and the stack.
    const BYTES_PER_PAIR: usize = 32;
    let (mut seen, mut stack, mut visits) = (FxHashSet::default(), Vec::new(), 0u64);
    let mut visit = |first: u32, second: u32, stack: &mut Vec<Pair>| {
        let pair = (first.min(second), first.max(second));
        if allowed(pair) && seen.insert(pair) {
            stack.push(pair);
        }
        visits += 1;
        match visits % 4096 {
            0 => limits.check_memory("the check for ambiguity", BYTES_PER_PAIR * seen.len()),
            _ => Ok(()),
        }
    };
    for (place, &first) in table.initial.iter().enumerate() {
        table.initial[place..].iter().try_for_each(|&second| visit(first, second, &mut stack))?;
    }
    while let Some((first, second)) = stack.pop() {
        for &(_, class, target) in table.edges_from(first) {
            table.targets(second, class).try_for_each(|other| visit(target, other, &mut stack))?;
        }
    }
    Ok(seen)
}
