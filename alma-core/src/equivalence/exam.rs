//! A trial in which no word is tested twice.

use super::record::{Fingerprint, Record, Seen};
use super::trial::{BATCH_LETTERS, FIRST_BATCH, LAST_BATCH, Trial};
use crate::Result;
use crate::gf2::BitVector;
use crate::learn::Hypothesis;
use crate::words::{Letter, Words, split_lasso};

/// Who offered a word; the callers give the numbers their meaning.
pub(super) type Origin = u8;

/// Words are offered one by one, and tested in batches.
pub(super) struct Exam<'a> {
    pub trial: Trial<'a>,
    pub hypothesis: &'a Hypothesis,
    record: &'a mut Record,
    /// Set if only well-formed lassos can be accepted.
    dollar: Option<Letter>,
    /// For each suffix node of the table, whether it is a column.
    is_column: BitVector,
    /// Whether new words are recorded. The last source needs no record if it never repeats itself.
    pub notes_new: bool,
    fresh: Batch,
    /// Words whose answers need no oracle.
    known: Batch,
    known_answers: BitVector,
    batch_size: usize,
    /// The origin of each failed test.
    pub culprits: Vec<Origin>,
}

#[derive(Default)]
struct Batch {
    words: Words,
    labels: Vec<(Fingerprint, Origin)>,
}

impl<'a> Exam<'a> {
    /// The model must be right on the table's own cells, since those are passed over.
    pub fn new(trial: Trial<'a>, hypothesis: &'a Hypothesis, record: &'a mut Record, lassos: bool) -> Self {
        let mut is_column = BitVector::zeros(hypothesis.table().hankel().suffix_count());
        hypothesis.table().columns().iter().for_each(|&column| is_column.set(column.index(), true));
        record.begin_query();
        Self {
            batch_size: if trial.to_the_end { LAST_BATCH } else { FIRST_BATCH / 4 },
            dollar: hypothesis.alphabet().dollar().filter(|_| lassos),
            trial,
            hypothesis,
            record,
            is_column,
            notes_new: true,
            fresh: Batch::default(),
            known: Batch::default(),
            known_answers: BitVector::default(),
            culprits: Vec::new(),
        }
    }

    /// The words that were, or are about to be, asked of the oracle.
    pub fn tests(&self) -> u64 {
        self.trial.outcome.tests + self.fresh.words.len() as u64
    }

    fn is_cell(&self, word: &[Letter]) -> bool {
        let suffix = self
            .hypothesis
            .past_frontier(word)
            .and_then(|rest| self.hypothesis.table().hankel().find_suffix(rest));
        suffix.is_some_and(|node| self.is_column.get(node.index()))
    }

    pub fn offer(&mut self, word: &[Letter], origin: Origin) -> Seen {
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
        batch.labels.push((fingerprint, origin));
        seen
    }

    /// Whether it is time to [`flush`](Self::flush).
    pub fn is_full(&self) -> bool {
        let (fresh, known) = (&self.fresh.words, &self.known.words);
        fresh.len() >= self.batch_size
            || known.len() >= 8 * self.batch_size
            || fresh.letters().len() + known.letters().len() >= BATCH_LETTERS
            || fresh.len() as u64 >= self.trial.time_for().max(1)
    }

    /// Tests what was offered, and shows `observe` the new words that are accepted.
    pub fn flush(&mut self, observe: impl FnMut(&[Letter])) -> Result<()> {
        let (fresh, known) = (std::mem::take(&mut self.fresh), std::mem::take(&mut self.known));
        self.batch_size = LAST_BATCH.min(2 * self.batch_size);
        let tested = self.test(&fresh, &known, observe);
        if !matches!(tested, Ok(true)) {
            fresh.labels.iter().for_each(|&(word, _)| self.record.forget(word));
        }
        tested.map(drop)
    }

    /// False if a known word fails, which spares the oracle the new ones.
    fn test(&mut self, fresh: &Batch, known: &Batch, mut observe: impl FnMut(&[Letter])) -> Result<bool> {
        self.trial.limits.check_stop()?;
        let (guess, mut truth) =
            (self.trial.model.accepts_all(&known.words), std::mem::take(&mut self.known_answers));
        if guess != truth {
            let wrong = self.trial.judge(&known.words, &guess, &mut truth)?;
            self.note(known, &truth, &wrong);
        }
        if self.trial.is_over() || fresh.words.is_empty() {
            return Ok(false);
        }
        let (truth, wrong) = self.trial.test(&fresh.words)?;
        self.note(fresh, &truth, &wrong);
        truth.ones().for_each(|index| observe(fresh.words.get(index)));
        Ok(true)
    }

    fn note(&mut self, batch: &Batch, truth: &BitVector, wrong: &[usize]) {
        for (&(word, _), accepted) in batch.labels.iter().zip(truth.iter()) {
            self.record.answer(word, accepted);
        }
        self.culprits.extend(wrong.iter().map(|&index| batch.labels[index].1));
    }

    /// Tests words, unless one fails first, or `most` tests are reached. Returns whether it saw all.
    pub fn run_all<W: AsRef<[Letter]>>(
        &mut self,
        words: impl IntoIterator<Item = W>,
        most: u64,
    ) -> Result<bool> {
        for word in words {
            if self.trial.is_over() || self.tests() >= most || self.trial.time_for() == 0 {
                return self.flush(|_| ()).map(|()| false);
            }
            self.offer(word.as_ref(), Origin::MAX);
            if self.is_full() {
                self.flush(|_| ())?;
            }
        }
        self.flush(|_| ()).map(|()| !self.trial.is_over())
    }
}
