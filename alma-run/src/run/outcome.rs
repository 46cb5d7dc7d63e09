//! What a run leaves: a model, a report, and perhaps a failure.

use alma_core::{Dfa, Limits, M2ma};

use crate::config::Output;
use crate::export::Format;
use crate::failure::{Failure, Result};
use crate::output;
use crate::report::Report;

/// What a run leaves, however it ended.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The result. After a failure it is only the best so far, if there is one.
    pub model: Option<M2ma>,
    /// What is known about the model, and what it cost.
    pub report: Report,
    /// Why the run did not finish.
    pub failure: Option<Failure>,
    /// The run's limits, which go on holding for what is made from the model.
    pub limits: Limits,
}

impl Outcome {
    /// Completes the report with the model's dimension and the failure.
    pub fn new(model: Option<M2ma>, mut report: Report, failure: Option<Failure>, limits: &Limits) -> Self {
        report.dimension = model.as_ref().map(M2ma::dimension);
        failure.iter().for_each(|failure| report.record(failure));
        Self { model, report, failure, limits: limits.clone() }
    }

    /// The model of a run that finished, and otherwise why it did not.
    pub fn into_model(self) -> Result<M2ma> {
        match (self.failure, self.model) {
            (None, Some(model)) => Ok(model),
            (failure, _) => Err(failure.unwrap_or_else(|| Failure::usage("there is no model"))),
        }
    }

    /// Adds the size of a finished model's minimal DFA to the report. Past a limit, that is the run's
    /// failure, which `explain` may reword.
    pub fn count_dfa_states(&mut self, explain: impl FnOnce(Failure) -> Failure) {
        let Some(model) = self.model.as_ref().filter(|_| self.failure.is_none()) else { return };
        match Dfa::of(model, &self.limits) {
            Ok((dfa, _)) => self.report.dfa_states = Some(dfa.states()),
            Err(error) => self.report.record(self.failure.insert(explain(error.into()))),
        }
    }

    /// Writes the model, if there is one, and the report, to the files that are named.
    pub fn save(&self, files: &Output) -> Result<()> {
        let model = files.model.as_deref().map_or(Ok(()), |path| self.write_model(Some(path)));
        model.and(files.report.as_deref().map_or(Ok(()), |path| self.write_report(path)))
    }

    /// Writes the model, if there is one, in the format of the path; with none, to standard output.
    pub fn write_model(&self, path: Option<&std::path::Path>) -> Result<()> {
        // The model so far is wanted even, or above all, after Ctrl-C.
        let mut unstoppable = self.limits.clone();
        unstoppable.stop = None;
        self.model.as_ref().map_or(Ok(()), |model| Format::of(path).write(model, path, &unstoppable))
    }

    /// Writes the report as JSON.
    pub fn write_report(&self, path: &std::path::Path) -> Result<()> {
        output::write(Some(path), |out| self.report.write(out))
    }
}
