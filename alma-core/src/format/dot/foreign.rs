//! Other tools' files do not say what kind of machine they hold, so the labels have to show it.

use rustc_hash::FxHashSet;

use super::graph::{Node, Shape};
use super::label::{Label, Move};
use super::machine::Machine;
use crate::Result;
use crate::buchi::State;
use crate::format::names::Letters;
use crate::limits::MAX_TRANSITIONS;
use crate::nfa::Nfa;

impl Machine<'_> {
    /// A DFA or NFA as it is, and a Mealy machine as its traces.
    pub fn foreign_nfa(&self) -> Result<Nfa> {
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
        self.nfa(Letters::default(), &moves, if is_mealy { &all } else { &self.finals })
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
}
