//! The learner's state, and what can be read from it.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::hypothesis::Hypothesis;
use super::table::Table;
use crate::Limits;
use crate::gf2::BitMatrix;
use crate::words::{Alphabet, LetterClasses, Word};

/// Learns a language from a membership oracle and an equivalence oracle.
///
/// After an error, the [hypothesis](Self::hypothesis) is still the best one so far.
pub struct Learner {
    pub(super) hypothesis: Hypothesis,
    pub(super) proposals: Proposals,
    pub(super) limits: Limits,
    pub(super) equivalence_queries: u64,
    watcher: Watcher,
}

type Watcher = Box<dyn FnMut(Event, &Learner)>;

/// What a [watcher](Learner::watch) is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The dimension grew.
    Grown,
    /// An equivalence query was answered, and its counterexamples were used.
    Queried,
}

impl Learner {
    /// A learner that knows nothing yet.
    pub fn new(alphabet: &Alphabet, limits: &Limits) -> Self {
        Self::with_classes(alphabet, LetterClasses::distinct(alphabet.size()), limits)
    }

    /// A learner that asks about only one letter of each class, since they act alike.
    pub fn with_classes(alphabet: &Alphabet, classes: LetterClasses, limits: &Limits) -> Self {
        assert_eq!(classes.numbers().len(), alphabet.size());
        Self {
            hypothesis: Hypothesis::new(alphabet.clone(), classes, Table::new()),
            proposals: Proposals::default(),
            limits: limits.clone(),
            equivalence_queries: 0,
            watcher: Box::new(|_, _| ()),
        }
    }

    /// Has `watcher` called as the learning goes on.
    pub fn watch(&mut self, watcher: impl FnMut(Event, &Self) + 'static) {
        self.watcher = Box::new(watcher);
    }

    pub(super) fn notify(&mut self, event: Event) {
        let mut watcher = std::mem::replace(&mut self.watcher, Box::new(|_, _| ()));
        watcher(event, self);
        self.watcher = watcher;
    }

    /// The current hypothesis.
    pub fn hypothesis(&self) -> &Hypothesis {
        &self.hypothesis
    }

    /// The words asked about so far. Each cell of a block counts.
    pub fn membership_queries(&self) -> u64 {
        self.hypothesis.table.queries
    }

    /// The equivalence queries answered so far.
    pub fn equivalence_queries(&self) -> u64 {
        self.equivalence_queries
    }

    /// The prefixes X, the suffixes Y and the table H(X, Y), which is recomputed for this.
    pub fn observation_table(&self) -> (Vec<Word>, Vec<Word>, BitMatrix) {
        let Hypothesis { table, basis, columns, .. } = &self.hypothesis;
        (
            basis.iter().map(|&node| table.prefixes.prefix(node)).collect(),
            columns.iter().map(|&node| table.suffixes.suffix(node)).collect(),
            self.hypothesis.cells(),
        )
    }
}

/// The state of the search for new columns.
#[derive(Debug, Default)]
pub(super) struct Proposals {
    /// Columns that letters are still to be put before, and the next class for each.
    pub unextended: VecDeque<(u32, usize)>,
    pub columns: FxHashSet<u32>,
    pub block: usize,
    pub wasted_cells: usize,
}

impl Proposals {
    /// Takes note of new columns.
    pub fn follow(&mut self, columns: &[u32]) {
        self.columns.extend(columns);
        self.unextended.extend(columns.iter().map(|&column| (column, 0)));
    }
}
