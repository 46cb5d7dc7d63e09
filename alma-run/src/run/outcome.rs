//! What a run leaves: a model, a report, and perhaps a failure.

use alma_core::machine::LinearMachine;
use alma_core::{Dfa, Limits, M2ma};

use crate::config::Output;
use crate::export::{Format, MachineExport, count_machine_states};
use crate::failure::{Failure, Result, Status};
use crate::output;
use crate::report::Report;

/// What a run leaves, however it ended.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The result. After a failure it is only the best so far, if there is one.
    pub model: Option<M2ma>,
    /// The result in place of `model`, if the oracle gives outputs.
    pub machine: Option<LinearMachine>,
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
        Self { model, machine: None, report, failure, limits: limits.clone() }
    }

    /// The outcome of a run on a system with outputs. Completes the report with the machine's kind and
    /// sizes, and with the failure.
    pub fn of_machine(
        machine: Option<LinearMachine>,
        report: Report,
        failure: Option<Failure>,
        limits: &Limits,
    ) -> Self {
        let mut outcome = Self::new(None, report, failure, limits);
        if let Some(machine) = &machine {
            outcome.report.machine = Some(machine.kind());
            outcome.report.dimension = Some(machine.dimension());
            outcome.report.states = count_machine_states(machine);
        }
        Self { machine, ..outcome }
    }

    /// The machine of a run that finished, and otherwise why it did not.
    pub fn into_machine(self) -> Result<LinearMachine> {
        match (self.failure, self.machine) {
            (None, Some(machine)) => Ok(machine),
            (failure, _) => {
                Err(failure.unwrap_or_else(|| Failure::usage("there is no Mealy or Moore machine")))
            }
        }
    }

    /// The model of a run that finished, and otherwise why it did not.
    pub fn into_model(self) -> Result<M2ma> {
        match (self.failure, self.model) {
            (None, Some(model)) => Ok(model),
            (None, None) if self.machine.is_some() => {
                Err(Failure::usage("the result is a machine with outputs, which `into_machine` gives"))
            }
            (failure, _) => Err(failure.unwrap_or_else(|| Failure::usage("there is no model"))),
        }
    }

    /// Adds the size of a finished model's minimal DFA to the report. Past a limit, that is the run's
    /// failure, which `explain` may reword.
    pub fn count_dfa_states(&mut self, explain: impl FnOnce(Failure) -> Failure) {
        let Some(model) = self.model.as_ref().filter(|_| self.failure.is_none()) else { return };
        match Dfa::of_minimal(model, &self.limits) {
            Ok(dfa) => self.report.dfa_states = Some(dfa.states()),
            Err(error) => self.report.record(self.failure.insert(explain(error.into()))),
        }
    }

    /// Writes the model, if there is one, and the report, to the files that are named.
    pub fn save(&self, files: &Output) -> Result<()> {
        let model = files.model.as_deref().map_or(Ok(()), |path| self.write_model(Some(path)));
        model.and(files.report.as_deref().map_or(Ok(()), |path| self.write_report(path)))
    }

    /// Writes the model, if there is one, in the format of the path; with none, to standard output.
    ///
    /// A machine that the format cannot hold, as when it has too many states, is saved beside the path.
    pub fn write_model(&self, path: Option<&std::path::Path>) -> Result<()> {
        // The model so far is wanted even, or above all, after Ctrl-C.
        let mut unstoppable = self.limits.clone();
        unstoppable.stop = None;
        if let Some(machine) = &self.machine {
            return match MachineExport::new(None, path)?.save_or_rescue(machine, path, &unstoppable) {
                // Why the run ended matters more than which file its model went to.
                Err(rescued) if rescued.status == Status::Limit && self.failure.is_some() => {
                    log::warn!("{rescued}");
                    Ok(())
                }
                saved => saved,
            };
        }
        self.model
            .as_ref()
            .map_or(Ok(()), |model| Format::of(path).write_or_rescue(model, path, &unstoppable))
    }

    /// Writes the report as JSON.
    pub fn write_report(&self, path: &std::path::Path) -> Result<()> {
        output::write(Some(path), |out| self.report.write(out))
    }
}
