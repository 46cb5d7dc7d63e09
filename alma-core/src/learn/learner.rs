//! The learner and its whole loop, to be laid beside the algorithm in section 3 of Beimel et al.
//!
//! | Beimel et al. | Here |
//! | --- | --- |
//! | Start with X = {ε}, and a suffix that is accepted. | The table starts empty, and that is its first growth. |
//! | Make a hypothesis: write each row xσ as a sum of the rows X. | The table keeps those sums as it grows, and the [`Hypothesis`] is a view of it. |
//! | Ask an equivalence query, and stop if it passes. | [`Learner::learn`] |
//! | Find the prefix of the counterexample where a sum goes wrong. | [`Learner::refine`], by Rivest and Schapire's search in `counterexample.rs` |
//! | Add a row and a column, which raises the rank by one. | `Learner::grow`, which takes many at once in `growth.rs` |
//!
//! Two steps are not theirs: to guess columns before each query, in `proposals.rs`, and to take all columns
//! at once from an equivalence oracle that knows them, in `closure.rs`.

use super::counterexample::{self, Search};
use super::hypothesis::Hypothesis;
use super::ids::SuffixId;
use super::proof;
use super::proposals::Proposals;
use super::suggestions::Suggestions;
use super::table::{Candidates, ObservationTable};
use super::teacher::{Counterexample, Equivalence};
use crate::gf2::BitMatrix;
use crate::oracle::Membership;
use crate::words::{Alphabet, LetterClasses, Word};
use crate::{Error, Limits, Result};

/// Learns a language from a membership oracle and an equivalence oracle.
///
/// After an error, the [hypothesis](Self::hypothesis) is still the best one so far.
pub struct Learner {
    table: ObservationTable,
    proposals: Proposals,
    /// How many of the table's endings have been tried as columns.
    endings_tried: usize,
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

/// Making a learner.
impl Learner {
    /// A learner that knows nothing yet.
    pub fn new(alphabet: &Alphabet, limits: &Limits) -> Self {
        Self::with_classes(alphabet, LetterClasses::distinct(alphabet.size()), limits)
    }

    /// A learner that asks about only one letter of each class, since they act alike.
    pub fn with_classes(alphabet: &Alphabet, classes: LetterClasses, limits: &Limits) -> Self {
        Self::with_table(ObservationTable::new(alphabet.clone(), classes, None), limits)
    }

    /// A learner of [several final vectors](super#several-final-vectors), `count` of them at first.
    /// Every word that it asks about ends in an end marker, and so must every word that it is given.
    pub fn with_end_markers(
        alphabet: &Alphabet,
        classes: LetterClasses,
        count: usize,
        limits: &Limits,
    ) -> Self {
        Self::with_table(ObservationTable::new(alphabet.clone(), classes, Some(count)), limits)
    }

    fn with_table(table: ObservationTable, limits: &Limits) -> Self {
        Self {
            table,
            proposals: Proposals::default(),
            endings_tried: 0,
            limits: limits.clone(),
            equivalence_queries: 0,
            watcher: Box::new(|_, _| ()),
        }
    }
}

/// The loop.
impl Learner {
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
        let search = if equivalence.has_shortest_suffixes() { Search::Forward } else { Search::Backward };
        loop {
            self.grow_by_proposals(oracle)?;
            self.limits.check_stop()?;

            let counterexamples = equivalence.counterexamples(self.hypothesis(), oracle)?;
            self.equivalence_queries += 1;
            if counterexamples.is_empty() {
                self.notify(Event::Queried);
                return Ok(());
            }
            if max_queries.is_some_and(|most| self.equivalence_queries >= most) {
                self.notify(Event::Queried);
                return Err(Error::Limit(format!(
                    "the limit on equivalence queries, {}, is reached (equivalence.limit)",
                    self.equivalence_queries
                )));
            }

            for counterexample in &counterexamples {
                self.refine_by(search, oracle, counterexample)?;
            }
            let characterizing_set = equivalence.characterizing_set(self.hypothesis())?;
            self.grow_by_characterizing_set(oracle, &characterizing_set)?;
            self.notify(Event::Queried);
        }
    }

    /// Grows the hypothesis until it is right about a word. It may be so already.
    pub fn refine(&mut self, oracle: &mut dyn Membership, counterexample: &Counterexample) -> Result<()> {
        self.refine_by(Search::Backward, oracle, counterexample)
    }

    fn refine_by(
        &mut self,
        search: Search,
        oracle: &mut dyn Membership,
        given: &Counterexample,
    ) -> Result<()> {
        let word = self.table.normalize(&given.word)?;
        if self.hypothesis().accepts(&word) == given.accepted {
            return Ok(());
        }
        let confirmed = counterexample::confirm(&mut self.table, oracle, given, &word, &self.limits)?;
        loop {
            let room = self.room()?;
            let breakpoint = confirmed.find_breakpoint(&mut self.table, oracle, search, &self.limits)?;
            if self.grow(oracle, &breakpoint.column, room)? == 0 {
                return Err(Error::contradiction(confirmed.contradicted_word(&self.table, &breakpoint)));
            }
            if self.hypothesis().accepts(&word) == given.accepted {
                return Ok(());
            }
        }
    }

    /// Tries blocks of proposed columns for as long as most of them are kept.
    pub(crate) fn grow_by_proposals(&mut self, oracle: &mut dyn Membership) -> Result<()> {
        // At a limit, it is for the next equivalence query to say whether more room was needed.
        if self.room().is_ok() {
            self.try_new_endings(oracle)?;
        }
        while let Ok(room) = self.room() {
            let suffixes = self.proposals.next_block(&mut self.table, room);
            if suffixes.is_empty() {
                break;
            }
            let rows = self.table.dimension() + self.table.frontier.len();
            let candidates = self.table.ask_candidates(oracle, suffixes, &self.limits)?;
            let kept = self.grow(oracle, &candidates, room)?;
            if !self.proposals.pay_off(candidates.suffixes.len(), kept, rows) {
                break;
            }
        }
        Ok(())
    }

    /// If the whole table would not fit, the loop goes on as before, as far as the limits let it.
    fn grow_by_characterizing_set(&mut self, oracle: &mut dyn Membership, suffixes: &[Word]) -> Result<()> {
        let dimension = suffixes.len();
        let bytes = (1 + dimension * self.table.classes.count()) * dimension / 8;
        let fits = dimension <= self.limits.max_dimension
            && self.limits.check_memory("the observation table", bytes).is_ok();
        if dimension <= self.table.dimension() || !fits {
            return Ok(());
        }
        let suffixes = self.name_suffixes(suffixes)?;
        self.table.close_over(oracle, &suffixes, &self.limits)?;
        self.proposals = Proposals::default();
        self.notify(Event::Grown);
        Ok(())
    }

    fn name_suffixes(&mut self, suffixes: &[Word]) -> Result<Vec<SuffixId>> {
        let mut ids = Vec::new();
        for suffix in suffixes {
            let suffix = self.table.normalize(suffix)?;
            ids.push(self.table.hankel.name_suffix(&suffix));
        }
        Ok(ids)
    }

    /// Adds those candidates that raise the rank, `room` at most, with a row for each. Returns how many.
    fn grow(&mut self, oracle: &mut dyn Membership, candidates: &Candidates, room: usize) -> Result<usize> {
        let old_dimension = self.table.dimension();
        let added = self.table.grow(oracle, candidates, room, &self.limits)?;
        if added > 0 {
            self.proposals.go_on_from(&self.table.columns[old_dimension..]);
            self.notify(Event::Grown);
        }
        Ok(added)
    }

    /// By how much the dimension may still grow; an error if not at all.
    fn room(&self) -> Result<usize> {
        let dimension = self.table.dimension();
        let bytes = (dimension + self.table.frontier.len()) * dimension / 8;
        self.limits.check_memory("the observation table", bytes)?;
        let most = self.limits.max_dimension;
        if dimension >= most {
            let message = format!("the language needs a dimension above {most} (limits.max_dimension)");
            return Err(Error::Limit(message));
        }
        Ok(most - dimension)
    }
}

/// Steps that a caller may add to the loop.
impl Learner {
    /// Grows the table for as long as one of the `suffixes` shows the hypothesis a new state. It fails
    /// with [`Error::Limit`] if one still does at the largest dimension allowed.
    ///
    /// With the [co-state basis](crate::m2ma::Minimization::co_state_space) of the target's own model,
    /// the hypothesis is then right. Those of a wrong model cost queries and nothing else.
    pub fn suggest(&mut self, oracle: &mut dyn Membership, suffixes: &[Word]) -> Result<()> {
        let ids = self.name_suffixes(suffixes)?;
        self.close_with(oracle, Suggestions::new(ids))
    }

    /// Adds `count` more end markers, with a final vector for each, and tries them as columns.
    /// The learner must have been made [`with_end_markers`](Self::with_end_markers).
    pub fn add_end_markers(&mut self, oracle: &mut dyn Membership, count: usize) -> Result<()> {
        if !self.table.has_end_markers() {
            return Err(Error::Invalid("this learner was made without end markers".into()));
        }
        self.table.add_end_markers(oracle, count, &self.limits)?;
        self.try_new_endings(oracle)
    }

    fn try_new_endings(&mut self, oracle: &mut dyn Membership) -> Result<()> {
        let endings = self.table.endings[self.endings_tried..].to_vec();
        self.close_with(oracle, Suggestions::new(endings))?;
        self.endings_tried = self.table.endings.len();
        Ok(())
    }

    fn close_with(&mut self, oracle: &mut dyn Membership, mut suggestions: Suggestions) -> Result<()> {
        while let Some(candidates) = suggestions.candidates(&mut self.table, oracle, &self.limits)? {
            let room = match self.room() {
                Err(Error::Limit(_)) if self.table.is_closed_with(&candidates) => break,
                room => room?,
            };
            if self.grow(oracle, &candidates, room)? == 0 {
                break;
            }
        }
        Ok(())
    }

    /// Asks again for every answer that the hypothesis rests on, past every cache, and fails on one that
    /// is now otherwise. These are the cells of H(X, Y), of the frontier, and of the final vectors.
    ///
    /// The learner fits any answer, so one slip of the oracle becomes a wrong transition, or many
    /// dimensions. A table that is larger than the language allows can be invertible only if a slip is
    /// among its own cells.
    pub fn confirm_table(&mut self, oracle: &mut dyn Membership) -> Result<()> {
        proof::confirm_cells(&mut self.table, oracle, &self.limits)
    }
}

/// Looking on.
impl Learner {
    /// Has `watcher` called as the learning goes on.
    pub fn watch(&mut self, watcher: impl FnMut(Event, &Self) + 'static) {
        self.watcher = Box::new(watcher);
    }

    fn notify(&mut self, event: Event) {
        let mut watcher = std::mem::replace(&mut self.watcher, Box::new(|_, _| ()));
        watcher(event, self);
        self.watcher = watcher;
    }

    /// The current hypothesis.
    pub fn hypothesis(&self) -> &Hypothesis {
        Hypothesis::of(&self.table)
    }

    /// The words asked about so far. Each cell of a block counts.
    pub fn membership_queries(&self) -> u64 {
        self.table.hankel.cells_asked()
    }

    /// The equivalence queries answered so far.
    pub fn equivalence_queries(&self) -> u64 {
        self.equivalence_queries
    }

    /// The prefixes X, the suffixes Y and the table H(X, Y), which is recomputed for this.
    pub fn observation_table(&self) -> (Vec<Word>, Vec<Word>, BitMatrix) {
        (self.hypothesis().access_words(), self.hypothesis().columns(), self.table.cells())
    }
}
