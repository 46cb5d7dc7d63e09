//! A graph as an automaton: which nodes are states, and which kind of machine the labels show.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{self, Edge, Graph, Node, Shape};
use super::label::{Label, Move, unescaped};
use super::tokens::{Id, Tokens};
use crate::buchi::State;
use crate::format::names::Letters;
use crate::format::text::Text;
use crate::limits::MAX_TRANSITIONS;
use crate::nfa::Nfa;
use crate::{Error, Limits, M2ma, Result};

/// Whether a file starts as a graph does.
pub fn is_dot(text: &Text) -> bool {
    Tokens::new(text).and_then(|mut tokens| graph::header(&mut tokens)).is_ok()
}

/// Reads a DFA, an NFA, or a Mealy machine as its traces. The limits bound the determinization of an
/// ambiguous NFA.
pub fn read(text: &Text, limits: &Limits) -> Result<M2ma> {
    let graph = graph::parse(text)?;
    let setting = |key: &str| graph.settings.get(key).map(|value| &*value.text);
    let own = setting("alma");
    if own.is_some_and(|kind| kind != "dfa" && kind != "m2ma") {
        return Err(text
            .error("this is a picture, whose labels are shortened; `--to dfa-dot` writes DOT to read back"));
    }
    if setting("label")
        .is_some_and(|title| ["Inf(", "Fin(", "[Büchi]"].iter().any(|sign| title.contains(sign)))
    {
        return Err(text.error("this is a picture of an automaton over infinite words; save that as HOA"));
    }
    let machine = Machine::new(text, &graph)?;
    let mut letters = Letters::default();
    for name in
        unescaped(setting("alphabet").filter(|_| own.is_some()).unwrap_or_default(), false).split_whitespace()
    {
        letters.number(name).map_err(|error| text.error(error.to_string()))?;
    }
    let counts_paths = own == Some("m2ma") || (own.is_none() && machine.is_first_release());
    let nfa = if own.is_some() || counts_paths {
        let plain = |id: &Rc<Id>| match unescaped(&id.text, false) {
            label if counts_paths => label.replace("&amp;", "&"),
            label => label,
        };
        let labels: Vec<_> = machine.labels.iter().map(|(id, _)| plain(id)).collect();
        let moves = labels.iter().map(|label| label.split(", ").map(|letter| (letter, None)).collect());
        machine.nfa(letters, &moves.collect::<Vec<_>>(), &machine.finals)?
    } else {
        machine.foreign_nfa(letters)?
    };
    if counts_paths { nfa.counting_paths(limits) } else { nfa.to_m2ma(limits) }
}

struct Machine<'a> {
    text: &'a Text,
    states: Vec<&'a Node<'a>>,
    /// The nodes that only hold an arrow to an initial state, each with that state.
    markers: Vec<(&'a Node<'a>, State)>,
    finals: Vec<State>,
    /// A source, an index into `labels`, and a target.
    edges: Vec<(State, usize, State)>,
    /// The distinct labels, each with the place of its first use.
    labels: Vec<(Rc<Id<'a>>, usize)>,
}

fn is_blank(label: &Option<Rc<Id>>) -> bool {
    label.as_ref().is_none_or(|label| label.text.trim().is_empty())
}

impl<'a> Machine<'a> {
    fn new(text: &'a Text, graph: &'a Graph<'a>) -> Result<Self> {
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
    fn is_first_release(&self) -> bool {
        let is_numbered = |(number, node): (usize, &&Node)| {
            let is_vector = |label: &str| label.chars().all(|digit| "01 ".contains(digit));
            let fits = |label: &Rc<Id>| label.text == (number + 1).to_string() || is_vector(&label.text);
            node.name == number.to_string() && node.attributes.label.as_ref().is_some_and(fits)
        };
        self.markers.iter().all(|(marker, state)| marker.name == format!("start{}", state.0))
            && self.states.iter().enumerate().all(is_numbered)
    }

    fn error(&self, label: usize, message: impl Into<String>) -> Error {
        self.text.error_at(self.labels[label].1, message)
    }

    /// The automaton of a file that does not say what kind it is.
    fn foreign_nfa(&self, letters: Letters) -> Result<Nfa> {
        let labels: Vec<_> = self.labels.iter().map(|(id, _)| Label::new(id)).collect();
        self.refuse_other_machines(&labels)?;
        let all: Vec<_> = (0..self.states.len() as u32).map(State).collect();
        let has_output = |label: &Label| label.exchanges(true).is_some();
        let is_mealy = (self.finals.is_empty() && labels.iter().any(has_output))
            || (self.finals == all && labels.iter().all(has_output));
        let moves = |several| {
            let moves = labels.iter().enumerate().map(|(number, label)| match is_mealy {
                true => label.exchanges(several).ok_or_else(|| {
                    self.error(number, "expected `input/output`, as on the other edges of this Mealy machine")
                }),
                false => Ok(label.letters(several)),
            });
            moves.collect::<Result<Vec<_>>>()
        };
        let (whole, split) = (moves(false)?, moves(true)?);
        // `0,1` is a list of letters, unless that would spoil a complete, deterministic machine.
        let is_whole = whole != split && self.is_complete(&whole) && !self.is_deterministic(&split);
        let moves = if is_whole { whole } else { split };
        for (number, moves) in moves.iter().enumerate() {
            if moves.is_empty() || moves.iter().any(|(letter, _)| ["ε", "ϵ"].contains(letter)) {
                return Err(self.error(number, "this edge is a move on the empty word; remove those first"));
            }
            if !is_mealy && labels[number].lines.iter().any(|line| line.contains(" / ")) {
                let message = "this edge has an output or a stack, but the graph has accepting states: \
                               it is neither a finite automaton nor a Mealy machine";
                return Err(self.error(number, message));
            }
        }
        if !is_mealy && self.finals.is_empty() {
            log::warn!("{}", self.text.error("no state has `shape=doublecircle`, so no word is accepted"));
        }
        self.nfa(letters, &moves, if is_mealy { &all } else { &self.finals })
    }

    fn refuse_other_machines(&self, labels: &[Label]) -> Result<()> {
        const READ: &str = "only DFAs, NFAs and Mealy machines are read";
        let weights: Option<Vec<_>> = labels.iter().map(Label::probability).collect();
        let fraction = weights.and_then(|weights| weights.iter().position(|weight| weight.contains('.')));
        // The letters of an acceptor may well be numbers.
        let has_letter = |&number: &usize| labels[number].lines.concat().parse::<f64>().is_err();
        if let Some(number) = fraction.filter(|number| self.finals.is_empty() || has_letter(number)) {
            return Err(self.error(number, format!("this automaton is probabilistic; {READ}")));
        }
        let has_output = |node: &&Node| {
            let label = node.attributes.label.as_ref().map_or("", |label| &label.text);
            label.contains(['/', '|']) && (node.attributes.shape == Shape::Record || !label.contains("</"))
        };
        let is_mealy = labels.iter().all(|label| label.exchanges(false).is_some());
        if self.finals.is_empty() && !is_mealy && self.states.iter().all(has_output) {
            let message = format!("this is a Moore machine, whose states have outputs; {READ}");
            return Err(self.text.error_at(self.states[0].offset, message));
        }
        Ok(())
    }

    /// Each source with each of its inputs.
    fn inputs<'m>(&self, moves: &[Vec<Move<'m>>]) -> impl Iterator<Item = (State, &'m str)> {
        let inputs = self
            .edges
            .iter()
            .flat_map(|&(source, label, _)| moves[label].iter().map(move |&(input, _)| (source, input)));
        inputs.take(MAX_TRANSITIONS)
    }

    fn is_deterministic(&self, moves: &[Vec<Move>]) -> bool {
        let mut seen = FxHashSet::default();
        self.inputs(moves).all(|input| seen.insert(input))
    }

    /// Whether each state has exactly one edge for each input.
    fn is_complete(&self, moves: &[Vec<Move>]) -> bool {
        let distinct: FxHashSet<_> = moves.iter().flatten().map(|&(input, _)| input).collect();
        self.is_deterministic(moves) && self.inputs(moves).count() == self.states.len() * distinct.len()
    }

    fn nfa(&self, mut letters: Letters, moves: &[Vec<Move>], finals: &[State]) -> Result<Nfa> {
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
