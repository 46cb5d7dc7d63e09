//! Which of its candidates a transition is likely to lead to.
//!
//! Real systems are regular in a plain sense: a letter that closes the connection in ten states closes it in the
//! eleventh too. So each transition with the same output, and with the same letter or from the same state, is a
//! vote for its own target. This decides only the order of the questions, and never what a model rests on.

use super::basis::{Basis, TransitionId};
use super::distinguishing::Candidate;
use crate::machine_learner::hypothesis::StateId;
use crate::oracle::ObservationTree;

/// The weight of a state that no transition votes for, where a vote weighs 1.
const WITHOUT_VOTES: f32 = 0.1;

impl Basis {
    /// A transition's candidates in their order, or all states if it has not been observed.
    pub fn weighted_candidates(&self, tree: &ObservationTree, transition: TransitionId) -> Vec<Candidate> {
        let (source, letter) = self.source_and_letter(transition);
        let output = self.node(transition).and_then(|node| tree.output(node));
        let mut weights = vec![WITHOUT_VOTES; self.states()];
        let same_letter = (0..self.states()).map(|state| self.transition(StateId::new(state), letter));
        for other in same_letter.chain(self.transitions_from(source)).filter(|&other| other != transition) {
            let Some(edge) = self.edge(tree, other) else { continue };
            if output.is_none_or(|output| output == edge.output) {
                weights[edge.target.index()] += 1.0;
                // A loop is also a vote for this transition to be a loop.
                if edge.target == self.source_and_letter(other).0 {
                    weights[source.index()] += 1.0;
                }
            }
        }
        let candidate = |index: usize| Candidate { node: self.access_nodes()[index], weight: weights[index] };
        match self.node(transition) {
            Some(_) => self.candidates(transition).iter().map(|state| candidate(state.index())).collect(),
            None => (0..self.states()).map(candidate).collect(),
        }
    }

    /// Makes a transition's likeliest candidate its guess. Returns the estimated chance that this is wrong, which
    /// is 0 only if there is no other candidate.
    pub fn guess_likeliest(&mut self, tree: &ObservationTree, transition: TransitionId) -> f32 {
        if self.candidates(transition).len() < 2 {
            return 0.0;
        }
        let candidates = self.weighted_candidates(tree, transition);
        let mut likeliest = 0;
        for (index, candidate) in candidates.iter().enumerate() {
            if candidate.weight > candidates[likeliest].weight {
                likeliest = index;
            }
        }
        self.guess(transition, likeliest);
        1.0 - candidates[likeliest].weight / candidates.iter().map(|candidate| candidate.weight).sum::<f32>()
    }
}
