//! Answering the equivalence queries of a machine's learner: exactly, or by tests.

use std::time::Instant;

use super::hypothesis::Testable;
use super::settings::MachineSettings;
use super::sifting::Sifter;
use super::testing::{Query, TableWords, TestWords, ask_again, default_tests};
use crate::equivalence::{Distribution, Outcome, Sampler};
use crate::machine::LinearMachine;
use crate::oracle::Observer;
use crate::words::{Alphabet, Letter, Word};
use crate::{Error, Limits, Random, Result};

/// Each hypothesis is tested on at most so many words on which the start model differs from it.
const WORDS_FROM_THE_START: usize = 16;
/// Of a budget's remaining words, tests leave at most one in so many: to learn from if a test fails, and else for
/// asking again.
const SHARE_OF_THE_RESERVE: u64 = 4;
/// The final check gets at most one in so many of a budget's remaining words. Uniform words find less than tests.
const SHARE_OF_THE_CHECK: u64 = 8;

/// What the equivalence queries of a run have found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// The equivalence queries that were answered.
    pub equivalence_queries: u64,
    /// The new words that all of them ran, the final checks included.
    pub test_words: u64,
    /// How the tests of the latest query went.
    pub latest: Outcome,
    /// The latest final check.
    pub check: Outcome,
    /// Whether the system was seen to need the model's dimension, on answers that were heard twice or foreseen.
    pub is_bound_proven: bool,
}

impl Findings {
    /// Drops what holds only for the hypothesis of the latest query.
    pub(super) fn forget_latest(&mut self) {
        self.latest = Outcome::default();
        self.check = Outcome::default();
        self.is_bound_proven = false;
    }
}

pub(super) struct Teacher {
    pub findings: Findings,
    /// The most tests that a query has taken to find a counterexample.
    hardest_find: u64,
    pac_attempts: u32,
    pub random: Random,
    limits: Limits,
}

/// The hypothesis of a query, and what comes with it.
pub(super) struct Subject<'a, H> {
    pub hypothesis: &'a H,
    pub guided_words: &'a mut dyn TestWords,
    /// Its sifter, which may have guesses to check. There is none if the hypothesis is the table's.
    pub sifter: Option<&'a mut Sifter>,
    /// The words of its table, if it is the table's.
    pub table: Option<&'a TableWords>,
}

impl Teacher {
    pub fn new(random: Random, limits: &Limits) -> Self {
        Self {
            findings: Findings::default(),
            hardest_find: 0,
            pac_attempts: 0,
            random,
            limits: limits.clone(),
        }
    }

    /// The most tests of the next query, if the run has cost so many words so far.
    pub fn planned_tests(&self, settings: &MachineSettings, cost: u64) -> u64 {
        match settings.tests.adapts && !settings.is_language {
            true => default_tests(cost, self.hardest_find),
            false => settings.tests.tests,
        }
    }

    /// The model of a hypothesis that passes. If it does not, a counterexample is in the observation tree.
    pub fn query<H: Testable>(
        &mut self,
        subject: Subject<H>,
        observer: &mut dyn Observer,
        alphabet: &Alphabet,
        settings: &MachineSettings,
        tests: u64,
    ) -> Result<Option<LinearMachine>> {
        let limits = self.limits.clone();
        let reserve = reserve(subject.hypothesis, observer);
        let outcome = Outcome::default();
        let mut query = Query {
            hypothesis: subject.hypothesis,
            observer,
            limits: &limits,
            reserve,
            is_language: settings.is_language,
            outcome,
        };
        self.findings.forget_latest();
        let passed = match &settings.target {
            Some(target) => self.compare(&mut query, target, alphabet, settings),
            None => self.test(&mut query, subject, alphabet, settings, tests),
        };
        self.findings.test_words += query.outcome.tests + self.findings.check.tests;
        self.findings.equivalence_queries += u64::from(passed.is_ok());
        self.findings.latest = query.outcome;
        passed
    }

    /// An exact query, and after the last one the final check, which would expose a fault in the system's model.
    fn compare<H: Testable>(
        &mut self,
        query: &mut Query<H>,
        target: &LinearMachine,
        alphabet: &Alphabet,
        settings: &MachineSettings,
    ) -> Result<Option<LinearMachine>> {
        query.reserve = 0;
        let model = query.hypothesis.to_model(&self.limits)?;
        let differing = model.distinguishing_word(target, &self.limits)?;
        let word = match differing {
            Some(word) => {
                query.observer.observe(&[&word].into_iter().collect())?;
                query.compare(&word);
                if query.has_failed() {
                    return Ok(None);
                }
                Some(word)
            }
            None if self.final_check(query, alphabet, settings)? => return Ok(Some(model)),
            None => None,
        };
        Err(Error::Oracle { message: "gives other outputs than its own model does".into(), word })
    }

    fn test<H: Testable>(
        &mut self,
        query: &mut Query<H>,
        subject: Subject<H>,
        alphabet: &Alphabet,
        settings: &MachineSettings,
        tests: u64,
    ) -> Result<Option<LinearMachine>> {
        let Subject { hypothesis, guided_words, sifter, table } = subject;
        if let Some(start) = &settings.start {
            query.run_all(differences(&hypothesis.to_model(&self.limits)?, start, &self.limits)?)?;
        }
        let mut uniform = Distribution::words(alphabet, settings.tests.max_length);
        let words = if settings.tests.sampler == Sampler::Guided { guided_words } else { &mut uniform };
        let deadline = settings.tests.time.and_then(|time| Instant::now().checked_add(time));
        self.draw_and_check_guesses(query, words, sifter, tests, deadline)?;
        if query.has_failed() {
            self.hardest_find = self.hardest_find.max(query.outcome.tests);
            return Ok(None);
        }

        let model = hypothesis.to_model(&self.limits)?;
        let table_of_model = TableWords::of(&model, &self.limits)?;
        query.reserve = 0;
        let extra = settings.tests.extra_dimensions;
        if extra > 0 {
            let (_, words) = table_of_model.complete_test(extra, settings.tests.max_complete_words)?;
            query.outcome.extra_dimensions = query.run_all(words)?.then_some(extra);
        }
        if let Some(pac) = settings.tests.pac.filter(|_| !query.has_failed()) {
            self.pac_attempts += 1;
            let words = (0..pac.tests(self.pac_attempts)).map(|_| draw(&uniform, &mut self.random));
            query.outcome.passed_pac = query.run_all(words)?;
        }
        let passed = !query.has_failed()
            && self.final_check(query, alphabet, settings)?
            && (!settings.asks_again || self.prove_lower_bound(query, table.unwrap_or(&table_of_model))?);
        Ok(passed.then_some(model))
    }

    /// Runs up to `tests` of the `words`. Every second batch checks guesses instead, for as long as there are any.
    fn draw_and_check_guesses<H: Testable>(
        &mut self,
        query: &mut Query<H>,
        words: &mut dyn TestWords,
        mut sifter: Option<&mut Sifter>,
        tests: u64,
        deadline: Option<Instant>,
    ) -> Result<()> {
        loop {
            let mut has_asked = false;
            if let Some(sifter) = sifter.as_deref_mut().filter(|sifter| sifter.has_guesses())
                && !query.has_failed()
                && let most @ 1.. = query.words_allowed()
            {
                for word in
                    sifter.check_guesses(query.observer, usize::try_from(most).unwrap_or(usize::MAX))?.iter()
                {
                    query.compare(word);
                }
                has_asked = true;
            }
            let left = tests.saturating_sub(query.outcome.tests);
            if query.run_batch(words, left, deadline, &mut self.random)? == 0 && !has_asked {
                return Ok(());
            }
        }
    }

    /// Whether the hypothesis is right on some uniform words. They are counted apart from the tests.
    fn final_check<H: Testable>(
        &mut self,
        query: &mut Query<H>,
        alphabet: &Alphabet,
        settings: &MachineSettings,
    ) -> Result<bool> {
        let uniform = Distribution::words(alphabet, settings.check_length);
        let count = settings.check_tests.min(query.words_allowed() / SHARE_OF_THE_CHECK);
        let tests = std::mem::take(&mut query.outcome);
        let checked = query.run_all((0..count).map(|_| draw(&uniform, &mut self.random)));
        self.findings.check = std::mem::replace(&mut query.outcome, tests);
        checked?;
        Ok(self.findings.check.failed == 0)
    }

    /// Runs the cells of an invertible table, if the budget has room for them. Returns false if one fails.
    /// True says only that none did; the findings say whether the bound was proven.
    fn prove_lower_bound<H: Testable>(&mut self, query: &mut Query<H>, table: &TableWords) -> Result<bool> {
        if (table.access_words.len() * table.suffixes.len()) as u64 > query.words_allowed() {
            return Ok(true);
        }
        // A new cell that the hypothesis foresees is no slip. A known one may be what the hypothesis was fitted to.
        let known: Vec<Word> =
            table.cells().filter(|cell| query.observer.tree().has_output_for(cell)).collect();
        let is_whole = query.run_all(table.cells())?;
        self.findings.is_bound_proven = is_whole && ask_again(query.observer, known, &self.limits)?;
        Ok(!query.has_failed())
    }
}

/// The words that tests leave of a budget: about what the hypothesis rests on, or what one more state would cost.
fn reserve(hypothesis: &impl Testable, observer: &dyn Observer) -> u64 {
    let states = hypothesis.access_words().len() as u64;
    let wanted = (states + 1) * (states + 4 * hypothesis.letters() as u64);
    observer.words_left().map_or(0, |left| wanted.min(left / SHARE_OF_THE_RESERVE))
}

fn draw(distribution: &Distribution, random: &mut Random) -> Word {
    let mut word = Word::new();
    distribution.draw(random, &mut word);
    word
}

/// Some words of a model on which an earlier one differs. Letters are matched by name.
fn differences(model: &LinearMachine, start: &LinearMachine, limits: &Limits) -> Result<Vec<Word>> {
    let letters = model.alphabet();
    let shared: Vec<Letter> =
        letters.letters().filter(|&letter| start.alphabet().letter(letters.name(letter)).is_some()).collect();
    if shared.is_empty() {
        return Ok(Vec::new());
    }
    let alphabet = Alphabet::finite(shared.iter().map(|&letter| letters.name(letter)))?;
    let words =
        model.over(&alphabet)?.distinguishing_words(&start.over(&alphabet)?, WORDS_FROM_THE_START, limits)?;
    Ok(words.iter().map(|word| word.iter().map(|letter| shared[letter.index()]).collect()).collect())
}
