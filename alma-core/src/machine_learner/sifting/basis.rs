//! The states found so far, and for each transition the states that it may lead to.

use super::apartness::Apartness;
use crate::machine::MachineKind;
use crate::machine_learner::hypothesis::{Edge, StateGraph, StateId};
use crate::oracle::{NodeId, ObservationTree, OutputId};
use crate::words::{Letter, Word};

/// A state and a letter. Transitions are numbered state by state, in the order of their letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TransitionId(pub usize);

/// The *basis* is a set of access words, closed under prefixes, each apart from all others. So the system has at
/// least as many states. A basis word followed by one letter is a transition, and a *frontier word* unless it
/// is in the basis itself.
#[derive(Debug)]
pub(crate) struct Basis {
    pub kind: MachineKind,
    pub letters: usize,
    access: Vec<NodeId>,
    transitions: Vec<Transition>,
}

#[derive(Clone, Debug, Default)]
struct Transition {
    /// Its word, once that is observed.
    node: Option<NodeId>,
    /// The states that the word was not apart from, when it was last compared with them. The first is the guess.
    candidates: Vec<StateId>,
}

impl Basis {
    /// The basis that has the empty word alone.
    pub fn new(kind: MachineKind, letters: usize) -> Self {
        Self { kind, letters, access: vec![NodeId::ROOT], transitions: vec![Transition::default(); letters] }
    }

    pub fn states(&self) -> usize {
        self.access.len()
    }

    pub fn transitions(&self) -> impl ExactSizeIterator<Item = TransitionId> + use<> {
        (0..self.transitions.len()).map(TransitionId)
    }

    pub fn transitions_from(&self, source: StateId) -> impl Iterator<Item = TransitionId> + use<> {
        (source.index() * self.letters..(source.index() + 1) * self.letters).map(TransitionId)
    }

    /// The node of each state's access word.
    pub fn access_nodes(&self) -> &[NodeId] {
        &self.access
    }

    pub fn source_and_letter(&self, transition: TransitionId) -> (StateId, Letter) {
        (StateId::new(transition.0 / self.letters), Letter((transition.0 % self.letters) as u32))
    }

    pub fn transition(&self, source: StateId, letter: Letter) -> TransitionId {
        TransitionId(source.index() * self.letters + letter.index())
    }

    pub fn word(&self, tree: &ObservationTree, transition: TransitionId) -> Word {
        let (source, letter) = self.source_and_letter(transition);
        let mut word = tree.word(self.access[source.index()]);
        word.push(letter);
        word
    }

    /// The node of a transition's word, if it was observed when it was last [compared](Self::compare).
    pub fn node(&self, transition: TransitionId) -> Option<NodeId> {
        self.transitions[transition.0].node
    }

    pub fn has_output(&self, tree: &ObservationTree, transition: TransitionId) -> bool {
        self.node(transition).is_some_and(|node| tree.output(node).is_some())
    }

    pub fn candidates(&self, transition: TransitionId) -> &[StateId] {
        &self.transitions[transition.0].candidates
    }

    /// A transition's edge, to the candidate that is its guess. It has none until its output is known.
    pub fn edge(&self, tree: &ObservationTree, transition: TransitionId) -> Option<Edge> {
        let &target = self.candidates(transition).first()?;
        Some(Edge { target, output: tree.output(self.node(transition)?)? })
    }

    /// Whether a transition's word is *isolated*: apart from every state, and so a new one.
    pub fn is_isolated(&self, transition: TransitionId) -> bool {
        self.node(transition).is_some() && self.candidates(transition).is_empty()
    }

    fn is_in_basis(&self, transition: &Transition) -> bool {
        transition.candidates.first().is_some_and(|state| Some(self.access[state.index()]) == transition.node)
    }

    /// Drops the candidates that a transition's word is now apart from.
    pub fn compare(&mut self, tree: &ObservationTree, id: TransitionId) {
        if self.is_in_basis(&self.transitions[id.0]) {
            return;
        }
        let (source, letter) = self.source_and_letter(id);
        let Some(node) = tree.child(self.access[source.index()], letter) else { return };
        let transition = &mut self.transitions[id.0];
        if transition.node.replace(node).is_none() {
            transition.candidates = (0..self.access.len()).map(StateId::new).collect();
        }
        let apartness = Apartness { tree, kind: self.kind };
        transition.candidates.retain(|state| !apartness.holds(node, self.access[state.index()]));
    }

    /// Makes a transition's candidate of this index its guess.
    pub fn guess(&mut self, id: TransitionId, index: usize) {
        self.transitions[id.0].candidates.swap(0, index);
    }

    /// Makes a state of an isolated word.
    pub fn promote(&mut self, tree: &ObservationTree, id: TransitionId) {
        debug_assert!(self.is_isolated(id));
        let node = self.node(id).expect("an isolated word was observed");
        let state = StateId::new(self.access.len());
        self.access.push(node);
        self.transitions[id.0].candidates = vec![state];
        let apartness = Apartness { tree, kind: self.kind };
        for index in 0..self.transitions.len() {
            let other = &self.transitions[index];
            if !self.is_in_basis(other) && other.node.is_some_and(|other| !apartness.holds(other, node)) {
                self.transitions[index].candidates.push(state);
            }
        }
        self.transitions.resize(self.access.len() * self.letters, Transition::default());
    }

    /// The machine of the guesses. A transition that has no edge yet gets a loop with the output `placeholder`, or
    /// without one makes the result `None`.
    pub fn graph(&self, tree: &ObservationTree, placeholder: Option<OutputId>) -> Option<StateGraph> {
        let state_outputs: Vec<_> = match self.kind {
            MachineKind::Moore => {
                self.access.iter().map(|&node| tree.output(node).or(placeholder)).collect::<Option<_>>()?
            }
            MachineKind::Mealy => Vec::new(),
        };
        let edge = |transition| {
            self.edge(tree, transition).or_else(|| {
                let (source, _) = self.source_and_letter(transition);
                let known = self.node(transition).and_then(|node| tree.output(node));
                // Without a placeholder there is no edge, even where the output is known.
                let output = state_outputs.get(source.index()).copied().or(known).unwrap_or(placeholder?);
                Some(Edge { target: source, output })
            })
        };
        Some(StateGraph {
            letters: self.letters,
            access_words: self.access.iter().map(|&node| tree.word(node)).collect(),
            edges: self.transitions().map(edge).collect::<Option<_>>()?,
            state_outputs,
        })
    }
}
