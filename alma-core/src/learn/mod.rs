//! The learner of Beimel, Bergadano, Bshouty, Kushilevitz and Varricchio.
//!
//! Write H(X, Y) for the table of answers on the words xy. The learner keeps prefixes X, the *basis*,
//! and as many suffixes Y, the *columns*, with H(X, Y) invertible and X closed under prefixes. That
//! proves that the language needs dimension |X| or more. The words xσ outside X are the *frontier*;
//! their rows, in the coordinates of the basis, are the hypothesis's transitions.
//!
//! New columns come from counterexamples, and in blocks from *proposals*: letters put before recent
//! columns. Proposals make dense targets a matter of a few large matrix products.

mod counterexample;
mod growth;
mod hypothesis;
mod proposals;
mod table;

pub use hypothesis::Hypothesis;
pub(crate) use hypothesis::Place;

use self::proposals::Proposals;
use self::table::Table;
use crate::equivalence::Equivalence;
use crate::gf2::BitMatrix;
use crate::oracle::Membership;
use crate::words::{Alphabet, LetterClasses, Word};
use crate::{Error, Limits, Result};

/// Learns a language from a membership oracle and an equivalence oracle.
///
/// After an error, the [hypothesis](Self::hypothesis) is still the best one so far.
pub struct Learner {
    hypothesis: Hypothesis,
    proposals: Proposals,
    limits: Limits,
    equivalence_queries: u64,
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

    fn notify(&mut self, event: Event) {
        let mut watcher = std::mem::replace(&mut self.watcher, Box::new(|_, _| ()));
        watcher(event, self);
        self.watcher = watcher;
    }

    /// Learns until `equivalence` finds no counterexample.
    ///
    /// With `max_queries`, it fails with [`Error::Limit`] if the equivalence query of that number
    /// still finds one, and leaves the hypothesis as that query saw it.
    pub fn learn(
        &mut self,
        oracle: &mut dyn Membership,
        equivalence: &mut dyn Equivalence,
        max_queries: Option<u64>,
    ) -> Result<()> {
        loop {
            self.grow_by_proposals(oracle)?;
            self.limits.check_stop()?;
            let counterexamples = equivalence.counterexamples(&self.hypothesis, oracle)?;
            self.equivalence_queries += 1;
            let is_last = max_queries.is_some_and(|most| self.equivalence_queries >= most);
            if !is_last {
                counterexamples.iter().try_for_each(|counterexample| self.refine(oracle, counterexample))?;
            }
            self.notify(Event::Queried);
            if counterexamples.is_empty() {
                return Ok(());
            }
            if is_last {
                let count = self.equivalence_queries;
                return Err(Error::Limit(format!(
                    "the limit on equivalence queries, {count}, is reached (equivalence.limit)"
                )));
            }
        }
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
