//! A queue of test words, from which none reaches the oracle twice.

use super::comparison::{BATCH_LETTERS, Comparison, LAST_BATCH};
use super::record::{Fingerprint, Record, Seen};
use crate::Result;
use crate::gf2::BitVector;
use crate::learn::Hypothesis;
use crate::words::{Letter, Words, split_lasso};

/// Guided tests often fail at once, so their first batch is small. Each further one is twice as large.
const FIRST_BATCH: usize = 64;
/// A batch may have so many times more known words than new ones, since only the model reads those.
const KNOWN_PER_NEW: usize = 8;

/// The place among the scheduler's sources of the one that drew a word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SourceId(pub usize);

/// Words are offered one by one, and tested in batches.
pub(super) struct TestQueue<'a> {
    pub comparison: Comparison<'a>,
    pub hypothesis: &'a Hypothesis,
    record: &'a mut Record,
    /// Set if only well-formed lassos can be accepted.
    dollar: Option<Letter>,
    /// For each suffix node of the table, whether it is a column.
    is_column: BitVector,
    /// Whether new words are recorded. The complete test for `extra_dimensions` turns this off, since it is
    /// the last to use the queue and never repeats a word.
    pub notes_new: bool,
    fresh: Batch,
    /// Words whose answers need no oracle.
    known: Batch,
    known_answers: BitVector,
    batch_size: usize,
    /// The source of each failed test that has one.
    pub finders: Vec<SourceId>,
}

#[derive(Default)]
struct Batch {
    words: Words,
    labels: Vec<(Fingerprint, Option<SourceId>)>,
}

impl<'a> TestQueue<'a> {
    /// The model must be right on the table's own cells, since those are passed over.
    pub fn new(
        comparison: Comparison<'a>,
        hypothesis: &'a Hypothesis,
        record: &'a mut Record,
        lassos: bool,
    ) -> Self {
        let mut is_column = BitVector::zeros(hypothesis.table().hankel().suffix_count());
        for column in hypothesis.table().columns() {
            is_column.set(column.index(), true);
        }
        record.begin_query();
        Self {
            batch_size: if comparison.to_the_end { LAST_BATCH } else { FIRST_BATCH },
            dollar: hypothesis.alphabet().dollar().filter(|_| lassos),
            comparison,
            hypothesis,
            record,
            is_column,
            notes_new: true,
            fresh: Batch::default(),
            known: Batch::default(),
            known_answers: BitVector::default(),
            finders: Vec::new(),
        }
    }

    /// The words that were, or are about to be, asked of the oracle.
    pub fn tests(&self) -> u64 {
        self.comparison.outcome.tests + self.fresh.words.len() as u64
    }

    /// Whether another word may be offered.
    pub fn is_open(&self) -> bool {
        !self.comparison.is_over() && self.comparison.words_allowed() > 0
    }

    /// Whether the word is a frontier word followed by a column, and so was asked by the learner.
    fn is_cell(&self, word: &[Letter]) -> bool {
        let suffix = self
            .hypothesis
            .past_frontier(word)
            .and_then(|rest| self.hypothesis.table().hankel().find_suffix(rest));
        suffix.is_some_and(|node| self.is_column.get(node.index()))
    }

    /// Queues a word, unless this query has met it. A cell of the table counts as met. If lassos are tested,
    /// a malformed one counts as known to be rejected.
    pub fn offer(&mut self, word: &[Letter], source: Option<SourceId>) -> Seen {
        if self.is_cell(word) {
            return Seen::InThisQuery;
        }
        let fingerprint = Fingerprint::of(word);
        let seen = match self.dollar {
            Some(dollar) if split_lasso(word, dollar).is_none() => Seen::Earlier(false),
            _ => self.record.meet(fingerprint, self.notes_new),
        };
        let batch = match seen {
            Seen::InThisQuery => return seen,
            Seen::Never => &mut self.fresh,
            Seen::Earlier(accepted) => {
                self.known_answers.push(accepted);
                &mut self.known
            }
        };
        batch.words.push(word);
        batch.labels.push((fingerprint, source));
        seen
    }

    /// Whether it is time to [`flush`](Self::flush).
    pub fn is_full(&self) -> bool {
        let (fresh, known) = (&self.fresh.words, &self.known.words);
        fresh.len() >= self.batch_size
            || known.len() >= KNOWN_PER_NEW * self.batch_size
            || fresh.letters().len() + known.letters().len() >= BATCH_LETTERS
            || fresh.len() as u64 >= self.comparison.batch_allowed().max(1)
    }

    /// Tests what was offered, and shows `observe` the new words that are accepted.
    pub fn flush(&mut self, observe: impl FnMut(&[Letter])) -> Result<()> {
        let fresh = std::mem::take(&mut self.fresh);
        let known = std::mem::take(&mut self.known);
        self.batch_size = LAST_BATCH.min(2 * self.batch_size);
        let tested = self.test(&fresh, &known, observe);
        if !matches!(tested, Ok(true)) {
            for &(word, _) in &fresh.labels {
                self.record.forget(word);
            }
        }
        tested.map(drop)
    }

    /// Returns whether the oracle was asked about the new words. The known ones go first, since a failure
    /// among them can end the query at no cost.
    fn test(&mut self, fresh: &Batch, known: &Batch, mut observe: impl FnMut(&[Letter])) -> Result<bool> {
        self.comparison.limits.check_stop()?;
        let guess = self.comparison.model.accepts_all(&known.words);
        let mut truth = std::mem::take(&mut self.known_answers);
        if guess != truth {
            let wrong = self.comparison.count_failures(&known.words, &guess, &mut truth)?;
            self.note(known, &truth, &wrong);
        }
        if self.comparison.is_over() || fresh.words.is_empty() {
            return Ok(false);
        }
        let (truth, wrong) = self.comparison.test_batch(&fresh.words)?;
        self.note(fresh, &truth, &wrong);
        for index in truth.ones() {
            observe(fresh.words.get(index));
        }
        Ok(true)
    }

    fn note(&mut self, batch: &Batch, truth: &BitVector, wrong: &[usize]) {
        for (&(word, _), accepted) in batch.labels.iter().zip(truth.iter()) {
            self.record.answer(word, accepted);
        }
        self.finders.extend(wrong.iter().filter_map(|&index| batch.labels[index].1));
    }

    /// Tests words, unless one fails first, or `most` tests are reached. Returns whether it saw all.
    pub fn test_all<W: AsRef<[Letter]>>(
        &mut self,
        words: impl IntoIterator<Item = W>,
        most: u64,
    ) -> Result<bool> {
        for word in words {
            if self.tests() >= most || !self.is_open() {
                return self.flush(|_| ()).map(|()| false);
            }
            self.offer(word.as_ref(), None);
            if self.is_full() {
                self.flush(|_| ())?;
            }
        }
        self.flush(|_| ()).map(|()| !self.comparison.is_over())
    }
}
