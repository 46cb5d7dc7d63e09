//! What learning and minimizing have in common: handing over a model.

use std::path::PathBuf;

use alma_core::m2ma::Evidence;
use alma_core::words::Alphabet;
use alma_run::export::Format;
use alma_run::{Outcome, Report, Result, Status, output};

use super::query;
use crate::interrupt;
use crate::terminal::say;

#[derive(clap::Args)]
pub struct Presentation {
    /// Where to write the model; the extension picks the format [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Where to write the JSON report
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Show the minimization step by step
    #[arg(short = 'm', long = "show-minimization")]
    pub steps: bool,
    /// Print only the dimension
    #[arg(short = 'd', long = "dimension-only")]
    pub only_dimension: bool,
    /// Also count the states of the minimal DFA
    #[arg(short = 'a', long = "dfa-size")]
    pub dfa: bool,
    /// Afterwards, answer typed words until `quit`
    #[arg(short = 'i', long)]
    pub interactive: bool,
}

impl Presentation {
    pub fn check_format(&self, alphabet: &Alphabet) -> Result<()> {
        Format::of(self.output.as_deref()).check(alphabet)
    }

    /// Writes all that was asked for, as far as it exists, and then fails if the run did.
    pub fn finish(&self, mut outcome: Outcome, summarize: impl FnOnce(&Report)) -> Result<Status> {
        let written = self.write_model(&outcome);
        if self.dfa {
            outcome.count_dfa_states(|failure| interrupt::stop().explain(failure));
        }
        if let Some(states) = outcome.report.dfa_states.filter(|_| !self.only_dimension) {
            output::print_line(format_args!("// states of the minimal DFA: {states}"))?;
        }
        if let Some((kind, states)) = outcome.report.machine.zip(outcome.report.states)
            && self.dfa
            && !self.only_dimension
        {
            output::print_line(format_args!("// states of the minimal {kind} machine: {states}"))?;
        }
        let reported = self.report.as_deref().map_or(Ok(()), |path| outcome.write_report(path));
        summarize(&outcome.report);
        written.and(reported).inspect_err(|_| {
            outcome.failure.iter().for_each(|failure| say(format_args!("error: {failure}")))
        })?;
        if let Some(failure) = outcome.failure {
            return Err(failure);
        }
        if self.interactive {
            interrupt::defer(false);
            match &outcome.machine {
                Some(machine) => query::converse_with_machine(machine)?,
                None => query::converse(&outcome.into_model()?)?,
            }
        }
        Ok(Status::Done)
    }

    fn write_model(&self, outcome: &Outcome) -> Result<()> {
        if self.output.is_some() || !self.only_dimension {
            outcome.write_model(self.output.as_deref())?;
        }
        outcome.report.dimension.filter(|_| self.only_dimension).map_or(Ok(()), output::print_line)
    }
}

/// Says of a model that was not proven that an answer about it may not hold for its source.
pub(super) fn note_on_evidence(file: impl std::fmt::Display, evidence: Evidence) {
    if evidence.is_approximate() {
        let worse = if evidence == Evidence::Unfinished { ", and its run did not finish" } else { "" };
        log::warn!(target: "note", "{file} is approximate{worse}: the answer holds for the model, and perhaps not for its source");
    }
}
