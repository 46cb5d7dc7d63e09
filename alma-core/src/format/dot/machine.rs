//! A graph as states and labelled transitions.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::graph::{Edge, Graph, Node, Shape};
use super::label::Move;
use super::tokens::Id;
use crate::buchi::State;
use crate::format::names::Letters;
use crate::format::text::Text;
use crate::limits::MAX_TRANSITIONS;
use crate::nfa::Nfa;
use crate::{Error, Result};

pub struct Machine<'a> {
    pub text: &'a Text,
    pub states: Vec<&'a Node<'a>>,
    /// The nodes that only hold an arrow to an initial state, each with that state.
    markers: Vec<(&'a Node<'a>, State)>,
    pub finals: Vec<State>,
    /// A source, an index into `labels`, and a target.
    pub edges: Vec<(State, usize, State)>,
    /// The distinct labels, each with the place of its first use.
    pub labels: Vec<(Rc<Id<'a>>, usize)>,
}

fn is_blank(label: &Option<Rc<Id>>) -> bool {
    label.as_ref().is_none_or(|label| label.text.trim().is_empty())
}

impl<'a> Machine<'a> {
    pub fn new(text: &'a Text, graph: &'a Graph<'a>) -> Result<Self> {
        let mut is_used = vec![false; graph.nodes.len()];
        for edge in &graph.edges {
            is_used[edge.target as usize] = true;
            is_used[edge.source as usize] |= !is_blank(&edge.label);
        }
        let is_marker = |(Node { name, attributes, .. }, is_used): (&Node, &bool)| {
            let is_unseen = attributes.shape == Shape::Bare
                || attributes.is_invisible
                || (attributes.label.is_some() && is_blank(&attributes.label));
            name.starts_with("__start") || (is_unseen && !is_used)
        };
        let is_marker: Vec<_> = graph.nodes.iter().zip(&is_used).map(is_marker).collect();
        let mut this =
            Self { text, states: vec![], markers: vec![], finals: vec![], edges: vec![], labels: vec![] };
        let mut state_of = vec![None; graph.nodes.len()];
        for (place, node) in graph.nodes.iter().enumerate() {
            let accepts = node.attributes.shape == Shape::Double || node.attributes.has_two_outlines;
            if !is_marker[place] {
                state_of[place] = Some(State(this.states.len() as u32));
                this.finals.extend(state_of[place].filter(|_| accepts));
                this.states.push(node);
            }
        }
        let mut numbers = FxHashMap::default();
        for &Edge { source, target, ref label, offset } in &graph.edges {
            let Some(target) = state_of[target as usize] else {
                return Err(text.error_at(offset, "this edge leads to the node that marks the initial state"));
            };
            match (state_of[source as usize], label) {
                (None, _) => this.markers.push((&graph.nodes[source as usize], target)),
                (Some(source), Some(id)) if !is_blank(label) => {
                    let number = *numbers.entry(id).or_insert(this.labels.len());
                    if number == this.labels.len() {
                        this.labels.push((id.clone(), offset));
                    }
                    this.edges.push((source, number, target));
                }
                _ => return Err(text.error_at(offset, "this edge has no label, so it has no letter")),
            }
        }
        if this.markers.is_empty() {
            let first = this.states.first().map_or("s0", |node| &node.name).escape_debug();
            return Err(text.error(format!(
                "the graph has no initial state; mark one with a line such as `__start0 -> {first};`"
            )));
        }
        Ok(this)
    }

    /// The first release wrote no `alma` attribute. Its states are 0, 1, ..., which carry the next
    /// number or their vectors, and `start3` marks state 3.
    pub fn is_first_release(&self) -> bool {
        let is_numbered = |(number, node): (usize, &&Node)| {
            let is_vector = |label: &str| label.chars().all(|digit| "01 ".contains(digit));
            let fits = |label: &Rc<Id>| label.text == (number + 1).to_string() || is_vector(&label.text);
            node.name == number.to_string() && node.attributes.label.as_ref().is_some_and(fits)
        };
        self.markers.iter().all(|(marker, state)| marker.name == format!("start{}", state.0))
            && self.states.iter().enumerate().all(is_numbered)
    }

    pub fn error(&self, label: usize, message: impl Into<String>) -> Error {
        self.text.error_at(self.labels[label].1, message)
    }

    pub fn nfa(&self, mut letters: Letters, moves: &[Vec<Move>], finals: &[State]) -> Result<Nfa> {
        let mut letters_of = Vec::new();
        for (number, moves) in moves.iter().enumerate() {
            let letter = |&(input, output): &Move| match output {
                Some(output) => letters.number(&format!("{input}/{output}")),
                None => letters.number(input),
            };
            let found: Result<Vec<_>> = moves.iter().map(letter).collect();
            letters_of.push(found.map_err(|error| self.error(number, error.to_string()))?);
        }
        if self.edges.iter().map(|edge| letters_of[edge.1].len()).sum::<usize>() > MAX_TRANSITIONS {
            return Err(self.text.error(format!("there are more than {MAX_TRANSITIONS} transitions")));
        }
        let transitions = self.edges.iter().flat_map(|&(source, label, target)| {
            letters_of[label].iter().map(move |&letter| (source, letter, target))
        });
        let alphabet = letters
            .alphabet()
            .map_err(|_| self.text.error("no edge has a label, so there is no alphabet"))?;
        let initial: Vec<_> = self.markers.iter().map(|&(_, state)| state).collect();
        Nfa::new(alphabet, self.states.len(), &initial, finals, &transitions.collect::<Vec<_>>())
    }
}
