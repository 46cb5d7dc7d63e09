//! Merging the states that have the same transitions, up to merged states.
//!
//! Simulation finds these too, but in time and memory that are quadratic in the states. Products, which is
//! what model checkers write, often lose most of their states here first.

use crate::Result;
use crate::buchi::budget::Budget;
use crate::dfa::Interner;
use crate::graph::Graph;
use crate::graph::transitions::{State, TransitionTable};

impl TransitionTable {
    pub fn bisimulation_quotient(&self, budget: &mut Budget) -> Result<Self> {
        let arcs = self.edges.iter().map(|edge| (edge.target.index(), edge.source.index()));
        let predecessors = Graph::new(self.states(), arcs);
        let mut block_of = vec![0; self.states()];
        let mut sizes = vec![self.states()];
        // The states with a successor that has just moved. They differ from all others of their blocks.
        let (mut stale, mut is_stale): (Vec<_>, _) =
            ((0..self.states()).collect(), vec![false; self.states()]);
        while !stale.is_empty() {
            let kinds = self.kinds(&stale, &block_of, budget)?;
            for state in stale.drain(..) {
                is_stale[state] = false;
            }
            for members in kinds.chunk_by(|a, b| a.block == b.block) {
                let block = members[0].block as usize;
                let mut parts: Vec<_> = members.chunk_by(|a, b| a.moves == b.moves).collect();
                if members.len() == sizes[block] {
                    // The largest part keeps the block's number, and so disturbs no predecessor.
                    parts.sort_by_key(|part| part.len());
                    parts.pop();
                }
                for part in parts {
                    for &Kind { state, .. } in part {
                        block_of[state] = sizes.len() as u32;
                        let is_news = |&source: &usize| !std::mem::replace(&mut is_stale[source], true);
                        stale.extend(predecessors.successors(state).filter(is_news));
                    }
                    sizes[block] -= part.len();
                    sizes.push(part.len());
                }
            }
        }
        // The first state of each block speaks for it.
        let mut first = vec![State(0); sizes.len()];
        for state in (0..self.states()).rev() {
            first[block_of[state] as usize] = State(state as u32);
        }
        let merged = |state: State| first[block_of[state.index()] as usize];
        let speaking =
            self.with_edges(self.edges.iter().filter(|edge| merged(edge.source) == edge.source).copied());
        let quotient = speaking.renumbered(self.states(), |state| Some(merged(state)));
        Ok(quotient.restricted(&quotient.reachable_states()))
    }

    /// Sorted, so that states of one kind are neighbours.
    fn kinds(&self, states: &[usize], block_of: &[u32], budget: &mut Budget) -> Result<Vec<Kind>> {
        let mut known = Interner::of_lists();
        let mut moves = Vec::new();
        let mut kinds = Vec::new();
        for &state in states {
            let edges = self.edges_from(state);
            budget.spend(30 + 4 * edges.len())?;
            moves.clear();
            moves.extend(
                edges
                    .iter()
                    .map(|edge| (edge.class, 2 * block_of[edge.target.index()] + u32::from(edge.accepting))),
            );
            moves.chunk_by_mut(|a, b| a.0 == b.0).for_each(<[_]>::sort_unstable);
            moves.dedup();
            kinds.push(Kind { block: block_of[state], moves: known.number(&moves), state });
        }
        kinds.sort_unstable();
        Ok(kinds)
    }
}

/// A state's block, and the number of its list of classes, target blocks and marks.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    block: u32,
    moves: u32,
    state: usize,
}
