//! The loop of sifting, to be laid beside the rules R1 to R4 of L#.

use rustc_hash::FxHashMap;

use super::basis::{Basis, TransitionId};
use super::counterexample::refute_a_guess;
use super::{rank, support};
use crate::machine::MachineKind;
use crate::machine_learner::hypothesis::StateGraph;
use crate::oracle::{ObservationTree, Observer};
use crate::words::{Word, Words};
use crate::{Limits, Random, Result};

/// A transition is guessed, and not sifted at once, if the guess has at most this chance to be wrong. After a
/// sink is split in two, that spares a word for each of its hundreds of transitions.
const TOLERATED_DOUBT: f32 = 0.15;

/// A counterexample is asked again when it is used for this time. Most need one or two uses, and so cost no more.
/// But fitting one slip takes a state for each letter of its word, which may have a thousand.
const USE_THAT_ASKS_AGAIN: u32 = 4;

/// Builds hypotheses that agree with all that was observed.
pub(crate) struct Sifter {
    basis: Basis,
    /// The transitions of the latest hypothesis that have several candidates, the most doubtful last.
    guesses: Vec<TransitionId>,
    /// How often each counterexample has been broken down.
    uses: FxHashMap<Word, u32>,
    words_asked: u64,
    random: Random,
    limits: Limits,
}

impl Sifter {
    pub fn new(kind: MachineKind, letters: usize, random: Random, limits: &Limits) -> Self {
        let basis = Basis::new(kind, letters);
        Self {
            basis,
            guesses: Vec::new(),
            uses: FxHashMap::default(),
            words_asked: 0,
            random,
            limits: limits.clone(),
        }
    }

    /// The number of states found. The system has no fewer.
    pub fn states(&self) -> usize {
        self.basis.states()
    }

    pub fn access_words(&self, tree: &ObservationTree) -> Vec<Word> {
        self.basis.access_nodes().iter().map(|&node| tree.word(node)).collect()
    }

    pub fn words_asked(&self) -> u64 {
        self.words_asked
    }

    /// A hypothesis that agrees with every observation, or `None` once there are more than `most_states` states.
    pub fn next_hypothesis(
        &mut self,
        observer: &mut dyn Observer,
        most_states: usize,
    ) -> Result<Option<StateGraph>> {
        if self.basis.kind == MachineKind::Moore && !observer.tree().has_output_for(&[]) {
            observer.observe(&Words::from_iter([Word::new()]))?;
            self.words_asked += 1;
        }
        loop {
            self.explore_new_transitions(observer, most_states)?;
            if self.states() > most_states {
                return Ok(None);
            }
            if self.identify_transitions(observer)? {
                continue;
            }
            let hypothesis = self.basis.graph(observer.tree(), None).expect("each transition has a guess");
            match hypothesis.inconsistency(observer.tree()) {
                // R4: break a counterexample down. A failed test is found here too, since it is in the tree.
                Some(word) => {
                    let uses = self.uses.entry(word.clone()).or_default();
                    *uses += 1;
                    if *uses == USE_THAT_ASKS_AGAIN {
                        observer.observe_again(&Words::from_iter([&word]))?;
                    }
                    self.words_asked += refute_a_guess(&hypothesis, observer, word)?;
                }
                None => return Ok(Some(hypothesis)),
            }
        }
    }

    /// R2: asks one word about each transition that has had none, those of the states found on the way included.
    /// It comes first, since what it observes of a new state is what tells other words from that state.
    fn explore_new_transitions(&mut self, observer: &mut dyn Observer, most_states: usize) -> Result<()> {
        let mut next = 0;
        while next < self.basis.transitions().len() && self.states() <= most_states {
            let transition = TransitionId(next);
            if self.basis.node(transition).is_none() {
                self.basis.compare(observer.tree(), transition);
            }
            if self.basis.node(transition).is_none() {
                let rest = self.basis.transitions().skip(next);
                let unexplored = rest.filter(|&other| self.basis.node(other).is_none());
                let batch: Vec<_> = unexplored.take(batch_size(observer)).collect();
                self.sift(observer, &batch)?;
            }
            self.promote_if_isolated(observer.tree(), transition);
            next += 1;
        }
        Ok(())
    }

    /// R3: sifts the transitions until each has a good guess. Returns true, and stops, on finding a new state.
    fn identify_transitions(&mut self, observer: &mut dyn Observer) -> Result<bool> {
        let mut doubts = Vec::new();
        for transition in self.basis.transitions() {
            self.basis.compare(observer.tree(), transition);
            while self.needs_sifting(observer.tree(), transition) {
                let rest = self.basis.transitions().skip(transition.0);
                let open = rest.filter(|&other| self.needs_sifting(observer.tree(), other));
                let batch: Vec<_> = open.take(batch_size(observer)).collect();
                self.sift(observer, &batch)?;
            }
            if self.promote_if_isolated(observer.tree(), transition) {
                return Ok(true);
            }
            if self.basis.candidates(transition).len() > 1 {
                doubts.push((self.basis.guess_likeliest(observer.tree(), transition), transition));
            }
        }
        doubts.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.guesses = doubts.into_iter().map(|(_, transition)| transition).collect();
        Ok(false)
    }

    fn needs_sifting(&mut self, tree: &ObservationTree, transition: TransitionId) -> bool {
        !self.basis.has_output(tree, transition)
            || self.basis.guess_likeliest(tree, transition) > TOLERATED_DOUBT
    }

    /// R1: makes a state of a word that is apart from all states.
    fn promote_if_isolated(&mut self, tree: &ObservationTree, transition: TransitionId) -> bool {
        let is_new_state = self.basis.is_isolated(transition) && self.basis.has_output(tree, transition);
        if is_new_state {
            self.basis.promote(tree, transition);
        }
        is_new_state
    }

    fn sift(&mut self, observer: &mut dyn Observer, transitions: &[TransitionId]) -> Result<Words> {
        self.limits.check_stop()?;
        let words = self.basis.sift(observer, transitions, &mut self.random)?;
        self.words_asked += words.len() as u64;
        Ok(words)
    }

    /// Whether the latest hypothesis still has transitions that are only guessed.
    pub fn has_guesses(&self) -> bool {
        !self.guesses.is_empty()
    }

    /// Asks one word about each of the most doubtful guesses, `most` at most, and returns those words. If one
    /// refutes a guess, the latest hypothesis is wrong about it.
    pub fn check_guesses(&mut self, observer: &mut dyn Observer, most: usize) -> Result<Words> {
        let count = most.min(batch_size(observer)).min(self.guesses.len());
        let batch = self.guesses.split_off(self.guesses.len() - count);
        let words = self.sift(observer, &batch)?;
        let still_open = batch.into_iter().filter(|&transition| self.basis.candidates(transition).len() > 1);
        self.guesses.splice(0..0, still_open);
        Ok(words)
    }

    /// The machine of what is known now, without a further question, and whether it *fits*: every transition was
    /// tried, and it agrees with every observation. There is none before the first output.
    pub fn best_so_far(&mut self, tree: &ObservationTree) -> Option<(StateGraph, bool)> {
        for transition in self.basis.transitions() {
            self.basis.compare(tree, transition);
            self.basis.guess_likeliest(tree, transition);
        }
        match self.basis.graph(tree, None) {
            Some(graph) => {
                let fits = graph.inconsistency(tree).is_none();
                Some((graph, fits))
            }
            None => Some((self.basis.graph(tree, Some(tree.outputs().next()?))?, false)),
        }
    }

    /// Whether the states found are sums of far fewer. This asks some words.
    pub fn do_states_abound(
        &mut self,
        observer: &mut dyn Observer,
        output_bits: Option<usize>,
    ) -> Result<bool> {
        let (is_low, asked) =
            rank::is_low(&self.basis, observer, output_bits, &mut self.random, &self.limits)?;
        self.words_asked += asked;
        Ok(is_low)
    }

    /// The words whose outputs the latest hypothesis rests on, those that tell its states apart first.
    pub fn supporting_words(&self, tree: &ObservationTree) -> Vec<Word> {
        support::words(&self.basis, tree)
    }
}

/// One word for each worker, as far as the budget allows.
fn batch_size(observer: &dyn Observer) -> usize {
    let allowed =
        observer.words_left().map_or(usize::MAX, |left| usize::try_from(left).unwrap_or(usize::MAX));
    observer.workers().min(allowed).max(1)
}
