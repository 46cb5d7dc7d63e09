//! Whether a word has two accepting paths: the product of an automaton with itself.

use rustc_hash::FxHashSet;

use super::numbered::NumberedNfa;
use crate::graph::transitions::State;
use crate::{Limits, Result};

/// The set of pairs while it doubles, and the stack.
const BYTES_PER_PAIR: usize = 32;
const VISITS_BETWEEN_CHECKS: u64 = 4096;

/// The automaton must be trimmed. It is then ambiguous exactly if one word leads to two different states that
/// are both final, or that one letter takes to the same state.
///
/// The search stops at the first such pair. All pairs can take the square of the transitions.
pub fn is_unambiguous(nfa: &NumberedNfa, limits: &Limits) -> Result<bool> {
    if nfa.is_deterministic() || nfa.reversed().is_deterministic() {
        return Ok(true);
    }
    let mut pairs = Pairs::default();
    for (place, &first) in nfa.table.initial.iter().enumerate() {
        for &second in &nfa.table.initial[place..] {
            pairs.visit(first, second, limits)?;
        }
    }
    while let Some((first, second)) = pairs.unexplored.pop() {
        if first != second && nfa.is_final(first) && nfa.is_final(second) {
            return Ok(false);
        }
        for edge in nfa.table.edges_from(first.index()) {
            for other in nfa.targets(second, edge.class as usize) {
                if first != second && edge.target == other {
                    return Ok(false);
                }
                pairs.visit(edge.target, other, limits)?;
            }
        }
    }
    Ok(true)
}

/// The pairs of states that one word leads to, each with the smaller state first.
#[derive(Default)]
struct Pairs {
    seen: FxHashSet<(State, State)>,
    unexplored: Vec<(State, State)>,
    visits: u64,
}

impl Pairs {
    fn visit(&mut self, first: State, second: State, limits: &Limits) -> Result<()> {
        let pair = (first.min(second), first.max(second));
        if self.seen.insert(pair) {
            self.unexplored.push(pair);
        }
        self.visits += 1;
        if self.visits.is_multiple_of(VISITS_BETWEEN_CHECKS) {
            limits.check_memory("the check for ambiguity", BYTES_PER_PAIR * self.seen.len())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;
    use crate::graph::transitions::{Edge, TransitionTable};

    /// Whether some word of at most `length` more letters has two accepting paths, given the paths so far.
    fn has_two_paths(nfa: &NumberedNfa, paths: &[u64], length: usize) -> bool {
        let longer = |class| {
            let mut next = vec![0; paths.len()];
            for edge in nfa.table.edges.iter().filter(|edge| edge.class == class) {
                next[edge.target.index()] += paths[edge.source.index()];
            }
            has_two_paths(nfa, &next, length - 1)
        };
        nfa.finals.iter().map(|state| paths[state.index()]).sum::<u64>() > 1
            || length > 0 && (0..2).any(longer)
    }

    #[test]
    fn ambiguity_is_as_counting_paths_shows() {
        let mut random = Random::new(1);
        let mut unambiguous = 0;
        for _ in 0..1000 {
            let mut state = || State(random.below(4) as u32);
            let edge =
                |index: u32| Edge { source: state(), class: index % 2, target: state(), accepting: false };
            let edges = (0..7).map(edge).collect();
            let table = TransitionTable::new(2, 4, vec![state(), State(0)], edges);
            let nfa = NumberedNfa { table, finals: vec![State(2), State(3)] }.trimmed();
            let mut paths = vec![0; nfa.table.states()];
            for state in &nfa.table.initial {
                paths[state.index()] = 1;
            }
            let expected = !has_two_paths(&nfa, &paths, 10);
            assert_eq!(is_unambiguous(&nfa, &Limits::default()).unwrap(), expected, "{:?}", nfa.table);
            unambiguous += usize::from(expected);
        }
        assert!((100..900).contains(&unambiguous));
    }
}
