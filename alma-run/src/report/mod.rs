//! The JSON report. Its keys are a promise: add to them, but never change one.

// Each item is named as its key, and `docs/commands.md` explains those once.
#![allow(missing_docs)]

mod machine_summary;
mod summary;
mod tested_summary;

use std::path::PathBuf;

use alma_core::M2ma;
use alma_core::equivalence::{Distribution, Outcome};
use alma_core::gf2::Matrix;
use alma_core::machine::MachineKind;
use serde::Serialize;

use crate::config::{Sampler, Settings};
use crate::failure::{Failure, Status};
use crate::oracle::Profile;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    #[default]
    Exact,
    Approximate,
    Limit,
    CheckFailed,
    Interrupted,
    OracleFailed,
    /// A file or a setting failed in the middle of the run, as when the disk is full.
    Failed,
}

#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Report {
    pub status: Ending,
    /// `None` if there is no model.
    pub dimension: Option<usize>,
    /// `None` if the oracle says yes or no.
    pub machine: Option<MachineKind>,
    /// Of the minimal Mealy or Moore machine; `None` if there are too many to count quickly.
    pub states: Option<usize>,
    pub alphabet: Vec<String>,
    pub seed: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dfa_states: Option<usize>,
    pub membership_queries: u64,
    pub test_queries: u64,
    pub equivalence_queries: u64,
    pub check: Check,
    #[serde(rename = "lower_bound_proven")]
    pub is_bound_proven: bool,
    pub tested: Option<Tested>,
    pub error: Option<String>,
    pub oracle_queries: u64,
    pub oracle_letters: u64,
    pub cache_hits: u64,
    pub last_change: Cost,
    pub seconds: f64,
    pub plugin: Option<PluginRecord>,
    pub input_sha256: Option<String>,
    pub settings: Option<Settings>,
    #[serde(skip)]
    pub is_proved_by_oracle: bool,
}

#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Check {
    pub tests: u64,
    pub failed: u64,
}

/// What had reached the oracle at some point of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Cost {
    pub oracle_queries: u64,
    pub oracle_letters: u64,
}

/// The last equivalence query of an approximate run.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Tested {
    pub sampler: Sampler,
    pub tests: u64,
    pub failed: u64,
    pub accepted: u64,
    pub all_words_up_to: Option<usize>,
    pub extra_dimensions: Option<u32>,
    #[serde(skip)]
    pub(crate) of_lassos: bool,
    pub pac: Option<Pac>,
    /// The letters that no word of the model holds. None are named if it accepts nothing.
    pub unused_letters: Vec<String>,
    #[serde(skip)]
    pub(crate) is_empty: bool,
}

#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Pac {
    pub epsilon: f64,
    pub delta: f64,
    pub distribution: String,
}

#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct PluginRecord {
    pub name: String,
    pub version: String,
    pub file: Option<PathBuf>,
    /// Of `file`; for a built-in oracle, of the host.
    pub sha256: Option<String>,
}

impl Tested {
    pub(crate) fn new(outcome: &Outcome, settings: &Settings, profile: &Profile) -> Self {
        let given = &settings.equivalence;
        let distribution =
            Distribution::new(&profile.alphabet, given.max_length.unwrap_or_default(), profile.lassos)
                .to_string();
        let pac = given.epsilon.zip(given.delta).filter(|_| outcome.passed_pac);
        let pac = pac.map(|(epsilon, delta)| Pac { epsilon, delta, distribution });
        Self {
            sampler: given.sampler,
            tests: outcome.tests,
            failed: outcome.failed,
            accepted: outcome.accepted,
            all_words_up_to: outcome.all_words_up_to,
            extra_dimensions: outcome.extra_dimensions,
            of_lassos: profile.lassos,
            pac,
            unused_letters: Vec::new(),
            is_empty: false,
        }
    }

    /// Adds what the minimal model shows. There a letter is in an accepted word unless its matrix is zero.
    pub(crate) fn with_model(self, model: &M2ma) -> Self {
        let is_zero = |matrix: &Matrix| (0..model.dimension()).all(|row| matrix.ones(row).next().is_none());
        let is_unused: Vec<_> = model.matrices().iter().map(is_zero).collect();
        let alphabet = model.alphabet();
        let unused = alphabet.letters().filter(|&letter| is_unused[model.classes().class_of(letter)]);
        Self {
            unused_letters: unused.map(|letter| alphabet.name(letter).into()).collect(),
            is_empty: model.finals().ones().next().is_none(),
            ..self
        }
    }
}

impl Report {
    pub(crate) fn record(&mut self, failure: &Failure) {
        self.error = Some(failure.message.clone());
        if let Some(tested) = &mut self.tested {
            (tested.pac, tested.all_words_up_to, tested.extra_dimensions) = (None, None, None);
        }
        self.status = match failure.status {
            _ if self.status == Ending::CheckFailed => Ending::CheckFailed,
            Status::Limit => Ending::Limit,
            Status::Interrupted => Ending::Interrupted,
            Status::Oracle => Ending::OracleFailed,
            _ => Ending::Failed,
        };
    }
}
