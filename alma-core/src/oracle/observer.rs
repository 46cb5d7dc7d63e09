//! How the learner of a machine asks its questions.

use super::observation_tree::{NodeId, ObservationTree};
use crate::Result;
use crate::words::{Letter, Words};

/// Asks a [`System`](super::System) about words, and keeps the answers in an [`ObservationTree`].
///
/// The tree holds what was asked for, in the order in which it was asked for. So it depends neither on which
/// worker answered first, nor on whether an answer came from a cache, and a seed repeats a run.
pub trait Observer {
    /// What has been observed so far.
    fn tree(&self) -> &ObservationTree;

    /// Runs those of the words whose outputs are unknown. Afterwards the tree has each word with its output.
    fn observe(&mut self, words: &Words) -> Result<()>;

    /// Runs words of the tree again, past every cache, and fails if an output differs.
    fn observe_again(&mut self, words: &Words) -> Result<()>;

    /// Observes a node's word followed by `letter`, and returns the node of that.
    ///
    /// If the observer [can step](Self::can_step) and the system stands at `node`, or at a prefix of it, then
    /// the system goes on from there without a reset.
    fn step(&mut self, node: NodeId, letter: Letter) -> Result<NodeId>;

    /// Whether a word costs one reset even if it is observed [step](Self::step) by step.
    fn can_step(&self) -> bool;

    /// Whether a word shows the outputs of all its prefixes too.
    fn shows_prefixes(&self) -> bool;

    /// How many words are run at once.
    fn workers(&self) -> usize {
        1
    }

    /// How many more words the budget allows, if there is one.
    fn words_left(&self) -> Option<u64> {
        None
    }
}
