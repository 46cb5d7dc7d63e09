//! The letters of a formula: valuations, grouped by what the formula can tell apart.

use super::normal::{Junction, Node, Normal};
use crate::Result;
use crate::words::{Labelling, Propositions, Valuations};

pub fn labelling(formula: &Normal, propositions: Vec<String>) -> Result<Labelling> {
    let conditions = formula.conditions();
    let is_needed = formula.parts_of(&conditions, |_| true);
    let mut sets: Vec<Valuations> = Vec::with_capacity(formula.nodes.len());
    for (&node, is_needed) in formula.nodes.iter().zip(is_needed) {
        sets.push(match node {
            _ if !is_needed => Valuations::constant(false),
            Node::Constant(value) => Valuations::constant(value),
            Node::Literal { proposition, positive: true } => Valuations::cube(1 << proposition, 0),
            Node::Literal { proposition, positive: false } => Valuations::cube(0, 1 << proposition),
            Node::Join(Junction::And, left, right) => sets[left].and(&sets[right])?,
            Node::Join(Junction::Or, left, right) => sets[left].or(&sets[right])?,
            Node::Next(_) | Node::Repeat { .. } => unreachable!("conditions are Boolean"),
        });
    }
    let labels: Vec<_> = conditions.iter().map(|&id| sets[id].clone()).collect();
    Labelling::new(Propositions(propositions), &labels)
}
