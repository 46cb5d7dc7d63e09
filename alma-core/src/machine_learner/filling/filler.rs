//! Growing the table until its hypothesis agrees with all that was observed.

use super::coordinates::{Coordinates, Markers};
use crate::gf2::{BitMatrix, BitVector};
use crate::learn::Learner;
use crate::learn::teacher::Counterexample;
use crate::machine::{LinearMachine, MachineKind, Outputs};
use crate::machine_learner::hypothesis::LinearHypothesis;
use crate::machine_learner::outputs::OutputRules;
use crate::oracle::{ObservationTree, Observer};
use crate::words::{Alphabet, LetterClasses, Word, Words};
use crate::{Limits, Result};

/// Each hypothesis is searched through so many transitions for a word without exactly one output.
const QUICK_SEARCH: usize = 20_000;

/// Builds linear hypotheses that agree with all that was observed.
pub(crate) struct Filler {
    learner: Learner,
    markers: Markers,
    rules: OutputRules,
    /// The coordinates that the table has markers for.
    width: usize,
    words_asked: u64,
    has_fitted: bool,
    limits: Limits,
}

impl Filler {
    pub fn new(kind: MachineKind, alphabet: &Alphabet, rules: OutputRules, limits: &Limits) -> Self {
        let classes = LetterClasses::distinct(alphabet.size());
        let learner = Learner::with_end_markers(alphabet, classes, 0, limits);
        Self {
            learner,
            markers: Markers { kind, letters: alphabet.size() },
            rules,
            width: 0,
            words_asked: 0,
            has_fitted: false,
            limits: limits.clone(),
        }
    }

    /// The size of the invertible table. The system has no smaller dimension.
    fn dimension(&self) -> usize {
        self.learner.hypothesis().dimension()
    }

    /// The words of the table that branched off from all that had been observed.
    pub fn words_asked(&self) -> u64 {
        self.words_asked
    }

    /// Whether the table has once agreed with every observation.
    pub fn has_fitted(&self) -> bool {
        self.has_fitted
    }

    /// A hypothesis that agrees with every observation.
    pub fn next_hypothesis(&mut self, observer: &mut dyn Observer) -> Result<LinearHypothesis> {
        let words_before = observer.tree().leaves();
        let hypothesis = self.grow(observer);
        self.words_asked += (observer.tree().leaves() - words_before) as u64;
        self.has_fitted |= hypothesis.is_ok();
        hypothesis
    }

    fn grow(&mut self, observer: &mut dyn Observer) -> Result<LinearHypothesis> {
        let mut oracle = Coordinates { observer, markers: self.markers, output_bits: self.rules.bits };
        loop {
            self.rules.check(oracle.observer.tree())?;
            let width = self.rules.bits.unwrap_or(oracle.observer.tree().outputs().len());
            if width > self.width {
                let added = self
                    .learner
                    .add_end_markers(&mut oracle, (width - self.width) * self.markers.per_coordinate());
                self.width = self.learner.hypothesis().final_vectors().len() / self.markers.per_coordinate();
                added?;
                continue;
            }
            self.learner.grow_by_proposals(&mut oracle)?;
            self.limits.check_stop()?;
            let hypothesis = self.hypothesis(oracle.observer.tree()).expect("there are markers by now");
            if let Some(word) = hypothesis.inconsistency(oracle.observer.tree()) {
                // The table would fit a slip like any other answer, with many dimensions.
                oracle.observer.observe_again(&Words::from_iter([&word]))?;
                self.refine(&mut oracle, &word)?;
            } else if let Some(word) = hypothesis.word_without_one_output(QUICK_SEARCH) {
                oracle.observer.observe(&Words::from_iter([&word]))?;
                self.refine(&mut oracle, &word)?;
            } else {
                return Ok(hypothesis);
            }
        }
    }

    /// Grows the table until it is right about each coordinate, so far, of an observed word's output.
    fn refine(&mut self, oracle: &mut Coordinates, word: &Word) -> Result<()> {
        let ones = oracle.ones(word)?;
        for coordinate in 0..self.width {
            let word = self.markers.mark(word, coordinate);
            self.learner.refine(oracle, &Counterexample { word, accepted: ones.contains(&coordinate) })?;
        }
        Ok(())
    }

    /// The table as a machine. There is none before it has markers.
    pub fn hypothesis(&self, tree: &ObservationTree) -> Option<LinearHypothesis> {
        if self.width == 0 {
            return None;
        }
        let table = self.learner.hypothesis();
        let coding = match self.rules.bits {
            Some(count) => Outputs::Bits(count),
            None => Outputs::Named(tree.output_names()[..self.width].to_vec()),
        };
        let per_coordinate = self.markers.per_coordinate();
        let mut finals = BitMatrix::zeros(per_coordinate * self.width, self.dimension().max(1));
        for (marker, vector) in table.final_vectors().iter().enumerate() {
            for state in vector.ones() {
                finals.flip(marker % per_coordinate * self.width + marker / per_coordinate, state);
            }
        }
        // While all outputs are the number 0 the table is empty, but a machine needs a state.
        let (matrices, access_words, suffixes) = match self.dimension() {
            0 => (
                vec![BitMatrix::identity(1).into(); self.markers.letters],
                vec![Word::new()],
                vec![Word::new()],
            ),
            _ => {
                let suffixes = table.columns().iter().map(|column| self.markers.unmark(column).0).collect();
                (table.matrices(), table.access_words(), suffixes)
            }
        };
        let initial = BitVector::unit(finals.columns(), 0);
        let model = LinearMachine::new(
            self.markers.kind,
            table.alphabet().clone(),
            coding,
            initial,
            matrices,
            finals,
        );
        Some(LinearHypothesis::new(model.expect("the table's sizes agree"), access_words, suffixes))
    }
}
