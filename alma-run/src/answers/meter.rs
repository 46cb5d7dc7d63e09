//! Counting what reaches the oracle, and keeping to the budget.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use alma_core::words::Words;
use alma_core::{Error, Result};

use super::answer::{Asking, Oracle};
use crate::config::{Budget, Settings};
use crate::control::event::{Event, Watcher};
use crate::control::progress::Progress;
use crate::output::count::counted;
use crate::report::{Cost, Report};

/// The share of a time budget that is planned for. The rest is for a misjudged pace, and for ending the run.
const PLANNED_SHARE: f64 = 0.95;
/// One batch takes at most one in so many of the words that there is time for, since they may be slower.
const BATCHES_IN_TIME_LEFT: u64 = 4;
/// What a time budget is taken to allow before the first answer shows the pace.
const WORDS_AT_UNKNOWN_PACE: u64 = u32::MAX as u64;

/// The pace of the tests counts as known after so many words and so much time.
const WORDS_FOR_FORECAST: u64 = 8;
const TIME_FOR_FORECAST: Duration = Duration::from_secs(1);
/// A machine's tests grow with the cost of its run. They are announced again once they are so many times more.
const GROWTH_WORTH_A_NOTICE: u64 = 3;
/// Tests that take longer are announced.
const LONG_TESTS: Duration = Duration::from_secs(60);

/// What a run has cost, and what it may still spend. The store and the run share it.
pub struct Meter {
    budget: Option<Budget>,
    /// When the run began, which is where a time budget starts.
    started: Instant,
    /// When the first word was asked, which is where the pace is measured from.
    first_asked: Cell<Option<Instant>>,
    words: Cell<u64>,
    letters: Cell<u64>,
    cache_hits: Cell<u64>,
    set_aside: Cell<u64>,
    last_change: Cell<Cost>,
    expected_tests: Cell<Option<ExpectedTests>>,
    /// The number of tests that the user was last told of.
    announced_tests: Cell<u64>,
    progress: Arc<Progress>,
    watcher: Watcher,
}

#[derive(Clone, Copy)]
struct ExpectedTests {
    words: u64,
    /// The time and the count of words when the run's first tests began.
    since: Instant,
    words_before: u64,
}

impl Meter {
    pub fn new(settings: &Settings, started: Instant, progress: Arc<Progress>, watcher: Watcher) -> Rc<Self> {
        Rc::new(Self {
            budget: settings.budget,
            started,
            first_asked: Cell::new(None),
            words: Cell::new(0),
            letters: Cell::new(0),
            cache_hits: Cell::new(0),
            set_aside: Cell::new(0),
            last_change: Cell::default(),
            expected_tests: Cell::new(None),
            announced_tests: Cell::new(0),
            progress,
            watcher,
        })
    }

    /// What has reached the oracle so far.
    pub fn cost(&self) -> Cost {
        Cost { oracle_queries: self.words.get(), oracle_letters: self.letters.get() }
    }

    /// Notes that the model has just changed, and now has this dimension.
    pub fn note_change(&self, dimension: usize) {
        self.last_change.set(self.cost());
        self.progress.dimension.store(dimension as u64, Ordering::Relaxed);
    }

    /// Puts the counts in a report.
    pub fn fill(&self, report: &mut Report) {
        report.oracle_queries = self.words.get();
        report.oracle_letters = self.letters.get();
        report.cache_hits = self.cache_hits.get();
        report.last_change = self.last_change.get();
    }

    /// How many more words a plan may count on, if there is a budget. For a time, this is an estimate.
    pub fn words_left(&self) -> Option<u64> {
        Some(self.words_allowed()?.saturating_sub(self.set_aside.get()))
    }

    /// Hides so many words from [`words_left`](Self::words_left), until the next call. They can still be asked.
    pub fn set_aside(&self, words: u64) {
        self.set_aside.set(words);
    }

    /// Notes that tests begin which take so many words if they pass. Once the pace shows that this will be
    /// long, the user is told, unless a budget bounds them.
    pub fn expect_tests(&self, words: u64) {
        let first = ExpectedTests { words, since: Instant::now(), words_before: self.words.get() };
        self.expected_tests.set(Some(ExpectedTests { words, ..self.expected_tests.get().unwrap_or(first) }));
    }

    /// Whether an error says that the budget did not allow some words.
    pub fn is_refusal(error: &Error) -> bool {
        matches!(error, Error::Limit(message) if message.ends_with(REFUSAL))
    }

    /// Whether the budget is behind an error: it refused some words, or its time ran out and stopped the run.
    pub fn has_caused(&self, error: &Error) -> bool {
        match (error, self.budget) {
            (Error::Interrupted, Some(Budget::Time(time))) => self.started.elapsed() >= time,
            _ => Self::is_refusal(error),
        }
    }

    fn words_allowed(&self) -> Option<u64> {
        let time = match self.budget? {
            Budget::Words(most) => return Some(most.saturating_sub(self.words.get())),
            Budget::Time(time) => time,
        };
        let time_left = time.mul_f64(PLANNED_SHARE).saturating_sub(self.started.elapsed());
        Some(match self.first_asked.get() {
            _ if time_left.is_zero() => 0,
            // The pace includes the learner's own time, since the budget does.
            Some(first) if self.words.get() > 0 => {
                (self.words.get() as f64 * time_left.div_duration_f64(first.elapsed())) as u64
            }
            _ => WORDS_AT_UNKNOWN_PACE,
        })
    }

    /// How many of some words may be asked in one go, which is at least one. A budget of words allows all of
    /// them or none, since a part would be spent for nothing.
    pub(super) fn admit(&self, words: usize) -> Result<usize> {
        let (Some(budget), Some(allowed)) = (self.budget, self.words_allowed()) else { return Ok(words) };
        self.first_asked.set(self.first_asked.get().or_else(|| Some(Instant::now())));
        match budget {
            Budget::Words(_) if words as u64 <= allowed => Ok(words),
            Budget::Time(_) if allowed > 0 => {
                let safe = (allowed / BATCHES_IN_TIME_LEFT).min(self.words.get()).max(1);
                Ok(safe.min(words as u64) as usize)
            }
            _ => Err(Error::Limit(format!("the budget of {budget} {REFUSAL}"))),
        }
    }

    #[inline]
    pub(super) fn count(&self, words: u64, letters: u64) {
        self.words.set(self.words.get() + words);
        self.letters.set(self.letters.get() + letters);
        self.progress.oracle_queries.store(self.words.get(), Ordering::Relaxed);
    }

    pub(super) fn count_cache_hits(&self, words: u64) {
        self.cache_hits.set(self.cache_hits.get() + words);
        self.progress.cache_hits.store(self.cache_hits.get(), Ordering::Relaxed);
    }

    /// Tells the user if the tests will take long, and again if they have become many more.
    pub(super) fn forecast(&self) {
        let Some(tests) = self.expected_tests.get() else { return };
        if self.budget.is_some() || tests.words / GROWTH_WORTH_A_NOTICE < self.announced_tests.get() {
            return;
        }
        if let Some(notice) =
            forecast(tests.words, self.words.get() - tests.words_before, tests.since.elapsed())
        {
            self.announced_tests.set(tests.words);
            self.watcher.tell(Event::Notice(&notice));
        }
    }
}

const REFUSAL: &str = "is too small for what the run must ask next (budget)";

/// What to say of tests of so many `words`, after `asked` words have taken a time.
fn forecast(words: u64, asked: u64, time: Duration) -> Option<String> {
    if asked < WORDS_FOR_FORECAST || time < TIME_FOR_FORECAST {
        return None;
    }
    let pace = time.as_secs_f64() / asked as f64;
    let seconds = pace * words as f64;
    let rounded = |unit: f64| (seconds / unit).round() as u64;
    let duration = match seconds {
        _ if seconds <= LONG_TESTS.as_secs_f64() => return None,
        ..7200.0 => counted(rounded(60.0), "minute", "minutes"),
        ..172_800.0 => counted(rounded(3600.0), "hour", "hours"),
        _ => counted(rounded(86_400.0), "day", "days"),
    };
    Some(format!(
        "At {:.1} ms a word, the tests of a right model will take about {duration} ({}). \
         To bound the whole run, give --budget a number of words, or a time such as 1min.",
        1000.0 * pace,
        counted(words, "word", "words"),
    ))
}

/// An oracle behind the meter. Nothing else in a run asks it about words.
pub struct Metered<O> {
    pub oracle: O,
    pub meter: Rc<Meter>,
}

impl<O: Oracle> Oracle for Metered<O> {
    type Answer = O::Answer;

    fn ask(&mut self, words: &Words, asking: Asking, mut answer: impl FnMut(usize, O::Answer)) -> Result<()> {
        let mut done = 0;
        while done < words.len() {
            let admitted = self.meter.admit(words.len() - done)?;
            let part: Words;
            let batch = if admitted == words.len() {
                words
            } else {
                part = (done..done + admitted).map(|index| words.get(index)).collect();
                &part
            };
            self.oracle.ask(batch, asking, |index, given| {
                self.meter.count(1, batch.get(index).len() as u64);
                answer(done + index, given);
            })?;
            done += admitted;
        }
        self.meter.forecast();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_tests_of_over_a_minute_at_a_known_pace_are_announced() {
        let two_seconds = Duration::from_secs(2);
        let notice = forecast(102_400, 200, two_seconds).unwrap();
        assert!(notice.contains("10.0 ms") && notice.contains("17 minutes") && notice.contains("--budget"));
        assert!(forecast(102_400, 10, two_seconds).unwrap().contains("6 hours"));
        assert_eq!(forecast(5_000, 200, two_seconds), None);
        assert_eq!(forecast(102_400, 1, two_seconds), None);
    }
}
