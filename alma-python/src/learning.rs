//! A run in the background, and the caller's part in it.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Instant;

use alma_core::machine::MachineKind;
use alma_run::config::WordKind;
use alma_run::{Config, Context, Event, Function, Outcome, Progress, Run, Stop, SystemUnderLearning};
use pyo3::prelude::*;

use crate::automaton::Automaton;
use crate::errors::{exception, guarded};
use crate::files::Loaded;
use crate::function::{Oracle, Question, Remote};
use crate::job::{Job, News, TICK};
use crate::machine::Machine;
use crate::settings;
use crate::system::{Driver, Order, RemoteSystem};

/// What `alma.learn` was asked for.
#[derive(FromPyObject)]
pub struct Request {
    config: Option<PathBuf>,
    settings: String,
    assignments: Vec<String>,
    /// The name and version of the function, or the system, if the oracle is one.
    function: Option<(String, String)>,
    /// Whether that system takes one letter at a time.
    has_steps: bool,
    host: Vec<String>,
    dfa_size: bool,
    show_table: bool,
    show_minimization: bool,
}

enum Message {
    Question(Question),
    Order(Order),
    Text(String),
}

/// The model, the report as JSON, its summary, and the exception of a run that did not finish.
type Ending = (Option<Loaded>, String, String, Option<PyErr>);

/// A run that has begun.
#[pyclass(frozen, module = "alma._native")]
pub struct Learning {
    job: Job<Outcome, Message>,
    progress: Arc<Progress>,
    reads_lassos: bool,
    machine: Option<MachineKind>,
    has_output_bits: bool,
}

#[pymethods]
impl Learning {
    #[new]
    fn new(py: Python, request: Request) -> PyResult<Self> {
        let config = guarded(|| {
            settings::config(request.config.as_deref(), &request.settings, &request.assignments)
                .map_err(exception)
        })?;
        let (progress, reads_lassos) = (Arc::default(), config.settings.words == Some(WordKind::Lasso));
        let machine = config.settings.machine;
        let has_output_bits = config.settings.output_bits.is_some();
        let shared = Arc::clone(&progress);
        let job = Job::start(py, move |stop, messages| request.learn(&config, &shared, stop, messages))?;
        Ok(Self { job, progress, reads_lassos, machine, has_output_bits })
    }

    /// The kind of machine that the settings name, and whether they name `output_bits`.
    fn outputs(&self) -> (Option<&'static str>, bool) {
        (self.machine.map(MachineKind::name), self.has_output_bits)
    }

    /// Answers the run's questions and tells `display` of its progress, until it ends. An exception
    /// from either, or from a signal, stops the run and is passed on. For a system with outputs,
    /// `function` is its driver.
    fn serve<'py>(
        &self,
        display: &Bound<'py, PyAny>,
        function: Bound<'py, PyAny>,
        is_batch: bool,
        letters: Vec<Bound<'py, PyAny>>,
    ) -> PyResult<()> {
        let (py, mut shown) = (display.py(), Instant::now());
        let mut driver = Driver { driver: function.clone(), is_batch, letters: letters.clone() };
        let mut oracle = Oracle { function, is_batch, reads_lassos: self.reads_lassos, letters };
        let mut goes_on = || {
            py.check_signals()?;
            if shown.elapsed() > 2 * TICK {
                display.call_method1("update", (self.progress.dimension(), self.progress.queries()))?;
                shown = Instant::now();
            }
            Ok(!self.job.stop.is_raised())
        };
        let serve = || loop {
            match self.job.news(py)? {
                News::Message(Message::Question(question)) => oracle.answer(&question, &mut goes_on)?,
                News::Message(Message::Order(order)) => driver.carry_out(&order, &mut goes_on)?,
                News::Message(Message::Text(text)) => display.call_method1("say", (text,)).map(drop)?,
                News::Nothing => goes_on().map(drop)?,
                News::Ended => return Ok(()),
            }
        };
        guarded(serve).inspect_err(|_| _ = self.job.stop.interrupt())
    }

    /// Whether a run that needs no more answers has ended, within so many seconds.
    fn wait(&self, py: Python, seconds: f64) -> PyResult<bool> {
        let started = Instant::now();
        while started.elapsed().as_secs_f64() < seconds {
            if let News::Ended = self.job.news(py)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What a run that has ended leaves.
    fn ending(&self, py: Python) -> PyResult<Ending> {
        let Outcome { model, machine, report, failure, .. } = self.job.result(py)?;
        let mut json = Vec::new();
        report.write(&mut json)?;
        let model = model.map(|model| Loaded::Automaton(Automaton::of_minimal(model)));
        Ok((
            model.or(machine.map(|machine| Loaded::Machine(Machine::of_minimal(machine)))),
            String::from_utf8(json)?,
            report.summary(),
            failure.map(exception),
        ))
    }
}

impl Request {
    fn learn(
        self,
        config: &Config,
        progress: &Arc<Progress>,
        stop: &Stop,
        messages: &Sender<Message>,
    ) -> alma_run::Result<Outcome> {
        let mut context = Context::default();
        (context.stop, context.host) = (stop.clone(), self.host);
        let texts = messages.clone();
        let watch = move |event: Event| match event {
            Event::Notice(notice) => log::warn!("{notice}"),
            Event::Queried(_) if !self.show_table => {}
            _ => drop(texts.send(Message::Text(event.text()))),
        };
        let mut run = Run::new(config)
            .context(&context)
            .progress(progress)
            .with_minimization(self.show_minimization)
            .watch(watch);
        if let Some((name, version)) = self.function {
            let stop = stop.clone();
            let messages = messages.clone();
            run = if let Some(kind) = config.settings.machine {
                let send = move |order| drop(messages.send(Message::Order(order)));
                let make = move |alphabet: &_| RemoteSystem::new(alphabet, stop, self.has_steps, send);
                run.system(SystemUnderLearning::in_batches(kind, make).named(name, version))
            } else {
                let ask = move |question| drop(messages.send(Message::Question(question)));
                let function =
                    Function::in_batches(|alphabet| Remote { alphabet: alphabet.clone(), stop, ask });
                run.function(function.named(name, version))
            };
        }
        let mut outcome = run.learn()?;
        if self.dfa_size {
            outcome.count_dfa_states(|failure| stop.explain(failure));
        }
        // A file that cannot be written must not cost the model.
        if let Err(unsaved) = outcome.save(&config.settings.output) {
            match outcome.failure {
                Some(_) => log::warn!("{unsaved}"),
                None => outcome.failure = Some(unsaved),
            }
        }
        Ok(outcome)
    }
}
