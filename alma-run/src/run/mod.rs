//! A whole run: configuration → oracle → learning → outcome.

pub(crate) mod outcome;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use crate::answers::Meter;
use crate::config::Config;
use crate::control::context::Context;
use crate::control::event::{Event, Watcher};
use crate::control::progress::Progress;
use crate::export::Format;
use crate::failure::{Failure, Result, Status};
use crate::learn::Learning;
use crate::oracle::{self, Function};
use crate::output;
use crate::report::Report;
use crate::run::outcome::Outcome;

/// A run that has not begun. By default, its oracle is the configuration's `plugin`.
pub struct Run<'a> {
    config: &'a Config,
    context: Context,
    function: Option<Function>,
    progress: Arc<Progress>,
    watcher: Watcher,
    with_hashes: bool,
    with_minimization: bool,
}

impl<'a> Run<'a> {
    /// A run that shows nothing, and that only its limits stop.
    pub fn new(config: &'a Config) -> Self {
        let (context, progress, watcher) = (Context::default(), Arc::default(), Watcher::new(|_| ()));
        Self {
            config,
            context,
            function: None,
            progress,
            watcher,
            with_hashes: true,
            with_minimization: false,
        }
    }

    /// Learns from a function in place of a plugin.
    pub fn function(self, function: Function) -> Self {
        Self { function: Some(function), ..self }
    }

    /// Lets the context stop the run, and start its child processes.
    pub fn context(self, context: &Context) -> Self {
        Self { context: context.clone(), ..self }
    }

    /// Keeps `progress` up to date.
    pub fn progress(self, progress: &Arc<Progress>) -> Self {
        Self { progress: progress.clone(), ..self }
    }

    /// Has `watch` called at each step, on the run's thread.
    pub fn watch(self, watch: impl FnMut(Event) + 'static) -> Self {
        Self { watcher: Watcher::new(watch), ..self }
    }

    /// Whether the report gets the SHA-256 of the plugin and of its input, as it does by default.
    pub fn with_hashes(self, with_hashes: bool) -> Self {
        Self { with_hashes, ..self }
    }

    /// Whether the watcher is told of the minimization of the oracle's model. By default it is not, and a
    /// large dense model is minimized only if learning shows the need, which saves much time.
    pub fn with_minimization(self, with_minimization: bool) -> Self {
        Self { with_minimization, ..self }
    }

    /// Learns. It fails only on bad settings or input: a later failure is part of the outcome, with
    /// the best model so far. The files under `[output]` are checked here, and written by
    /// [`Outcome::save`].
    pub fn learn(self) -> Result<Outcome> {
        let Self { config, mut context, function, progress, mut watcher, with_hashes, with_minimization } =
            self;
        watcher.sees_minimization = with_minimization;
        context.stop = context.stop.for_one_run();
        let (started, settings, stop) = (Instant::now(), &config.settings, &context.stop);
        let outputs = [&settings.output.model, &settings.output.report, &settings.cache.path];
        output::check(outputs.into_iter().flatten().map(Path::new), &config.inputs())?;
        let limits = settings.apply_limits(stop);
        for warning in settings.unused() {
            log::warn!("{warning}");
        }

        let opened = match function {
            Some(function) => oracle::open_function(config, function),
            None => oracle::open(config, &context),
        };
        let (profile, source) = match opened {
            Err(failure) if failure.status != Status::Usage => {
                let report =
                    Report { seed: settings.seed, settings: Some(settings.clone()), ..Report::default() };
                return Ok(Outcome::new(None, report, Some(stop.explain(failure)), &limits));
            }
            opened => opened?,
        };
        Format::of(settings.output.model.as_deref()).check(&profile.alphabet)?;

        let meter = Meter::new(settings, started, progress, watcher.clone());
        let mut learning = Learning::new(config, &profile, source, &limits, meter)?;
        let failure = match learning.learn(&watcher, stop) {
            Err(failure @ Failure { status: Status::Usage, .. }) if !learning.has_begun() => {
                return Err(failure);
            }
            learned => learned.err(),
        };
        // The built-in oracles are in the last file that starts the host, such as a module for an interpreter.
        let host = context.host.last().map(PathBuf::from).filter(|file| file.is_file());
        let host = host.or_else(|| std::env::current_exe().ok()).unwrap_or_default();
        let (model, mut report, failure) = learning.end(failure, with_hashes, &host);
        report.seconds = started.elapsed().as_secs_f64();
        Ok(Outcome::new(model, report, failure, &limits))
    }
}
