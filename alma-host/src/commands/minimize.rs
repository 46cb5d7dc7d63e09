//! `minimize`: the minimal M2MA of an automaton, without the learner.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, TryRecvError};
use std::time::{Duration, Instant};

use alma_core::buchi::Nba;
use alma_core::equivalence::{Distribution, check};
use alma_core::format::{Automaton, Content, Kind};
use alma_core::m2ma::Minimization;
use alma_core::oracle::{M2maOracle, Membership, NbaOracle};
use alma_core::{Error, Limits, M2ma, Random};
use alma_run::config::Settings;
use alma_run::digest::file_sha256;
use alma_run::export::MachineExport;
use alma_run::report::Ending;
use alma_run::{Event, Failure, Outcome, Report, Result, Status, counted, output};

use super::machines;
use super::present::Presentation;
use crate::input::{Input, Reading};
use crate::interrupt;
use crate::terminal::say;

#[derive(clap::Args)]
pub struct Arguments {
    /// Any automaton: an M2MA, a SUBA, an NBA, HOA or BA
    file: PathBuf,
    #[command(flatten)]
    presentation: Presentation,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(Arguments { file, presentation, reading }: &Arguments) -> Result<Status> {
    let started = Instant::now();
    output::check(
        [&presentation.output, &presentation.report].into_iter().flatten().map(Path::new),
        &[file],
    )?;
    let limits = reading.limits.apply()?;
    let input = reading.input(file)?;
    let mut report = Report::default();
    report.input_sha256 = presentation.report.as_ref().and_then(|_| file_sha256(file));
    let mut outcome = match input {
        Input::Automaton(automaton) => {
            let result = minimize(automaton, presentation, &limits, &mut report);
            let (model, failure) = model_and_failure(result, &report)?;
            Outcome::new(model, report, failure, &limits)
        }
        Input::Machine(machine) => {
            MachineExport::new(None, presentation.output.as_deref())?;
            let result = machines::minimize(&machine, &limits, &mut report);
            let (machine, failure) = model_and_failure(result, &report)?;
            Outcome::of_machine(machine, report, failure, &limits)
        }
    };
    outcome.report.seconds = started.elapsed().as_secs_f64();
    presentation.finish(outcome, summarize)
}

/// What there is to hand over after minimizing. Only bad input leaves nothing, not even a report.
fn model_and_failure<Model>(
    result: Result<Model>,
    report: &Report,
) -> Result<(Option<Model>, Option<Failure>)> {
    match result {
        Ok(model) if report.status == Ending::CheckFailed => {
            let message = "the final check failed: the result differs from the input";
            Ok((Some(model), Some(Failure::new(Status::Limit, message))))
        }
        Ok(model) => Ok((Some(model), None)),
        Err(failure @ Failure { status: Status::Usage, .. }) => Err(failure),
        Err(failure) => Ok((None, Some(interrupt::stop().explain(failure)))),
    }
}

fn summarize(report: &Report) {
    let Some(dimension) = report.dimension.filter(|_| report.status != Ending::CheckFailed) else { return };
    let (linear, explicit, states) = match report.machine {
        Some(kind) => ("linear model", format!("{kind} machine"), report.states),
        None => ("M2MA", "DFA".into(), report.dfa_states),
    };
    let states = states.map_or(String::new(), |states| {
        format!(", and the minimal {explicit} has {}", counted(states as u64, "state", "states"))
    });
    say(format_args!("The minimal {linear} has dimension {dimension}{states}. The result is exact."));
}

fn minimize(
    automaton: Automaton,
    presentation: &Presentation,
    limits: &Limits,
    report: &mut Report,
) -> Result<M2ma> {
    let (mut input, alphabet, lassos): (Box<dyn Membership>, _, _) = match &automaton.content {
        Content::M2ma(input) => (Box::new(M2maOracle::new(input.clone())), input.alphabet().clone(), false),
        Content::Buchi(input) => {
            (Box::new(NbaOracle::new(input.clone())), input.lasso_alphabet().clone(), true)
        }
    };
    presentation.check_format(&alphabet)?;
    report.alphabet = alphabet.names().to_vec();
    let model = match &automaton.content {
        Content::Buchi(nba) if automaton.kind != Kind::Suba => {
            let minimal = model_of_lassos(nba, limits)?.with_evidence(automaton.evidence());
            if presentation.steps { minimized(minimal, presentation, limits)? } else { minimal }
        }
        _ => minimized(automaton.to_m2ma(limits)?, presentation, limits)?,
    };

    let settings = Settings::default().check;
    let words = Distribution::new(&alphabet, settings.max_length, lassos);
    let outcome = check(&model, &mut *input, settings.tests, &words, &mut Random::new(0), limits)?;
    (report.check.tests, report.check.failed, report.test_queries) =
        (outcome.tests, outcome.failed, outcome.tests);
    if outcome.failed > 0 {
        report.status = Ending::CheckFailed;
    }
    report.is_bound_proven = outcome.failed == 0;
    Ok(model)
}

fn minimized(model: M2ma, presentation: &Presentation, limits: &Limits) -> Result<M2ma> {
    if !presentation.steps {
        return Ok(model.minimized(limits)?);
    }
    say(Event::Minimizing(&model).text());
    let minimization = Minimization::of(model, limits)?;
    say(Event::Minimized(&minimization).text());
    Ok(minimization.minimal().clone().normalized())
}

/// The minimal M2MA of a Büchi automaton. That can take long and then fail at a limit. So after a while, a lower
/// bound on the dimension is sought beside it, and shown as soon as it is found.
fn model_of_lassos(nba: &Nba, limits: &Limits) -> alma_core::Result<M2ma> {
    const WAIT_BEFORE_SAMPLING: Duration = Duration::from_secs(3);
    let sentence = |bound| format!("A sample of the lassos shows that the dimension is at least {bound}.");
    let (has_ended, ending) = mpsc::channel::<()>();
    // Only a run that ends at a limit waits for the bound.
    let is_needless = Arc::new(AtomicBool::new(false));
    let mut sampling_limits = limits.clone();
    sampling_limits.stop = Some(Arc::new({
        let is_needless = is_needless.clone();
        let limits = limits.clone();
        move || is_needless.load(Ordering::Relaxed) || limits.check_stop().is_err()
    }));
    std::thread::scope(|scope| {
        let sampler = scope.spawn(move || {
            if ending.recv_timeout(WAIT_BEFORE_SAMPLING) != Err(RecvTimeoutError::Timeout) {
                return None;
            }
            let bound = nba.dimension_lower_bound(&sampling_limits).ok()?;
            if ending.try_recv() == Err(TryRecvError::Empty) {
                say(format_args!(
                    "{} Going on, until the model is found or a limit is met.",
                    sentence(bound)
                ));
            }
            Some(bound)
        });
        let result = nba.to_m2ma(limits);
        drop(has_ended);
        let Err(Error::Limit(cause)) = result else {
            is_needless.store(true, Ordering::Relaxed);
            return result;
        };
        let bound = sampler.join().ok().flatten().or_else(|| nba.dimension_lower_bound(limits).ok());
        Err(Error::Limit(bound.map_or(cause.clone(), |bound| format!("{cause}\n{}", sentence(bound)))))
    })
}
