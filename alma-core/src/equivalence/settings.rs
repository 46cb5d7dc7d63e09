//! How a hypothesis is tested.

use std::time::Duration;

use super::distribution::Distribution;
use crate::words::{Alphabet, Letter, Words};

/// Where test words come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampler {
    /// From all short words, the hypothesis and its table, and words seen to be accepted.
    Guided,
    /// From [`Distribution::words`], as in the Java tool.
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
    pub(crate) fn tests(self, attempt: u32) -> u64 {
        ((f64::from(attempt) * std::f64::consts::LN_2 - self.delta.ln()) / self.epsilon).ceil() as u64
    }
}

/// How [`Tests`](super::Tests) tests.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestSettings {
    /// Where the words come from.
    pub sampler: Sampler,
    /// The most that one equivalence query tests, beside those of `pac` and `extra_dimensions`.
    pub tests: u64,
    /// Whether guided tests take `tests` as a start, and test more as the run shows the need.
    pub adapts: bool,
    /// Ends a query's tests after this long, if `tests` has not ended them.
    pub time: Option<Duration>,
    /// The longest pumped word. No other guided test is drawn longer than both this and `max_length`.
    /// With `None`, words are pumped to about a thousand letters, and the others have no bound.
    pub max_pumped_length: Option<usize>,
    /// Adds the complete test for a target of so many more dimensions than the hypothesis.
    pub extra_dimensions: u32,
    /// The most words that this may take.
    pub max_complete_words: u64,
    /// Whether the oracle is known to slip. A failed test then counts only if it fails again.
    pub is_noisy: bool,
    /// The longest uniform word, or random part of a guided one.
    pub max_length: usize,
    /// Whether only well-formed lassos can be accepted.
    pub lassos: bool,
    /// Words to test first, in every query.
    pub examples: Words,
    /// Words that are likely to matter. Guided tests start with them, for up to half of the budget.
    pub hints: Words,
    /// The former name of `hints`. Both are used.
    #[deprecated(note = "use `hints`")]
    pub leads: Words,
    /// Pieces of words, such as keywords, that guided tests put in whole.
    pub dictionary: Words,
    /// Adds enough words from [`Self::distribution`] for this guarantee.
    pub pac: Option<Pac>,
    /// The query of this number, from 1, runs all its tests, to count how many fail.
    pub last_query: Option<u64>,
    /// The same seed gives the same tests.
    pub seed: u64,
}

impl Default for TestSettings {
    #[allow(deprecated)]
    fn default() -> Self {
        Self {
            sampler: Sampler::Guided,
            tests: 100_000,
            adapts: false,
            time: None,
            max_pumped_length: None,
            extra_dimensions: 0,
            max_complete_words: 1_000_000_000,
            is_noisy: false,
            max_length: 25,
            lassos: false,
            examples: Words::default(),
            hints: Words::default(),
            leads: Words::default(),
            dictionary: Words::default(),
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

    #[allow(deprecated)]
    pub(crate) fn all_hints(&self) -> impl Iterator<Item = &[Letter]> {
        self.hints.iter().chain(self.leads.iter())
    }

    /// Longer guided tests are passed over. The shortest lassos, of two letters, never are.
    pub(crate) fn longest_guided_test(&self) -> usize {
        let longest_uniform = if self.lassos { self.max_length.max(2) } else { self.max_length };
        self.max_pumped_length.map_or(usize::MAX, |pumped| pumped.max(longest_uniform))
    }
}
