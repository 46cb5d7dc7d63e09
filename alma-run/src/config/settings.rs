//! The keys of a config file, with their defaults.

// Each item is named as its key or table, and `docs/commands.md` explains those once.
#![allow(missing_docs)]

mod budget;
mod letters;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use alma_core::Limits;
use alma_core::equivalence::TestSettings;
use alma_core::limits::MAX_WORD_LENGTH;
use alma_core::machine::{MAX_OUTPUT_BITS, MachineKind};
use serde::{Deserialize, Serialize};

pub use self::budget::Budget;
use self::budget::MAX_SECONDS;
use crate::control::stop::Stop;

const MAX_THREADS: usize = 1024;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    pub plugin: Option<String>,
    #[serde(deserialize_with = "letters::deserialize")]
    pub alphabet: Option<Vec<String>>,
    pub words: Option<WordKind>,
    pub machine: Option<MachineKind>,
    pub output_bits: Option<usize>,
    pub seed: u64,
    pub threads: usize,
    pub votes: Votes,
    pub budget: Option<Budget>,
    pub start: Option<PathBuf>,
    #[serde(serialize_with = "crate::plugin::options::serialize")]
    pub oracle: toml::Table,
    pub equivalence: Equivalence,
    pub check: Check,
    pub limits: LimitSettings,
    pub cache: Cache,
    pub isolate: Isolate,
    pub output: Output,
}

/// An odd number of votes. A word is asked until one answer has more than half of that number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Votes(pub u32);

impl Default for Votes {
    fn default() -> Self {
        Self(1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum WordKind {
    Finite,
    Lasso,
}

/// The values of `oracle.protocol`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Protocol {
    #[default]
    Words,
    Steps,
}

impl Protocol {
    pub fn name(self) -> &'static str {
        match self {
            Self::Words => "words",
            Self::Steps => "steps",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    #[default]
    Auto,
    Exact,
    Approximate,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sampler {
    #[default]
    Guided,
    Uniform,
}

/// `tests`, `max_length` and `limit` are optional, since the oracle may suggest them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Equivalence {
    pub mode: Mode,
    pub sampler: Sampler,
    pub tests: Option<u64>,
    pub max_length: Option<usize>,
    pub limit: Option<u64>,
    pub seconds: Option<f64>,
    pub max_pumped_length: Option<usize>,
    pub extra_dimensions: u32,
    pub examples: Option<PathBuf>,
    pub dictionary: Option<PathBuf>,
    pub epsilon: Option<f64>,
    pub delta: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Check {
    pub tests: u64,
    pub max_length: usize,
    pub ask_again: bool,
}

impl Default for Check {
    fn default() -> Self {
        Self { tests: 1000, max_length: 25, ask_again: true }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct LimitSettings {
    pub max_dimension: usize,
    pub max_states: usize,
    pub max_memory_mb: usize,
    pub max_seconds: Option<f64>,
    pub max_complete_words: u64,
    pub max_outputs: usize,
}

impl Default for LimitSettings {
    fn default() -> Self {
        let Limits { max_dimension, max_states, max_memory_mb, .. } = Limits::default();
        let max_complete_words = TestSettings::default().max_complete_words;
        Self {
            max_dimension,
            max_states,
            max_memory_mb,
            max_seconds: None,
            max_complete_words,
            max_outputs: 1000,
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Cache {
    pub path: Option<PathBuf>,
    pub force: bool,
    pub watch: Vec<PathBuf>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Isolate {
    pub enabled: bool,
    #[serde(flatten)]
    pub patience: Patience,
}

/// How child processes are run.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Patience {
    pub workers: usize,
    pub timeout_seconds: f64,
    pub retries: u32,
}

impl Default for Patience {
    fn default() -> Self {
        Self { workers: 1, timeout_seconds: 60.0, retries: 0 }
    }
}

impl Patience {
    /// A key whose value is out of range, and what it must be.
    pub fn fault(&self) -> Option<(&'static str, String)> {
        match self {
            _ if !(1..=MAX_THREADS).contains(&self.workers) => {
                Some(("workers", format!("must be from 1 to {MAX_THREADS}")))
            }
            _ if !is_duration(self.timeout_seconds) => {
                Some(("timeout_seconds", "must be a positive number of seconds".into()))
            }
            _ => None,
        }
    }

    pub fn timeout(&self) -> Duration {
        Duration::from_secs_f64(self.timeout_seconds)
    }
}

fn is_duration(seconds: f64) -> bool {
    seconds > 0.0 && seconds <= MAX_SECONDS
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Output {
    pub model: Option<PathBuf>,
    pub report: Option<PathBuf>,
}

impl Settings {
    /// The keys whose values are paths.
    pub(super) const PATHS: [&str; 8] = [
        "start",
        "oracle.input",
        "equivalence.examples",
        "equivalence.dictionary",
        "cache.path",
        "cache.watch",
        "output.model",
        "output.report",
    ];

    /// A key whose value is out of range, and what it must be.
    pub(super) fn fault(&self) -> Option<(String, String)> {
        let Equivalence { tests, max_length, limit, seconds, max_pumped_length, epsilon, delta, .. } =
            self.equivalence;
        let is_probability = |value: Option<f64>| value.is_none_or(|value| value > 0.0 && value < 1.0);
        let length = &format!("must be at most {MAX_WORD_LENGTH}")[..];
        let (positive, probability) = ("must be at least 1", "must be between 0 and 1");
        let duration = "must be a positive number of seconds";
        let rules = [
            ("threads", self.threads <= MAX_THREADS, &format!("must be at most {MAX_THREADS}")[..]),
            (
                "output_bits",
                self.output_bits.is_none_or(|bits| (1..=MAX_OUTPUT_BITS).contains(&bits)),
                &format!("must be from 1 to {MAX_OUTPUT_BITS}")[..],
            ),
            ("votes", self.votes.0 % 2 == 1 && self.votes.0 < 1000, "must be odd, and below 1000"),
            ("equivalence.tests", tests != Some(0) || epsilon.is_some(), positive),
            ("equivalence.max_length", max_length.unwrap_or(0) <= MAX_WORD_LENGTH, length),
            ("equivalence.max_pumped_length", max_pumped_length.unwrap_or(0) <= MAX_WORD_LENGTH, length),
            ("equivalence.seconds", seconds.is_none_or(is_duration), duration),
            (
                "equivalence.dictionary",
                self.equivalence.dictionary.is_none() || self.equivalence.sampler == Sampler::Guided,
                "is used only by guided tests, but `equivalence.sampler` is \"uniform\"",
            ),
            ("equivalence.limit", limit != Some(0), positive),
            ("equivalence.epsilon", is_probability(epsilon), probability),
            ("equivalence.delta", is_probability(delta), probability),
            ("equivalence.epsilon", epsilon.is_none() || delta.is_some(), "needs `equivalence.delta` too"),
            ("equivalence.delta", delta.is_none() || epsilon.is_some(), "needs `equivalence.epsilon` too"),
            ("check.max_length", self.check.max_length <= MAX_WORD_LENGTH, length),
            ("limits.max_dimension", self.limits.max_dimension > 0, positive),
            ("limits.max_states", self.limits.max_states > 0, positive),
            ("limits.max_memory_mb", self.limits.max_memory_mb > 0, positive),
            ("limits.max_outputs", self.limits.max_outputs > 0, positive),
            ("limits.max_seconds", self.limits.max_seconds.is_none_or(is_duration), duration),
        ];
        let broken =
            rules.into_iter().find(|(_, holds, _)| !holds).map(|(key, _, rule)| (key.into(), rule.into()));
        broken.or_else(|| self.isolate.patience.fault().map(|(key, rule)| (format!("isolate.{key}"), rule)))
    }

    /// How many words a program or an isolated plugin works on at once.
    pub(crate) fn workers(&self) -> usize {
        match self.plugin.as_deref() {
            Some(crate::plugin::PROCESS) => {
                self.oracle.get("workers").and_then(toml::Value::as_integer).map_or(1, |count| count as usize)
            }
            _ if self.isolate.enabled => self.isolate.patience.workers,
            _ => 1,
        }
    }

    /// Sets the number of threads and starts the clock.
    pub fn apply_limits(&self, stop: &Stop) -> Limits {
        alma_core::threads::set(self.threads);
        let max_time =
            self.limits.max_seconds.map(|seconds| (Duration::from_secs_f64(seconds), "limits.max_seconds"));
        // A run plans to end before its budget does. This is for a word or a computation that takes too long.
        let budget = if let Some(Budget::Time(time)) = self.budget { Some((time, "budget")) } else { None };
        if let Some((limit, key)) = max_time.into_iter().chain(budget).min() {
            stop.after(limit, key);
        }
        let mut limits = Limits::default();
        limits.max_dimension = self.limits.max_dimension;
        limits.max_states = self.limits.max_states;
        limits.max_memory_mb = self.limits.max_memory_mb;
        let stop = stop.clone();
        limits.stop = Some(Arc::new(move || stop.is_raised()));
        limits
    }
}
