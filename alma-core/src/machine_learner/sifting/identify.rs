//! Asking about a frontier word, to find the one state that it may lead to, or that there is none.

use super::apartness::Apartness;
use super::basis::{Basis, TransitionId};
use super::distinguishing::{Candidate, best_suffix};
use crate::machine::MachineKind;
use crate::machine_learner::hypothesis::{StateId, class_weights};
use crate::oracle::{NodeId, ObservationTree, Observer};
use crate::words::{Letter, Word, Words};
use crate::{Random, Result};

/// The most letters of the walk that lengthens a word once it has served its purpose.
const WALK_LETTERS: usize = 6;
/// That walk ends after so many letters in a sink.
const LETTERS_IN_A_SINK: usize = 2;
/// It enters a sink with this part of the usual weight, since it learns little there.
const WEIGHT_INTO_A_SINK: f32 = 0.1;

impl Basis {
    /// Asks one word about each of some transitions, and returns those words. A word rules out one of its
    /// transition's candidates at least, if that has two.
    pub fn sift(
        &mut self,
        observer: &mut dyn Observer,
        transitions: &[TransitionId],
        random: &mut Random,
    ) -> Result<Words> {
        let mut words = Words::default();
        match transitions {
            &[transition] if observer.can_step() => {
                words.push(&self.ask_by_steps(observer, transition, random)?)
            }
            _ => {
                for &transition in transitions {
                    words.push(&self.preset_word(observer, transition, random));
                }
                observer.observe(&words)?;
            }
        }
        for &transition in transitions {
            self.compare(observer.tree(), transition);
        }
        Ok(words)
    }

    /// Chooses each letter by the outputs so far.
    fn ask_by_steps(
        &mut self,
        observer: &mut dyn Observer,
        transition: TransitionId,
        random: &mut Random,
    ) -> Result<Word> {
        let (source, letter) = self.source_and_letter(transition);
        let mut node = observer.step(self.access_nodes()[source.index()], letter)?;
        self.compare(observer.tree(), transition);
        let mut candidates = self.weighted_candidates(observer.tree(), transition);
        let mut suffix = Word::new();
        while let Some(plan) = distinguishing_suffix(observer.tree(), &candidates, true) {
            for letter in plan {
                node = observer.step(node, letter)?;
                suffix.push(letter);
                let before = candidates.len();
                advance(observer.tree(), &mut candidates, letter, node);
                // With fewer candidates there may be a better way to go on, or no need to.
                if candidates.len() < before {
                    break;
                }
            }
        }
        self.compare(observer.tree(), transition);
        if let Some(&guess) = self.candidates(transition).first() {
            for letter in self.walk_after(observer.tree(), guess, &suffix, random) {
                node = observer.step(node, letter)?;
            }
        }
        Ok(observer.tree().word(node))
    }

    /// The word that is best if the likeliest outputs come.
    fn preset_word(&self, observer: &dyn Observer, transition: TransitionId, random: &mut Random) -> Word {
        let tree = observer.tree();
        let word = self.word(tree, transition);
        // A Moore machine may keep a prefix's output to itself, even if it has shown others.
        let was_passed_in_silence = self.node(transition).is_some() && !self.has_output(tree, transition);
        if was_passed_in_silence || !(observer.shows_prefixes() || tree.has_output_for(&word)) {
            return word;
        }
        let candidates = self.weighted_candidates(tree, transition);
        let suffix = distinguishing_suffix(tree, &candidates, observer.shows_prefixes()).unwrap_or_default();
        if !observer.shows_prefixes() {
            return [word, suffix].concat();
        }
        let likeliest = candidates.iter().max_by(|a, b| a.weight.total_cmp(&b.weight));
        let state = likeliest
            .and_then(|likeliest| self.access_nodes().iter().position(|&node| node == likeliest.node));
        let walk = state.map(|state| self.walk_after(tree, StateId::new(state), &suffix, random));
        [word, suffix, walk.unwrap_or_default()].concat()
    }

    /// A short walk that goes on from a state and a suffix, by the guesses, for as long as there are any.
    fn walk_after(
        &self,
        tree: &ObservationTree,
        start: StateId,
        suffix: &[Letter],
        random: &mut Random,
    ) -> Word {
        let target = |state, letter| Some(self.edge(tree, self.transition(state, letter))?.target);
        let is_sink =
            |state| self.transitions_from(state).all(|out| self.candidates(out).first() == Some(&state));
        let mut position = suffix.iter().try_fold(start, |state, &letter| target(state, letter));
        let mut walk = Word::new();
        let mut in_a_sink = 0;
        while let Some(state) = position
            && walk.len() < WALK_LETTERS
            && in_a_sink < LETTERS_IN_A_SINK
        {
            in_a_sink += usize::from(is_sink(state));
            let edges: Vec<_> = self.transitions_from(state).map(|out| self.edge(tree, out)).collect();
            let mut weights = class_weights(&edges);
            for (weight, edge) in weights.iter_mut().zip(&edges) {
                if edge.is_some_and(|edge| edge.target != state && is_sink(edge.target)) {
                    *weight *= WEIGHT_INTO_A_SINK;
                }
            }
            let letter = Letter(random.weighted(&weights) as u32);
            walk.push(letter);
            position = target(state, letter);
        }
        walk
    }
}

/// A suffix that rules out one candidate at least, if there is one. The candidates agree on their own outputs.
fn distinguishing_suffix(
    tree: &ObservationTree,
    candidates: &[Candidate],
    is_adaptive: bool,
) -> Option<Word> {
    best_suffix(tree, candidates, is_adaptive).or_else(|| {
        // The search is bounded, and a witness may lie deeper. As for a Mealy machine, the empty one is no use.
        let apartness = Apartness { tree, kind: MachineKind::Mealy };
        let (first, others) = candidates.split_first()?;
        others.iter().find_map(|other| apartness.witness(first.node, other.node))
    })
}

/// Moves the candidates on by a letter, and keeps those that may answer it as `observed` did.
fn advance(tree: &ObservationTree, candidates: &mut Vec<Candidate>, letter: Letter, observed: NodeId) {
    candidates.retain_mut(|candidate| match tree.child(candidate.node, letter) {
        Some(child) if tree.output(child).is_none_or(|output| Some(output) == tree.output(observed)) => {
            candidate.node = child;
            true
        }
        _ => false,
    });
}
