//! Exact equivalence with a model of the target.
//!
//! Let F be the states that the basis words reach in the minimal target. The hypothesis is right if
//! and only if they agree on the basis words, and each frontier word's state in the target is its
//! coordinates times F. What is left over, the *residual*, shows on some suffix of the target's
//! co-state basis. A row whose residual is zero keeps it as the hypothesis grows, so each query
//! goes on where the last one stopped.

use std::collections::VecDeque;

use crate::gf2::{BitMatrix, bits};
use crate::learn::teacher::{Counterexample, Equivalence};
use crate::learn::{Hypothesis, Place};
use crate::m2ma::{Basis, Minimization};
use crate::oracle::Membership;
use crate::words::{Letter, LetterClasses, Trie, Word};
use crate::{Limits, M2ma, Result};

/// The most rows whose residuals are computed together.
const BATCH: usize = 8192;

/// Answers equivalence queries exactly, from an M2MA of the target language.
#[derive(Debug)]
pub struct Exact {
    target: M2ma,
    suffixes: Trie,
    /// A column for each suffix, so that a state times this is its row of answers.
    co_states: BitMatrix,
    /// F, for the basis words seen so far.
    states: BitMatrix,
    /// Basis words and letters whose residuals are still to be computed.
    pending: VecDeque<(u32, Letter)>,
    /// Those found zero for an earlier hypothesis. They are looked at once more at the end, in case
    /// the membership oracle strayed from the model in between.
    settled: Vec<(u32, Letter)>,
    limits: Limits,
}

impl Exact {
    /// The oracle for a minimized target.
    pub fn new(target: Minimization, limits: &Limits) -> Self {
        let (target, Basis { words: suffixes, vectors }) = target.into_parts();
        Self {
            states: BitMatrix::zeros(0, target.dimension()),
            target,
            suffixes,
            co_states: vectors.transposed(),
            pending: VecDeque::new(),
            settled: Vec::new(),
            limits: limits.clone(),
        }
    }

    /// The dimension that the learner must end with. Like the hypothesis's, it is 0 for no words.
    pub fn dimension(&self) -> usize {
        self.co_states.columns()
    }

    fn search(&mut self, hypothesis: &Hypothesis) -> Result<Option<Word>> {
        if hypothesis.dimension() == 0 {
            return Ok(self.accepted_suffix(self.target.initial().words()));
        }
        // A hypothesis that has grown much by itself is probably right on many rows.
        let batch = (hypothesis.dimension() - self.states.rows()).clamp(1, BATCH);
        if let Some(word) = self.follow_basis(hypothesis) {
            return Ok(Some(word));
        }
        let earlier = self.settled.len();
        if let Some(word) = self.settle(hypothesis, batch)? {
            return Ok(Some(word));
        }
        self.pending.extend(self.settled.drain(..earlier));
        self.settle(hypothesis, BATCH)
    }

    /// Extends F to the new basis words, and returns one that the hypothesis is wrong about.
    fn follow_basis(&mut self, hypothesis: &Hypothesis) -> Option<Word> {
        let known = self.states.rows();
        if known == 0 {
            self.states.push_row(self.target.initial().words());
        }
        let step = |&node: &u32| {
            let node = hypothesis.table.prefixes.nodes()[node as usize];
            let (Place::Basis(parent) | Place::Frontier(parent)) = hypothesis.places[node.parent as usize];
            (parent, node.letter)
        };
        let steps: Vec<_> = hypothesis.basis[self.states.rows()..].iter().map(step).collect();
        self.target.extend_vectors(&mut self.states, &steps);

        // The model may tell apart letters that the oracle said act alike.
        let classes = |letter| (hypothesis.classes.class_of(letter), self.target.classes().class_of(letter));
        let letters = LetterClasses::by_key(hypothesis.alphabet.letters().map(classes));
        for state in known as u32..self.states.rows() as u32 {
            self.pending.extend(letters.representatives().iter().map(|&letter| (state, letter)));
        }
        let accepts = |state| bits::dot(self.states.row(state), self.target.finals().words());
        let wrong = (known..self.states.rows()).find(|&state| accepts(state) != hypothesis.finals.get(state));
        wrong.map(|state| hypothesis.table.prefixes.prefix(hypothesis.basis[state]))
    }

    /// Works through the pending rows, in growing batches, until one has a residual.
    fn settle(&mut self, hypothesis: &Hypothesis, mut batch: usize) -> Result<Option<Word>> {
        let place = |(state, letter): (u32, Letter)| {
            hypothesis.places[hypothesis.child(state as usize, hypothesis.classes.class_of(letter))]
        };
        while !self.pending.is_empty() {
            self.limits.check_stop()?;
            let mut steps = Vec::new();
            let mut coordinates = BitMatrix::zeros(0, hypothesis.dimension());
            while steps.len() < batch
                && let Some(step) = self.pending.pop_front()
            {
                match place(step) {
                    Place::Basis(_) if hypothesis.classes.representative_of(step.1) == step.1 => continue,
                    Place::Basis(state) => {
                        coordinates.grow(steps.len() + 1, hypothesis.dimension());
                        coordinates.flip(steps.len(), state as usize);
                    }
                    Place::Frontier(row) => coordinates.push_row(hypothesis.coordinates.row(row as usize)),
                }
                steps.push(step);
            }
            let mut residuals = self.target.successors(&self.states, &steps);
            residuals.add_product(&coordinates, &self.states);
            let wrong = residuals.each_row().position(|residual| !bits::is_zero(residual));
            let (right, rest) = steps.split_at(wrong.unwrap_or(steps.len()));
            self.settled.extend(right);
            rest.iter().rev().for_each(|&step| self.pending.push_front(step));
            if let Some(row) = wrong {
                return Ok(self.blame(hypothesis, steps[row], coordinates.row(row), residuals.row(row)));
            }
            batch = BATCH.min(4 * batch);
        }
        Ok(None)
    }

    /// A shortest suffix that is accepted from a state of the target.
    fn accepted_suffix(&self, state: &[u64]) -> Option<Word> {
        let mut answers = vec![0; self.co_states.width()];
        bits::ones(state).for_each(|index| bits::add(&mut answers, self.co_states.row(index)));
        bits::ones(&answers).next().map(|node| self.suffixes.suffix(node as u32))
    }

    /// For the hypothesis, xσy is the sum of the xⱼy in xσ's coordinates. For the target it is not,
    /// so they differ on one of these words.
    fn blame(
        &self,
        hypothesis: &Hypothesis,
        step: (u32, Letter),
        coordinates: &[u64],
        residual: &[u64],
    ) -> Option<Word> {
        let prefix = |state: usize| hypothesis.table.prefixes.prefix(hypothesis.basis[state]);
        let suffix = self.accepted_suffix(residual).unwrap_or_default();
        let extended = [prefix(step.0 as usize), vec![step.1]].concat();
        let prefixes = std::iter::once(extended).chain(bits::ones(coordinates).map(prefix));
        prefixes
            .map(|prefix| [&prefix[..], &suffix].concat())
            .find(|word| hypothesis.accepts(word) != self.target.accepts(word))
    }
}

impl Equivalence for Exact {
    fn counterexamples(
        &mut self,
        hypothesis: &Hypothesis,
        _: &mut dyn Membership,
    ) -> Result<Vec<Counterexample>> {
        let word = self.search(hypothesis)?;
        Ok(word
            .map(|word| Counterexample { accepted: !hypothesis.accepts(&word), word })
            .into_iter()
            .collect())
    }
}
