//! The construction of Calbrix, Nivat and Podelski, "Ultimately Periodic Words of Rational ω-Languages"
//! (MFPS 1993).
//!
//! In the DFA of L$, take a state q before `$` and an accepting state f. Let N(q, f) be the words
//! that lead from q to q, from q's `$`-successor to f, and from f to f. The infinite words are
//! those that reach some q and then consist of words of one N(q, f).

use super::family::Family;
use crate::dfa::{Transitions, explore};
use crate::graph::Graph;
use crate::graph::transitions::{Edge, State, TransitionTable};
use crate::{Limits, Result};

const WHAT: &str = "the Büchi automaton";

pub(super) fn automaton(family: &Family, limits: &Limits) -> Result<TransitionTable> {
    let moves = &family.moves;
    let count = family.moves.states();
    let steps = (0..moves.targets.len()).map(|index| (index / moves.classes, moves.targets[index] as usize));
    let forward = Graph::new(count, steps.clone());
    let backward = Graph::new(count, steps.map(|(source, target)| (target, source)));
    let loops = Loops { moves, component: forward.components(), limits };

    let mut edges = Vec::new();
    let mut states = count;
    for (stem, _) in forward.reachable([0]).into_iter().enumerate().filter(|(_, is_stem)| *is_stem) {
        edges.extend(
            (0..).zip(moves.row(stem)).map(|(class, &target)| edge(stem, class, target as usize, false)),
        );
        let entry = family.entries[stem] as usize;
        let after_entry = forward.reachable([entry]);
        for goal in family.accepting.ones().filter(|&goal| after_entry[goal]) {
            let (words, accepting) = loops.words(stem, entry, goal, &backward.reachable([goal]))?;
            states += repeat(&words, &accepting, stem, states, &mut edges);
            limits.check_states(WHAT, states - count)?;
            limits.check_memory(WHAT, 64 * edges.len())?;
        }
    }
    Ok(TransitionTable::new(moves.classes, states, vec![State(0)], edges))
}

fn edge(source: usize, class: u32, target: usize, accepting: bool) -> Edge {
    Edge { source: State(source as u32), class, target: State(target as u32), accepting }
}

/// The DFA of L$ without its `$`.
struct Loops<'a> {
    moves: &'a Transitions,
    component: Vec<u32>,
    limits: &'a Limits,
}

impl Loops<'_> {
    /// The minimal DFA of N(stem, goal), and its accepting states.
    fn words(
        &self,
        stem: usize,
        entry: usize,
        goal: usize,
        reaches_goal: &[bool],
    ) -> Result<(Transitions, Vec<bool>)> {
        const DEAD: [u64; 3] = [u64::MAX; 3];
        let step = |triple: &[u64; 3], class| {
            if *triple == DEAD {
                return DEAD;
            }
            let [first, second, third] = triple.map(|state| self.moves.next(state as usize, class));
            let can_return = |state: usize, home: usize| self.component[state] == self.component[home];
            let is_live = can_return(first, stem) && reaches_goal[second] && can_return(third, goal);
            if is_live { [first, second, third].map(|state| state as u64) } else { DEAD }
        };
        let [start, end] =
            [[stem, entry, goal], [stem, goal, goal]].map(|triple| triple.map(|state| state as u64));
        let (triples, transitions) =
            explore(WHAT, &start, self.moves.classes, self.limits, |triples, class, images| {
                images.extend(triples.as_chunks().0.iter().flat_map(|triple| step(triple, class)));
            })?;
        let (minimal, originals) = transitions.minimized(|triple| (triples.key(triple) == end).into());
        Ok((minimal, originals.into_iter().map(|triple| triples.key(triple as usize) == end).collect()))
    }
}

/// Adds states from `first` on that accept infinitely many of the `words`, entered from `stem`.
/// Returns how many.
fn repeat(
    words: &Transitions,
    accepting: &[bool],
    stem: usize,
    first: usize,
    edges: &mut Vec<Edge>,
) -> usize {
    if !accepting.contains(&true) {
        return 0;
    }
    // A state of its own starts each word, so that it alone is final.
    let restart = first + words.states();
    let sources = (0..words.states()).map(|state| (first + state, state)).chain([(stem, 0), (restart, 0)]);
    for (source, state) in sources {
        for (class, &target) in (0..).zip(words.row(state)) {
            edges.push(edge(source, class, first + target as usize, source == restart));
            if accepting[target as usize] {
                edges.push(edge(source, class, restart, source == restart));
            }
        }
    }
    words.states() + 1
}
