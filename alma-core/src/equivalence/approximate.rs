//! Approximate equivalence: which words a hypothesis is tested on.

use super::guided::Guided;
use super::trial::{KEPT, Outcome, Trial};
use super::{Counterexample, Distribution, Equivalence};
use crate::learn::Hypothesis;
use crate::oracle::Membership;
use crate::words::{Alphabet, Word, Words};
use crate::{Error, Limits, Random, Result};

/// A hypothesis of lassos that passes so many guided tests is searched for uneven spellings. That
/// costs no queries and finds the rarest faults, but takes longer than finding a common one.
const QUICK_TESTS: u64 = 768;

/// Where test words come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampler {
    /// From the table's rows and columns, the hypothesis, and words seen to be accepted.
    Guided,
    /// From [`Distribution::words`], as in ALMA.
    Uniform,
}

/// A probably approximately correct result: with probability 1 − δ, the model is wrong on at most a
/// share ε of the words of a distribution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pac {
    /// ε, between 0 and 1.
    pub epsilon: f64,
    /// δ, between 0 and 1.
    pub delta: f64,
}

impl Pac {
    /// A bad hypothesis passes attempt i, counted from 1, with probability at most δ / 2ⁱ.
    fn tests(self, attempt: u32) -> u64 {
        ((f64::from(attempt) * std::f64::consts::LN_2 - self.delta.ln()) / self.epsilon).ceil() as u64
    }
}

/// How [`Tests`] tests.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestSettings {
    /// Where the words come from.
    pub sampler: Sampler,
    /// How many there are in each equivalence query.
    pub tests: u64,
    /// The longest uniform word, or random part of a guided one.
    pub max_length: usize,
    /// Whether only well-formed lassos can be accepted.
    pub lassos: bool,
    /// Words to test first, in every query.
    pub examples: Words,
    /// Adds enough words from [`Self::distribution`] for this guarantee.
    pub pac: Option<Pac>,
    /// The query of this number, from 1, runs all its tests, to count how many fail.
    pub last_query: Option<u64>,
    /// The same seed gives the same tests.
    pub seed: u64,
}

impl Default for TestSettings {
    fn default() -> Self {
        Self {
            sampler: Sampler::Guided,
            tests: 100_000,
            max_length: 25,
            lassos: false,
            examples: Words::default(),
            pac: None,
            last_query: None,
            seed: 0,
        }
    }
}

impl TestSettings {
    /// The random words, or lassos, of up to `max_length` letters.
    pub fn distribution(&self, alphabet: &Alphabet) -> Distribution {
        Distribution::new(alphabet, self.max_length, self.lassos)
    }
}

/// Answers equivalence queries by testing. It uses only membership answers and the hypothesis.
#[derive(Debug)]
pub struct Tests {
    settings: TestSettings,
    limits: Limits,
    random: Random,
    guided: Guided,
    queries: u64,
    pac_attempts: u32,
    earlier_tests: u64,
    latest: Outcome,
}

impl Tests {
    /// An oracle that has tested nothing yet.
    pub fn new(settings: TestSettings, limits: &Limits) -> Self {
        Self {
            random: Random::stream(settings.seed, 1),
            guided: Guided::new(&settings),
            settings,
            limits: limits.clone(),
            queries: 0,
            pac_attempts: 0,
            earlier_tests: 0,
            latest: Outcome::default(),
        }
    }

    /// How the latest query went.
    pub fn latest(&self) -> &Outcome {
        &self.latest
    }

    /// The words tested in all queries.
    pub fn total(&self) -> u64 {
        self.earlier_tests + self.latest.tests
    }
}

impl Equivalence for Tests {
    fn counterexamples(
        &mut self,
        hypothesis: &Hypothesis,
        oracle: &mut dyn Membership,
    ) -> Result<Vec<Counterexample>> {
        self.queries += 1;
        self.earlier_tests += std::mem::take(&mut self.latest).tests;
        let Self { settings, random, .. } = self;
        let to_the_end = settings.last_query.is_some_and(|last| self.queries >= last);
        let model = hypothesis.to_m2ma();
        let mut trial =
            Trial { model: &model, oracle, limits: &self.limits, to_the_end, outcome: &mut self.latest };

        trial.run_all(&settings.examples)?;
        match settings.sampler {
            Sampler::Guided => {
                let (mut source, start) = (self.guided.source(hypothesis, random), trial.outcome.tests);
                trial.run(QUICK_TESTS.min(settings.tests / 2), &mut source)?;
                let left = |trial: &Trial| settings.tests - (trial.outcome.tests - start);
                if settings.lassos && !trial.is_over() {
                    let pairs = match model.uneven_spellings(KEPT, &self.limits) {
                        Err(Error::Limit(_)) => Vec::new(),
                        pairs => pairs?,
                    };
                    trial.run_all(&pairs.iter().flatten().take(left(&trial) as usize).collect())?;
                }
                trial.run(left(&trial), &mut source)?;
            }
            Sampler::Uniform => {
                let distribution = Distribution::words(model.alphabet(), settings.max_length);
                trial.run(settings.tests, &mut |word: &mut Word| distribution.draw(random, word))?;
            }
        }
        if let Some(known) = (!trial.is_over()).then(|| hypothesis.wrong_cell(&model)).flatten() {
            trial.run_all(&[known].into_iter().collect())?;
        }
        if let Some(pac) = settings.pac.filter(|_| !trial.is_over()) {
            self.pac_attempts += 1;
            let distribution = settings.distribution(model.alphabet());
            trial
                .run(pac.tests(self.pac_attempts), &mut |word: &mut Word| distribution.draw(random, word))?;
        }
        // Short words cost the fewest queries, and often put the longer ones right.
        let mut counterexamples = self.latest.counterexamples.clone();
        counterexamples.sort_by_key(|counterexample| counterexample.word.len());
        self.guided.follow(&counterexamples);
        Ok(counterexamples)
    }
}
