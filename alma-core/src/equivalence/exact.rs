//! Exact equivalence with a model of the target.
//!
//! Let F be the states that the basis words reach in the minimal target. The hypothesis is right if
//! and only if they agree on the basis words, and each frontier word's state in the target is its
//! coordinates times F. What is left over, the *residual*, shows on some suffix of the target's
//! co-state basis. A row whose residual is zero keeps it as the hypothesis grows, so each query
//! goes on where the last one stopped.
//!
//! A large dense model is nearly always minimal, and showing that and computing all residuals would
//! take a third of the run. An invertible table as large as the model proves both at no cost: its
//! rows span all states, and its columns tell them apart. So such a model is minimized only once a
//! residual shows on no short suffix, or the hypothesis is right at a smaller size.
//!
//! On a real automaton the learner's proposals fail, and each query adds one dimension. Once that shows, the
//! suffixes of the co-state basis are handed over as a characterizing set. They are only words: all cells still
//! come from the membership oracle, and the next query checks the result like any other.

use std::collections::VecDeque;

use super::sketch;
use crate::gf2::{BitMatrix, bits};
use crate::learn::teacher::{Counterexample, Equivalence};
use crate::learn::{Hypothesis, Place, StateId};
use crate::m2ma::{Basis, Minimization};
use crate::oracle::Membership;
use crate::words::{Letter, LetterClasses, Trie, Word};
use crate::{Limits, M2ma, Result};

/// The most rows whose residuals are computed together: at first, when one may well be wrong, and later.
const FIRST_BATCH: usize = 16;
const BATCH: usize = 4096;

/// The least dimension at which minimizing is worth putting off.
const LARGE: usize = 256;
/// The suffixes to try on a residual before minimizing. Each shows half of a random model's residuals.
const SHORT_SUFFIXES: usize = 32;

/// The learning is slow if so many queries in a row have added fewer than so many dimensions.
const SLOW_QUERIES: usize = 16;
const SLOW_GROWTH: usize = 128;
/// A table of fewer cells takes about a millisecond either way, and is learned step by step as in the paper.
const LEAST_CELLS_TO_HELP: usize = 1 << 17;

/// Answers equivalence queries exactly, from an M2MA of the target language.
#[derive(Debug)]
pub struct Exact {
    target: M2ma,
    /// Known once the target is minimized.
    co_states: Option<CoStates>,
    /// A letter of each class that both the hypothesis and the model have.
    letters: Vec<Letter>,
    /// F, for the basis words seen so far.
    states: BitMatrix,
    /// Basis words and letters whose residuals are still to be computed.
    pending: VecDeque<(u32, Letter)>,
    /// Those found zero for an earlier hypothesis. They are looked at once more at the end, in case
    /// the membership oracle strayed from the model in between.
    settled: Vec<(u32, Letter)>,
    /// The hypothesis's dimension after each query; `None` once the characterizing set has had its turn.
    dimensions: Option<Vec<usize>>,
    limits: Limits,
}

#[derive(Debug)]
struct CoStates {
    suffixes: Trie,
    /// A column for each suffix, so that a state times this is its row of answers.
    columns: BitMatrix,
}

impl Exact {
    /// The oracle for a minimized target.
    pub fn new(target: Minimization, limits: &Limits) -> Self {
        let (target, Basis { words: suffixes, vectors }) = target.into_parts();
        Self::with(target, Some(CoStates { suffixes, columns: vectors.transposed() }), limits)
    }

    /// The oracle for any model of the target. It gives the same counterexamples as [`new`](Self::new)
    /// does, but minimizes a large dense model only if a query shows the need.
    pub fn of(target: M2ma, limits: &Limits) -> Result<Self> {
        if target.dimension() >= LARGE && target.is_dense() && target.can_be_minimized(limits) {
            return Ok(Self::with(target, None, limits));
        }
        Ok(Self::new(Minimization::of(target, limits)?, limits))
    }

    fn with(target: M2ma, co_states: Option<CoStates>, limits: &Limits) -> Self {
        Self {
            states: BitMatrix::zeros(0, target.dimension()),
            target,
            co_states,
            letters: Vec::new(),
            pending: VecDeque::new(),
            settled: Vec::new(),
            dimensions: Some(Vec::new()),
            limits: limits.clone(),
        }
    }

    /// The dimension that the learner must end with. Like the hypothesis's, it is 0 for no words.
    ///
    /// After [`of`](Self::of), it is an upper bound until a query has found no counterexample.
    pub fn dimension(&self) -> usize {
        self.co_states.as_ref().map_or(self.target.dimension(), |co_states| co_states.columns.columns())
    }

    fn counterexample(&mut self, hypothesis: &Hypothesis) -> Result<Option<Word>> {
        if self.co_states.is_none() {
            if hypothesis.dimension() != self.target.dimension() {
                if let Some(word) = self.search(hypothesis)? {
                    return Ok(Some(word));
                }
            } else if self.is_consistent(hypothesis) {
                return Ok(None);
            }
            self.minimize()?;
        }
        self.search(hypothesis)
    }

    fn minimize(&mut self) -> Result<()> {
        let minimized = Self::new(Minimization::of(self.target.clone(), &self.limits)?, &self.limits);
        *self = Self { dimensions: self.dimensions.take(), ..minimized };
        Ok(())
    }

    /// The learner asks for its table again, so that must still be a small part of the final one.
    fn is_worth_helping(&self, hypothesis: &Hypothesis) -> bool {
        let cells = hypothesis.classes().count() * self.dimension().pow(2);
        cells >= LEAST_CELLS_TO_HELP && 2 * hypothesis.dimension() <= self.dimension()
    }

    /// A hypothesis as large as the model is right if the membership oracle answered as the model says.
    /// This tests that assumption.
    fn is_consistent(&mut self, hypothesis: &Hypothesis) -> bool {
        self.follow_basis(hypothesis).is_none()
            && (0..hypothesis.dimension()).all(|state| self.accepts_alike(hypothesis, state))
            && sketch::agrees(hypothesis, &self.target, &self.states, &self.letters)
    }

    fn accepts_alike(&self, hypothesis: &Hypothesis, state: usize) -> bool {
        bits::dot(self.states.row(state), self.target.finals().words())
            == hypothesis.final_vectors()[0].get(state)
    }

    /// That it finds no counterexample is a proof only if the target is minimized.
    fn search(&mut self, hypothesis: &Hypothesis) -> Result<Option<Word>> {
        if hypothesis.dimension() == 0 {
            return Ok(self.accepted_suffix(self.target.initial().words()));
        }
        // A hypothesis that has grown much by itself is probably right on many rows.
        let batch = (hypothesis.dimension() - self.states.rows()).clamp(1, FIRST_BATCH);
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
        let step = |state| {
            let (predecessor, letter) = hypothesis.table().predecessor(StateId::new(state));
            (predecessor.0, letter)
        };
        let steps: Vec<_> = (self.states.rows()..hypothesis.dimension()).map(step).collect();
        self.target.extend_vectors(&mut self.states, &steps);

        if known == 0 {
            // The model may tell apart letters that the oracle said act alike.
            let classes =
                |letter| (hypothesis.classes().class_of(letter), self.target.classes().class_of(letter));
            self.letters = LetterClasses::by_key(hypothesis.alphabet().letters().map(classes))
                .representatives()
                .to_vec();
        }
        for state in known as u32..self.states.rows() as u32 {
            self.pending.extend(self.letters.iter().map(|&letter| (state, letter)));
        }
        let wrong = (known..self.states.rows()).find(|&state| !self.accepts_alike(hypothesis, state));
        wrong.map(|state| hypothesis.table().access_word(StateId::new(state)))
    }

    /// Works through the pending rows, in growing batches, until one has a residual.
    fn settle(&mut self, hypothesis: &Hypothesis, mut batch: usize) -> Result<Option<Word>> {
        let place = |(state, letter): (u32, Letter)| {
            hypothesis.table().successor(StateId(state), hypothesis.classes().class_of(letter))
        };
        while !self.pending.is_empty() {
            self.limits.check_stop()?;
            let mut steps = Vec::new();
            let mut coordinates = BitMatrix::zeros(0, hypothesis.dimension());
            coordinates.reserve_rows(batch.min(self.pending.len()));
            while steps.len() < batch
                && let Some(step) = self.pending.pop_front()
            {
                match place(step) {
                    Place::Basis(_) if hypothesis.classes().representative_of(step.1) == step.1 => continue,
                    Place::Basis(state) => {
                        coordinates.grow(steps.len() + 1, hypothesis.dimension());
                        coordinates.flip(steps.len(), state.index());
                    }
                    Place::Frontier(row) => {
                        coordinates.push_row(hypothesis.table().coordinates().row(row.index()))
                    }
                }
                steps.push(step);
            }
            let mut residuals = self.target.successors(&self.states, &steps);
            residuals.add_product(&coordinates, &self.states);
            let wrong = residuals.each_row().position(|residual| !bits::is_zero(residual));
            let (right, rest) = steps.split_at(wrong.unwrap_or(steps.len()));
            self.settled.extend(right);
            for &step in rest.iter().rev() {
                self.pending.push_front(step);
            }
            if let Some(row) = wrong {
                return Ok(self.blame(hypothesis, steps[row], coordinates.row(row), residuals.row(row)));
            }
            batch = BATCH.min(4 * batch);
        }
        Ok(None)
    }

    /// A shortest suffix that is accepted from a state of the target. Without the co-states, only
    /// the first few are tried, in the order of their basis.
    fn accepted_suffix(&self, state: &[u64]) -> Option<Word> {
        let Some(CoStates { suffixes, columns }) = &self.co_states else {
            let letters = self.target.classes().representatives();
            let mut suffixes = Trie::default();
            let steps = (0..).flat_map(|parent| letters.iter().map(move |&letter| (parent, letter)));
            for (parent, letter) in steps.take(SHORT_SUFFIXES - 1) {
                suffixes.push(parent, letter);
            }
            let mut words = (0..SHORT_SUFFIXES as u32).map(|node| suffixes.suffix(node));
            return words.find(|suffix| self.target.accepts_from(state, suffix));
        };
        let mut answers = vec![0; columns.width()];
        for index in bits::ones(state) {
            bits::add(&mut answers, columns.row(index));
        }
        bits::ones(&answers).next().map(|node| suffixes.suffix(node as u32))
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
        let prefix = |state: usize| hypothesis.table().access_word(StateId::new(state));
        let suffix = self.accepted_suffix(residual).unwrap_or_default();
        let extended = (step.0 as usize, [&[step.1], &suffix[..]].concat());
        let mut words =
            std::iter::once(extended).chain(bits::ones(coordinates).map(|state| (state, suffix.clone())));
        let (state, rest) = words.find(|(state, rest)| {
            hypothesis.accepts_from(StateId::new(*state), rest)
                != self.target.accepts_from(self.states.row(*state), rest)
        })?;
        Some([prefix(state), rest].concat())
    }
}

impl Equivalence for Exact {
    fn counterexamples(
        &mut self,
        hypothesis: &Hypothesis,
        _: &mut dyn Membership,
    ) -> Result<Vec<Counterexample>> {
        let word = self.counterexample(hypothesis)?;
        Ok(word
            .map(|word| Counterexample { accepted: !hypothesis.accepts(&word), word })
            .into_iter()
            .collect())
    }

    fn has_shortest_suffixes(&self) -> bool {
        true
    }

    fn characterizing_set(&mut self, hypothesis: &Hypothesis) -> Result<Vec<Word>> {
        let Some(dimensions) = &mut self.dimensions else { return Ok(Vec::new()) };
        dimensions.push(hypothesis.dimension());
        let earlier = dimensions.iter().nth_back(SLOW_QUERIES);
        if earlier.is_none_or(|earlier| hypothesis.dimension() >= earlier + SLOW_GROWTH) {
            return Ok(Vec::new());
        }
        self.dimensions = None;
        if self.co_states.is_none() && self.is_worth_helping(hypothesis) {
            self.minimize()?;
        }
        Ok(match &self.co_states {
            Some(CoStates { suffixes, .. }) if self.is_worth_helping(hypothesis) => {
                (0..self.dimension() as u32).map(|node| suffixes.suffix(node)).collect()
            }
            _ => Vec::new(),
        })
    }
}
