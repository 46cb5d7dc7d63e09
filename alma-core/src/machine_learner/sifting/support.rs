//! The observations that a hypothesis rests on. If none of them was a slip, no slip has shaped it.

use rustc_hash::FxHashSet;

use super::apartness::Apartness;
use super::basis::Basis;
use crate::oracle::{NodeId, ObservationTree};
use crate::words::{Letter, Word};

/// For each state, its witnesses against the other states. Then for each transition its output, and its witnesses
/// against the states that it was found not to lead to. A witness counts with both of its words.
pub(super) fn words(basis: &Basis, tree: &ObservationTree) -> Vec<Word> {
    let mut support = Support { apartness: Apartness { tree, kind: basis.kind }, nodes: Vec::new() };
    let states = basis.access_nodes();
    for (index, &state) in states.iter().enumerate() {
        support.add(state, &states[..index]);
    }
    for transition in basis.transitions() {
        if let Some(node) = basis.node(transition) {
            support.add(node, states);
        }
    }
    let mut seen = FxHashSet::default();
    support.nodes.into_iter().filter(|&node| seen.insert(node)).map(|node| tree.word(node)).collect()
}

struct Support<'a> {
    apartness: Apartness<'a>,
    nodes: Vec<NodeId>,
}

impl Support<'_> {
    /// Adds a word's own output, and a witness against each of the `states` that it is apart from.
    fn add(&mut self, node: NodeId, states: &[NodeId]) {
        if self.apartness.tree.output(node).is_some() {
            self.nodes.push(node);
        }
        // One suffix is mostly a witness against many states, so those found so far are tried first.
        let mut witnesses: Vec<Word> = Vec::new();
        for &state in states {
            let mut pair = witnesses.iter().find_map(|suffix| self.differing_pair(node, state, suffix));
            if pair.is_none()
                && let Some(witness) = self.apartness.witness(node, state)
            {
                pair = self.differing_pair(node, state, &witness);
                witnesses.push(witness);
            }
            self.nodes.extend(pair.into_iter().flatten());
        }
    }

    /// The nodes of two words followed by a suffix, if those have different outputs.
    fn differing_pair(&self, first: NodeId, second: NodeId, suffix: &[Letter]) -> Option<[NodeId; 2]> {
        let tree = self.apartness.tree;
        let pair = [tree.descendant(first, suffix)?, tree.descendant(second, suffix)?];
        (tree.output(pair[0])? != tree.output(pair[1])?).then_some(pair)
    }
}
