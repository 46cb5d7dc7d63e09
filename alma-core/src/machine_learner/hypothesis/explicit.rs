//! The hypothesis that sifting gives.

use super::graph::{StateGraph, StateId};
use super::separators::Separators;
use super::testable::{Testable, class_weights};
use crate::machine::{LinearMachine, Machine, MachineKind};
use crate::oracle::{ObservationTree, OutputId};
use crate::words::{Alphabet, Letter, Word};
use crate::{Limits, Random, Result};

/// A separator that is not from the most similar states is from the more similar of so many random ones.
const FEW_RIVALS: usize = 2;
/// The most similar state is sought among at most so many random ones, which bounds the time for one test.
const MANY_RIVALS: usize = 128;

/// A [`StateGraph`], with what its tests look up and the names that its model needs.
pub(crate) struct ExplicitHypothesis {
    pub graph: StateGraph,
    kind: MachineKind,
    alphabet: Alphabet,
    output_names: Vec<String>,
    output_bits: Option<usize>,
    separators: Separators,
    /// For each state, the weights of its letters.
    weights: Vec<Vec<f32>>,
    is_sink: Vec<bool>,
}

impl ExplicitHypothesis {
    pub fn new(
        graph: StateGraph,
        kind: MachineKind,
        alphabet: &Alphabet,
        tree: &ObservationTree,
        output_bits: Option<usize>,
    ) -> Self {
        let is_sink = |state| graph.edges_of(state).iter().all(|edge| edge.target == state);
        Self {
            kind,
            alphabet: alphabet.clone(),
            output_names: tree.output_names().to_vec(),
            output_bits,
            separators: Separators::new(&graph),
            weights: graph.states().map(|state| class_weights(graph.edges_of(state))).collect(),
            is_sink: graph.states().map(is_sink).collect(),
            graph,
        }
    }
}

impl Testable for ExplicitHypothesis {
    type State = StateId;

    fn letters(&self) -> usize {
        self.graph.letters
    }

    fn access_words(&self) -> &[Word] {
        &self.graph.access_words
    }

    fn initial(&self) -> StateId {
        StateId::INITIAL
    }

    fn step(&self, state: &mut StateId, letter: Letter) -> u64 {
        let edge = self.graph.edge(*state, letter);
        *state = edge.target;
        edge.output.index() as u64
    }

    fn letter_weights(&self, state: &StateId) -> Vec<f32> {
        self.weights[state.index()].clone()
    }

    fn is_sink(&self, state: &StateId) -> bool {
        // A lone state is no sink in the sense that matters: nothing is lost by staying in it.
        self.is_sink.len() > 1 && self.is_sink[state.index()]
    }

    fn append_separator(
        &self,
        &state: &StateId,
        from_most_similar: bool,
        random: &mut Random,
        word: &mut Word,
    ) {
        let states = self.graph.states().len();
        let rivals = if from_most_similar { MANY_RIVALS.min(states + 1) } else { FEW_RIVALS };
        let drawn = (0..rivals).map(|_| StateId::new(random.below(states)));
        let rival = drawn.max_by_key(|&rival| self.separators.distance(state, rival)).unwrap_or(state);
        self.separators.append(&self.graph, [state, rival], random, word);
    }

    fn first_disagreement(&self, tree: &ObservationTree, word: &[Letter]) -> Option<usize> {
        self.graph.first_disagreement(tree, word)
    }

    fn to_model(&self, limits: &Limits) -> Result<LinearMachine> {
        let number = |output: &OutputId| output.index() as u32;
        let outputs = match self.kind {
            MachineKind::Mealy => self.graph.edges.iter().map(|edge| number(&edge.output)).collect(),
            MachineKind::Moore => self.graph.state_outputs.iter().map(number).collect(),
        };
        let targets = self.graph.edges.iter().map(|edge| edge.target.index() as u32).collect();
        let machine =
            Machine::new(self.kind, self.alphabet.clone(), self.output_names.clone(), targets, outputs)?;
        machine.to_linear(self.output_bits, limits)
    }
}
