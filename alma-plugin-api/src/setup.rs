//! What host and oracle tell each other at the start.
//!
//! Both types cross the boundary as JSON, so that they can gain fields without a new ABI.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

/// What the host tells an oracle that it creates.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Setup {
    /// The configuration's alphabet, if it has one; for lassos, without `$`.
    pub alphabet: Option<Vec<String>>,
    /// Whether the configuration says that words are lassos.
    pub lasso: bool,
    /// `mealy` or `moore`, if the configuration says so.
    pub machine: Option<String>,
    /// The configuration's `output_bits`.
    pub output_bits: Option<usize>,
    /// The config file's folder. Join relative paths among the options to it.
    pub folder: PathBuf,
    /// The run's seed.
    pub seed: u64,
    /// How many threads to use; 0 means one for each core.
    pub threads: usize,
    /// `limits.max_states`.
    pub max_states: usize,
    /// `limits.max_memory_mb`.
    pub max_memory_mb: usize,
}

impl Setup {
    /// Whether the user pressed Ctrl-C, or time is up. Long work should poll this and then fail.
    pub fn should_stop() -> bool {
        crate::stop::is_asked()
    }
}

/// What an oracle tells the host. Start from the default, and set what is known.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Description {
    /// The letters; for lassos, without `$`. With none, they come from the configuration.
    pub alphabet: Option<Vec<String>>,
    /// Whether words are lassos u $ v. The host then adds `$` as the last letter.
    pub lasso: bool,
    /// For an oracle that answers all finite words, with `$` in its `alphabet`: whether its language is
    /// still one of lassos, as that of a stored model can be. Otherwise `$` is a letter like any other.
    pub dollar_separates: Option<bool>,
    /// A number for each letter of `alphabet`. Letters with the same one must be interchangeable in
    /// every word, and the learner then asks about only one of them.
    pub letter_classes: Option<Vec<u32>>,
    /// `mealy` or `moore`. A system's trait decides it, so an author need not set it.
    pub machine: Option<String>,
    /// The default for `output_bits`: a system's outputs are decimal integers of so many bits.
    pub output_bits: Option<usize>,
    /// The default for `equivalence.tests`.
    pub tests: Option<u64>,
    /// The default for `equivalence.max_length`.
    pub max_length: Option<u64>,
    /// The default for `equivalence.limit`, in approximate mode.
    pub limit: Option<u64>,
    /// Some accepted words, as [indices](crate::Word::indices), for tests to start from. They keep a
    /// language whose words are all rare from being taken for the empty one.
    pub examples: Vec<Vec<u32>>,
    /// What stands behind the oracle's own model, if not a proof: `tested` or `unfinished`.
    pub evidence: Option<String>,
}

impl Description {
    /// The description of an oracle that brings its alphabet.
    pub fn with_alphabet(letters: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { alphabet: Some(letters.into_iter().map(Into::into).collect()), ..Self::default() }
    }
}
