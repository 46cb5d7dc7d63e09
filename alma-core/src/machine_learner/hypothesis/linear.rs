//! The hypothesis that filling the table gives. Its states are vectors, and may be too many to list.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::testable::{Testable, class_weights};
use crate::gf2::{BitMatrix, bits};
use crate::machine::{LinearMachine, MachineKind, Outputs, bits_of_decimal};
use crate::oracle::{NodeId, ObservationTree};
use crate::words::{Letter, Word};
use crate::{Limits, Random, Result};

/// A linear machine, with the words of the table that it was read from.
pub(crate) struct LinearHypothesis {
    model: LinearMachine,
    access_words: Vec<Word>,
    /// For each access word, the suffix that entered the table with it.
    pub suffixes: Vec<Word>,
    /// For each letter, a row for each unit vector: its successor, and from the next machine word on the
    /// coordinates of the step's output. So a step is one sum of rows.
    steps: Vec<BitMatrix>,
    /// The machine words of a state.
    state_words: usize,
}

impl LinearHypothesis {
    /// If the model's outputs are named, they must be the tree's first outputs, in its order.
    pub fn new(model: LinearMachine, access_words: Vec<Word>, suffixes: Vec<Word>) -> Self {
        let dimension = model.dimension();
        let width = model.output_coding().width();
        let state_words = bits::words_for(dimension);
        let step_matrix = |letter: Letter| {
            let successors = model.matrix(letter).to_dense();
            let outputs = match model.kind() {
                MachineKind::Mealy => model
                    .finals()
                    .select_rows(letter.index() * width..(letter.index() + 1) * width)
                    .transposed(),
                MachineKind::Moore => successors.times(&model.finals().transposed()),
            };
            let mut both = BitMatrix::zeros(dimension, 64 * state_words + width);
            both.add_block(0, 0, &successors);
            both.add_block(0, 64 * state_words, &outputs);
            both
        };
        let steps = model.alphabet().letters().map(step_matrix).collect();
        Self { model, access_words, suffixes, steps, state_words }
    }

    /// Overwrites `result` with the successor of a state, followed by the coordinates of the step's output.
    fn apply(&self, state: &[u64], letter: Letter, result: &mut Vec<u64>) {
        let matrix = &self.steps[letter.index()];
        result.clear();
        result.resize(matrix.width(), 0);
        for row in bits::ones(&state[..self.state_words]) {
            bits::add(result, matrix.row(row));
        }
    }

    /// Whether a node's output, if it has one, is that in the `result` of a step.
    fn agrees(&self, tree: &ObservationTree, node: NodeId, result: &[u64]) -> bool {
        let Some(observed) = tree.output(node) else { return true };
        let predicted = &result[self.state_words..];
        match self.model.output_coding() {
            Outputs::Named(_) => bits::ones(predicted).eq([observed.index()]),
            Outputs::Bits(count) => bits_of_decimal(tree.output_name(observed), *count)
                .is_ok_and(|bits| bits.words() == predicted),
        }
    }

    /// A word of the tree whose output is not the hypothesis's. It is a counterexample that costs nothing.
    pub fn inconsistency(&self, tree: &ObservationTree) -> Option<Word> {
        // The search is depth first, so that it keeps one state for each letter of a word, and not for each node.
        let mut states = vec![self.initial()];
        let mut waiting: Vec<_> = tree.children(NodeId::ROOT).iter().map(|&edge| (0, edge)).collect();
        while let Some((depth, (letter, node))) = waiting.pop() {
            if states.len() == depth + 1 {
                states.push(Vec::new());
            }
            let (earlier, later) = states.split_at_mut(depth + 1);
            self.apply(&earlier[depth], letter, &mut later[0]);
            if !self.agrees(tree, node, &later[0]) {
                return Some(tree.word(node));
            }
            waiting.extend(tree.children(node).iter().map(|&edge| (depth + 1, edge)));
        }
        None
    }

    /// A word at whose end the hypothesis gives no output, or two, and so is wrong for certain. It is sought
    /// breadth first, among at most so many transitions.
    pub fn word_without_one_output(&self, most_transitions: usize) -> Option<Word> {
        if self.model.output_coding().bits().is_some() {
            return None;
        }
        let mut seen = FxHashSet::from_iter([self.initial()]);
        let mut states = vec![(self.initial(), Word::new())];
        let mut result = Vec::new();
        let most_states = most_transitions.div_ceil(self.letters());
        let mut next = 0;
        while let Some((state, word)) = states.get_mut(next).map(std::mem::take) {
            for letter in self.model.alphabet().letters() {
                self.apply(&state, letter, &mut result);
                let (successor, output) = result.split_at(self.state_words);
                if bits::count(output) != 1 {
                    return Some([&word[..], &[letter]].concat());
                }
                if states.len() < most_states && !seen.contains(successor) {
                    seen.insert(successor.to_vec());
                    states.push((successor.to_vec(), [&word[..], &[letter]].concat()));
                }
            }
            next += 1;
        }
        None
    }
}

impl Testable for LinearHypothesis {
    type State = Vec<u64>;

    fn letters(&self) -> usize {
        self.steps.len()
    }

    fn access_words(&self) -> &[Word] {
        &self.access_words
    }

    fn initial(&self) -> Vec<u64> {
        self.model.initial().words().to_vec()
    }

    fn step(&self, state: &mut Vec<u64>, letter: Letter) -> u64 {
        let mut result = Vec::new();
        self.apply(state, letter, &mut result);
        state.copy_from_slice(&result[..self.state_words]);
        FxBuildHasher.hash_one(&result[self.state_words..])
    }

    fn letter_weights(&self, state: &Vec<u64>) -> Vec<f32> {
        let mut result = Vec::new();
        let effect = |letter| {
            self.apply(state, letter, &mut result);
            FxBuildHasher.hash_one(&result)
        };
        class_weights(&self.model.alphabet().letters().map(effect).collect::<Vec<_>>())
    }

    fn is_sink(&self, _: &Vec<u64>) -> bool {
        // Where states abound, sinks are too rare to be worth a step for each letter.
        false
    }

    fn append_separator(
        &self,
        state: &Vec<u64>,
        from_most_similar: bool,
        random: &mut Random,
        word: &mut Word,
    ) {
        // A unit vector's own suffix is what told it from the sums of all earlier ones.
        let summands: Vec<usize> = bits::ones(state).collect();
        let index = match from_most_similar && !summands.is_empty() {
            true => *random.pick(&summands),
            false => random.below(self.suffixes.len()),
        };
        word.extend_from_slice(&self.suffixes[index]);
    }

    fn first_disagreement(&self, tree: &ObservationTree, word: &[Letter]) -> Option<usize> {
        let mut node = NodeId::ROOT;
        let mut state = self.initial();
        let mut result = Vec::new();
        for (position, &letter) in word.iter().enumerate() {
            node = tree.child(node, letter)?;
            self.apply(&state, letter, &mut result);
            if !self.agrees(tree, node, &result) {
                return Some(position + 1);
            }
            std::mem::swap(&mut state, &mut result);
        }
        None
    }

    fn to_model(&self, limits: &Limits) -> Result<LinearMachine> {
        self.model.minimal(limits)
    }
}
