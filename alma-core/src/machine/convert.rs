//! From a list of states to vectors, and back.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::decimal::bits_of_decimal;
use super::explicit::{Machine, access_word};
use super::kind::MachineKind;
use super::linear::LinearMachine;
use super::outputs::Outputs;
use crate::dfa::{Interner, Transitions, explore};
use crate::gf2::{BitMatrix, BitVector, SparseMatrix};
use crate::words::{Letter, Word};
use crate::{Limits, M2ma, Result};

/// About what one distinct output takes in the list of names and its index, besides its own bits.
const BYTES_PER_OUTPUT: usize = 128;

/// A state near the start of a machine that may be too large to list.
pub(crate) struct NearState {
    /// For each letter, the state that it leads to; `None` for one that is further away.
    pub targets: Vec<Option<usize>>,
    /// A Mealy machine's output on each letter, or a Moore machine's only one.
    pub outputs: Vec<String>,
}

impl Machine {
    /// The minimal linear machine. With `output_bits`, the outputs must be decimal integers of at most
    /// so many bits; without, they keep their names.
    pub fn to_linear(&self, output_bits: Option<usize>, limits: &Limits) -> Result<LinearMachine> {
        let machine = self.minimal();
        let states = machine.states();
        let names = machine.output_names();
        let outputs = output_bits.map_or_else(|| Outputs::Named(names.to_vec()), Outputs::Bits);
        outputs.check()?;
        let width = outputs.width();

        let mut ones_of_output = SparseMatrix::new(width);
        for (index, name) in names.iter().enumerate() {
            match output_bits {
                Some(count) => {
                    ones_of_output.push_row(bits_of_decimal(name, count)?.ones().map(|bit| bit as u32))
                }
                None => ones_of_output.push_row([index as u32]),
            }
        }

        // Before it is minimized, the linear machine has a unit vector for each state.
        let final_vectors = machine.outputs_of(0).len() * width;
        limits
            .check_memory("the machine's final vectors", final_vectors.saturating_mul(states.div_ceil(8)))?;
        let mut finals = BitMatrix::zeros(final_vectors, states);
        for state in 0..states {
            for (place, &output) in machine.outputs_of(state).iter().enumerate() {
                for &coordinate in ones_of_output.row(output as usize) {
                    finals.flip(place * width + coordinate as usize, state);
                }
            }
        }
        let matrix = |letter| {
            let mut matrix = SparseMatrix::new(states);
            for state in 0..states {
                matrix.push_row([machine.target(state, letter) as u32]);
            }
            matrix.into()
        };
        let alphabet = machine.alphabet().clone();
        let matrices = alphabet.letters().map(matrix).collect();
        let initial = BitVector::unit(states, 0);
        let linear = LinearMachine::new(machine.kind(), alphabet, outputs, initial, matrices, finals)?;
        linear.with_evidence(self.evidence()).minimal(limits)
    }
}

impl LinearMachine {
    /// The language of the words whose output is 1, if this is a Moore machine of one bit.
    pub fn to_language(&self) -> Option<M2ma> {
        if self.kind() != MachineKind::Moore || self.output_coding().bits() != Some(1) {
            return None;
        }
        let matrix_of: Vec<u32> = self.alphabet().letters().map(|letter| letter.0).collect();
        let finals = self.finals().row_vector(0);
        let automaton = M2ma::new(
            self.alphabet().clone(),
            self.initial().clone(),
            self.matrices().to_vec(),
            &matrix_of,
            finals,
        );
        Some(automaton.expect("a machine's sizes agree").with_evidence(self.evidence()))
    }

    /// The number of states of the minimal explicit machine; `None` if there are more than `at_most`.
    pub fn count_states(&self, at_most: usize) -> Option<usize> {
        let limits = Limits { max_states: at_most, ..Limits::default() };
        let (states, _) = self.minimal(&limits).ok()?.reachable_states(&limits).ok()?;
        Some(states.count())
    }

    /// The minimal explicit machine. Fails if it outgrows the limits, and if the model gives no output
    /// on some word, or two.
    pub fn to_machine(&self, limits: &Limits) -> Result<Machine> {
        let minimal = self.minimal(limits)?;
        let (states, transitions) = minimal.reachable_states(limits)?;
        let last_letters = self.last_letters();
        let mut names = Vec::new();
        let mut index_of_output = FxHashMap::default();
        let mut outputs = Vec::with_capacity(states.count() * last_letters.len());
        for (state, vector) in states.keys().enumerate() {
            for &letter in &last_letters {
                let coordinates = minimal.coordinates(vector, letter);
                if let Some(&index) = index_of_output.get(&coordinates) {
                    outputs.push(index);
                    continue;
                }
                let Some(name) = minimal.output_coding().name_of(&coordinates) else {
                    let mut word = access_word(&transitions, state);
                    word.extend(letter);
                    return Err(minimal.lacks_one_output(&coordinates, &word));
                };
                let bytes_each = BYTES_PER_OUTPUT + name.len() + size_of_val(coordinates.words());
                limits.check_memory("the list of the machine's outputs", names.len() * bytes_each)?;
                outputs.push(names.len() as u32);
                index_of_output.insert(coordinates, names.len() as u32);
                names.push(name);
            }
            limits.check_stop()?;
        }
        let machine =
            Machine::new(self.kind(), self.alphabet().clone(), names, transitions.targets, outputs)?;
        // No states merge here, but they get their canonical numbers.
        Ok(machine.minimal().with_evidence(self.evidence()))
    }

    /// The part of the minimal explicit machine near its start: the first `most_states` states that a
    /// breadth-first search meets, numbered as in [`to_machine`](Self::to_machine).
    pub(crate) fn first_states(&self, most_states: usize, limits: &Limits) -> Result<Vec<NearState>> {
        let minimal = self.minimal(limits)?;
        let last_letters = minimal.last_letters();
        let mut vectors = Interner::new(minimal.initial().words().len());
        vectors.number(minimal.initial().words());
        let mut queue = VecDeque::from([(minimal.initial().clone(), Word::new())]);
        let mut states = Vec::new();
        while let Some((vector, access_word)) = queue.pop_front() {
            limits.check_stop()?;
            let mut outputs = Vec::new();
            for &letter in &last_letters {
                let coordinates = minimal.coordinates(vector.words(), letter);
                outputs.push(minimal.output_coding().name_of(&coordinates).ok_or_else(|| {
                    minimal.lacks_one_output(&coordinates, &[&access_word, letter.as_slice()].concat())
                })?);
            }
            let mut targets = Vec::new();
            for letter in minimal.alphabet().letters() {
                let next = minimal.successor(&vector, letter);
                let known = vectors.count();
                let target = vectors.number(next.words()) as usize;
                if target == known && target < most_states {
                    queue.push_back((next, [&access_word[..], &[letter]].concat()));
                }
                targets.push(Some(target).filter(|&target| target < most_states));
            }
            states.push(NearState { targets, outputs });
        }
        Ok(states)
    }

    /// The vectors that words reach, and the transitions between them.
    fn reachable_states(&self, limits: &Limits) -> Result<(Interner, Transitions)> {
        let step = |states: &[u64], letter: usize, images: &mut Vec<u64>| {
            let count = states.len() / self.initial().words().len();
            let states = BitMatrix::from_words(states.to_vec(), count, self.dimension())
                .expect("states are whole rows");
            let all_rows: Vec<_> = (0..count as u32).collect();
            *images = self.matrix(Letter(letter as u32)).apply(&states, &all_rows).into_words();
        };
        let what = format!("the {} machine", self.kind());
        explore(&what, self.initial().words(), self.alphabet().size(), limits, step)
    }
}
