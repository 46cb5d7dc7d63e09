//! A machine that lists its states.

use rustc_hash::FxHashMap;

use super::kind::MachineKind;
use super::outputs::check_names;
use crate::dfa::Transitions;
use crate::m2ma::Evidence;
use crate::words::{Alphabet, Letter, Word};
use crate::{Error, Result};

/// A complete deterministic Mealy or Moore machine. State 0 is the initial one.
///
/// `==` compares the tables, so it tells whether two [minimal](Self::minimal) machines over one
/// alphabet act alike.
#[derive(Clone, Debug)]
pub struct Machine {
    kind: MachineKind,
    alphabet: Alphabet,
    output_names: Vec<String>,
    transitions: Transitions,
    outputs: Vec<u32>,
    evidence: Evidence,
}

impl PartialEq for Machine {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
            && self.alphabet == other.alphabet
            && self.output_names == other.output_names
            && self.transitions.targets == other.transitions.targets
            && self.outputs == other.outputs
    }
}

impl Eq for Machine {}

impl Machine {
    /// The machine in which a letter leads from a state to `targets[state * letters + letter]`.
    ///
    /// `outputs` are indices into `output_names`: for a Mealy machine one for each transition, in the
    /// order of `targets`, and for a Moore machine one for each state.
    pub fn new(
        kind: MachineKind,
        alphabet: Alphabet,
        output_names: Vec<String>,
        targets: Vec<u32>,
        outputs: Vec<u32>,
    ) -> Result<Self> {
        check_names(&output_names)?;
        let letters = alphabet.size();
        let states = targets.len() / letters;
        let is_complete = states > 0 && targets.len() == states * letters;
        if !is_complete || targets.iter().any(|&target| target as usize >= states) {
            let message = "a machine needs a state, and each letter must lead from each state to a state";
            return Err(Error::Invalid(message.into()));
        }
        let needed = states * kind.outputs_per_state(letters);
        if outputs.len() != needed || outputs.iter().any(|&output| output as usize >= output_names.len()) {
            let message = format!("this {kind} machine needs {needed} outputs, each the index of a name");
            return Err(Error::Invalid(message));
        }
        let transitions = Transitions { classes: letters, targets };
        Ok(Self { kind, alphabet, output_names, transitions, outputs, evidence: Evidence::Unstated })
    }

    /// Mealy or Moore.
    pub fn kind(&self) -> MachineKind {
        self.kind
    }

    /// The alphabet of the inputs.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The [names](super::output_name) of the outputs.
    pub fn output_names(&self) -> &[String] {
        &self.output_names
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.transitions.states()
    }

    /// What stands behind the model. Files keep it, and so do the conversions.
    pub fn evidence(&self) -> Evidence {
        self.evidence
    }

    /// The same machine, with this behind it.
    pub fn with_evidence(self, evidence: Evidence) -> Self {
        Self { evidence, ..self }
    }

    /// The state that a letter leads to.
    pub fn target(&self, state: usize, letter: Letter) -> usize {
        self.transitions.next(state, letter.index())
    }

    /// The outputs that belong to a state, as indices of names: a Mealy machine's on each letter, or a
    /// Moore machine's only one.
    pub fn outputs_of(&self, state: usize) -> &[u32] {
        let count = self.kind.outputs_per_state(self.alphabet.size());
        &self.outputs[state * count..][..count]
    }

    /// The index of the output that a step gives: the transition's in a Mealy machine, and its
    /// target's in a Moore machine.
    pub fn step_output(&self, state: usize, letter: Letter) -> usize {
        let output = match self.kind {
            MachineKind::Mealy => self.outputs_of(state)[letter.index()],
            MachineKind::Moore => self.outputs[self.target(state, letter)],
        };
        output as usize
    }

    /// The outputs on a word: one for each letter from a Mealy machine, and one in all from a Moore
    /// machine.
    pub fn outputs(&self, word: &[Letter]) -> Vec<&str> {
        let mut outputs = Vec::new();
        let mut state = 0;
        for &letter in word {
            if self.kind == MachineKind::Mealy {
                outputs.push(self.output_names[self.step_output(state, letter)].as_str());
            }
            state = self.target(state, letter);
        }
        if self.kind == MachineKind::Moore {
            outputs.push(&self.output_names[self.outputs[state] as usize]);
        }
        outputs
    }

    /// The machine with the fewest states and the same outputs. Its states and outputs are numbered in
    /// the order in which a breadth-first search meets them.
    pub fn minimal(&self) -> Self {
        let mut label_of_outputs = FxHashMap::default();
        let mut labels = Vec::with_capacity(self.states());
        for state in 0..self.states() {
            let fresh = label_of_outputs.len() as u32;
            labels.push(*label_of_outputs.entry(self.outputs_of(state)).or_insert(fresh));
        }
        let (merged, originals) = self.transitions.minimized(|state| labels[state]);

        let mut states = Renumbering::new(merged.states());
        let mut names = Renumbering::new(self.output_names.len());
        let mut targets = Vec::new();
        let mut outputs = Vec::new();
        states.number(0);
        let mut done = 0;
        while let Some(&state) = states.in_order.get(done) {
            targets.extend(merged.row(state).iter().map(|&target| states.number(target as usize)));
            let own_outputs = self.outputs_of(originals[state] as usize);
            outputs.extend(own_outputs.iter().map(|&output| names.number(output as usize)));
            done += 1;
        }
        Self {
            kind: self.kind,
            alphabet: self.alphabet.clone(),
            output_names: names.in_order.iter().map(|&name| self.output_names[name].clone()).collect(),
            transitions: Transitions { classes: merged.classes, targets },
            outputs,
            evidence: self.evidence,
        }
    }
}

/// A word that leads to `goal`, where states are numbered in the order in which a search from
/// state 0 met them.
pub(super) fn access_word(transitions: &Transitions, goal: usize) -> Word {
    let mut first_arrival = vec![None; transitions.states()];
    for (transition, &target) in transitions.targets.iter().enumerate() {
        first_arrival[target as usize].get_or_insert(transition);
    }
    let mut word = Word::new();
    let mut state = goal;
    while state != 0 {
        let transition = first_arrival[state].expect("the search met each state");
        word.push(Letter((transition % transitions.classes) as u32));
        state = transition / transitions.classes;
    }
    word.reverse();
    word
}

/// Gives new numbers to old ones, in the order in which they are first asked for.
struct Renumbering {
    new_numbers: Vec<Option<u32>>,
    in_order: Vec<usize>,
}

impl Renumbering {
    fn new(count: usize) -> Self {
        Self { new_numbers: vec![None; count], in_order: Vec::new() }
    }

    fn number(&mut self, old: usize) -> u32 {
        *self.new_numbers[old].get_or_insert_with(|| {
            self.in_order.push(old);
            self.in_order.len() as u32 - 1
        })
    }
}
