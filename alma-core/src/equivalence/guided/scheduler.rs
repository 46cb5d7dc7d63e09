//! Sharing the tests among the sources.
//!
//! Half of the tests go by fixed weights, so that no source starves. The other half go by *credit*,
//! which a source earns by finding counterexamples. The next word always comes from the source that
//! is furthest behind its share, as in stride scheduling.

use std::fmt;

use super::context::TestContext;
use super::known_words::KnownWords;
use super::mutate;
use super::reachable::ReachableVectors;
use super::source::TestSource;
use super::sources::{self, Weights};
use super::table_words::TableWords;
use crate::equivalence::queue::SourceId;
use crate::equivalence::settings::TestSettings;
use crate::learn::teacher::Counterexample;
use crate::words::{Letter, Word};
use crate::{Error, Limits, M2ma, Random, Result};

/// What is left of each credit after a further find, so that the last five finds or so decide.
const CREDIT_KEPT: f64 = 0.8;
/// So many letters cost a source as much as one more test. Else pumped words would take all the time.
const LETTERS_PER_TEST: f64 = 32.0;
/// The part of its cost that a word has if its answer is known, since then only the model reads it.
const COST_IF_KNOWN: f64 = 0.125;
/// The counterexamples of one query that are remembered. Further ones mostly show the same fault.
const REMEMBERED_COUNTEREXAMPLES: usize = 16;

/// The sources, and what they have found in a whole run.
pub(crate) struct Scheduler {
    sources: Vec<Scheduled>,
    known: KnownWords,
}

struct Scheduled {
    source: Box<dyn TestSource>,
    weights: Weights,
    credit: f64,
    /// Its part of the tests of this hypothesis.
    share: f64,
    /// What it has spent, divided by its share. It is infinite while the source has nothing to give.
    progress: f64,
}

impl Scheduler {
    /// With the built-in sources.
    pub fn new(settings: &TestSettings) -> Self {
        let mut scheduler = Self { sources: Vec::new(), known: KnownWords::default() };
        for (source, weights) in sources::built_in(settings) {
            scheduler.add(source, weights);
        }
        for word in settings.examples.iter().chain(settings.all_hints()) {
            scheduler.known.add_notable(word);
        }
        scheduler
    }

    pub fn add_users_source(&mut self, source: Box<dyn TestSource>) {
        self.add(source, sources::FROM_THE_USER);
    }

    fn add(&mut self, source: Box<dyn TestSource>, weights: Weights) {
        self.sources.push(Scheduled { source, weights, credit: 0.0, share: 0.0, progress: 0.0 });
    }

    /// Starts on the tests of a hypothesis.
    pub fn schedule<'a>(
        &'a mut self,
        model: &'a M2ma,
        table: TableWords,
        settings: &TestSettings,
        random: &mut Random,
    ) -> Schedule<'a> {
        let weight = |scheduled: &Scheduled| match scheduled.weights {
            weights if settings.lassos => weights.lassos,
            weights if table.is_empty() => weights.while_empty,
            weights => weights.finite,
        };
        let all_weights: f64 = self.sources.iter().map(weight).sum();
        let all_credit = self.sources.iter().map(|scheduled| scheduled.credit).sum::<f64>().max(1.0);
        for scheduled in &mut self.sources {
            let weight = weight(scheduled);
            scheduled.share =
                if weight > 0.0 { weight / all_weights + scheduled.credit / all_credit } else { 0.0 };
            scheduled.source.restart(random);
        }
        let longest_remembered = table.longest_cell() + settings.max_length;
        let context = TestContext::new(model, table, &mut self.known, settings);
        let mut schedule = Schedule { sources: &mut self.sources, context, longest_remembered };
        schedule.even_out();
        schedule
    }

    /// Splits the credit for a find among the sources of the failed tests. A find counts by the `tests`
    /// that it took, since the easy ones say little about where the last ones hide.
    pub fn reward(&mut self, finders: &[SourceId], tests: u64) {
        for scheduled in &mut self.sources {
            scheduled.credit *= CREDIT_KEPT;
        }
        for finder in finders {
            self.sources[finder.0].credit += (tests as f64).sqrt() / finders.len() as f64;
        }
    }

    /// Lets the sources vary the first few of these from now on.
    pub fn remember(&mut self, counterexamples: &[Counterexample]) {
        for counterexample in counterexamples.iter().take(REMEMBERED_COUNTEREXAMPLES) {
            self.known.add_notable(&counterexample.word);
        }
    }
}

impl fmt::Debug for Scheduler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let credits: Vec<_> = self.sources.iter().map(|scheduled| scheduled.credit).collect();
        f.debug_struct("Scheduler").field("credits", &credits).finish_non_exhaustive()
    }
}

/// The test words for one hypothesis.
pub(crate) struct Schedule<'a> {
    sources: &'a mut [Scheduled],
    context: TestContext<'a>,
    /// Longer tests are not remembered, or words made from words would grow without end.
    longest_remembered: usize,
}

impl Schedule<'_> {
    /// Searches the model, if it fits the limits. The sources that start in its states wait for this.
    pub fn search_model(&mut self, limits: &Limits) -> Result<()> {
        match ReachableVectors::of(self.context.model, &self.context.table.letters, limits) {
            Ok(None) | Err(Error::Limit(_)) => {}
            reachable => {
                self.context.reachable = reachable?;
                self.even_out();
            }
        }
        Ok(())
    }

    /// Forgets what has been spent, and gives the sources that had nothing another chance.
    fn even_out(&mut self) {
        for scheduled in self.sources.iter_mut() {
            scheduled.progress = if scheduled.share > 0.0 { 0.0 } else { f64::INFINITY };
        }
    }

    /// Overwrites `word` with the next test, and returns its source, which must then be
    /// [charged](Self::charge). It fails only on a source that makes up letters.
    pub fn next_word(&mut self, random: &mut Random, word: &mut Word) -> Result<SourceId> {
        loop {
            let by_progress =
                |a: &(_, &mut Scheduled), b: &(_, &mut Scheduled)| a.1.progress.total_cmp(&b.1.progress);
            let (index, scheduled) =
                self.sources.iter_mut().enumerate().min_by(by_progress).expect("there are built-in sources");
            debug_assert!(scheduled.progress.is_finite(), "uniform words never run out");
            word.clear();
            if !scheduled.source.next_word(&self.context, random, word) {
                scheduled.progress = f64::INFINITY;
                continue;
            }
            let letters = self.context.model.alphabet().size();
            if let Some(letter) = word.iter().max().filter(|letter| letter.index() >= letters) {
                let message = format!("a test has letter number {}, but there are only {letters}", letter.0);
                return Err(Error::Invalid(message));
            }
            mutate::repair_lasso(word, &self.context.uniform, random);
            return Ok(SourceId(index));
        }
    }

    /// Counts a word against the share of its source. `is_known` says that it needs no oracle.
    pub fn charge(&mut self, source: SourceId, word: &[Letter], is_known: bool) {
        let cost = 1.0 + word.len() as f64 / LETTERS_PER_TEST;
        let scheduled = &mut self.sources[source.0];
        scheduled.progress += if is_known { cost * COST_IF_KNOWN } else { cost } / scheduled.share;
    }

    /// Lets the sources vary a test that the oracle has accepted.
    pub fn note_accepted(&mut self, word: &[Letter], random: &mut Random) {
        if word.len() <= self.longest_remembered {
            self.context.known.add_accepted_test(word, random);
        }
    }

    /// The length up to which every word has been drawn.
    pub fn all_words_up_to(&self) -> Option<usize> {
        self.sources.iter().filter_map(|scheduled| scheduled.source.all_words_up_to(&self.context)).max()
    }
}
