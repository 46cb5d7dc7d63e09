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
use crate::export::{Format, MachineExport};
use crate::failure::{Failure, Result, Status};
use crate::learn::{Learning, MachineRun, report_of_setup};
use crate::oracle::{self, Function, Profile, SystemUnderLearning};
use crate::output;
use crate::report::Report;
use crate::run::outcome::Outcome;
use crate::source::Opened;

/// A run that has not begun. By default, its oracle is the configuration's `plugin`.
pub struct Run<'a> {
    config: &'a Config,
    context: Context,
    own_oracle: Option<OwnOracle>,
    progress: Arc<Progress>,
    watcher: Watcher,
    with_hashes: bool,
    with_minimization: bool,
}

/// An oracle in the caller's own code.
enum OwnOracle {
    Function(Function),
    System(SystemUnderLearning),
}

impl<'a> Run<'a> {
    /// A run that shows nothing, and that only its limits stop.
    pub fn new(config: &'a Config) -> Self {
        let (context, progress, watcher) = (Context::default(), Arc::default(), Watcher::new(|_| ()));
        Self {
            config,
            context,
            own_oracle: None,
            progress,
            watcher,
            with_hashes: true,
            with_minimization: false,
        }
    }

    /// Learns from a function in place of a plugin.
    pub fn function(self, function: Function) -> Self {
        Self { own_oracle: Some(OwnOracle::Function(function)), ..self }
    }

    /// Learns a Mealy or Moore machine from a system in the caller's code. The result is [`Outcome::machine`].
    ///
    /// ```
    /// use alma_run::oracle::SystemUnderLearning;
    /// use alma_run::{Config, Run};
    ///
    /// let door = SystemUnderLearning::mealy(
    ///     || "close".to_string(),
    ///     |last, letter| if std::mem::replace(last, letter.into()) == letter { "error" } else { "ok" },
    /// );
    /// let config = Config::read(None, &["alphabet=[open,close]"])?;
    /// let model = Run::new(&config).system(door).learn()?.into_machine()?;
    /// assert_eq!(model.outputs(&model.alphabet().parse("open open")?)?, ["ok", "error"]);
    /// # Ok::<(), alma_run::Failure>(())
    /// ```
    pub fn system(self, system: SystemUnderLearning) -> Self {
        Self { own_oracle: Some(OwnOracle::System(system)), ..self }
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
        let Self { config, mut context, own_oracle, progress, mut watcher, with_hashes, with_minimization } =
            self;
        watcher.sees_minimization = with_minimization;
        context.stop = context.stop.for_one_run();
        let started = Instant::now();
        let settings = &config.settings;
        let stop = &context.stop;
        let outputs = [&settings.output.model, &settings.output.report, &settings.cache.path];
        output::check(outputs.into_iter().flatten().map(Path::new), &config.inputs())?;
        let limits = &settings.apply_limits(stop);
        for warning in settings.unused() {
            log::warn!("{warning}");
        }

        let (profile, opened) = match open(own_oracle, config, &context) {
            Err(failure) if failure.status != Status::Usage => {
                let report = Report {
                    seed: settings.seed,
                    machine: settings.machine,
                    settings: Some(settings.clone()),
                    ..Report::default()
                };
                return Ok(Outcome::new(None, report, Some(stop.explain(failure)), limits));
            }
            opened => opened?,
        };
        let profile = &profile;
        let host = file_of_the_host(&context);
        let describe = &|settings| report_of_setup(settings, profile, with_hashes, &host);
        let meter = Meter::new(settings, started, progress, watcher.clone());
        let by_sifting = MachineRun {
            config,
            profile,
            meter: meter.clone(),
            watcher: watcher.clone(),
            stop,
            limits,
            describe,
        };
        let timed = |report| Report { seconds: started.elapsed().as_secs_f64(), ..report };

        let mut source = match opened {
            Opened::Language(source) => source,
            Opened::System(system) => {
                MachineExport::new(None, settings.output.model.as_deref())?;
                let (machine, report, failure) = by_sifting.learn_system(system)?;
                return Ok(Outcome::of_machine(machine, timed(report), failure, limits));
            }
        };
        Format::of(settings.output.model.as_deref()).check(&profile.alphabet)?;
        let (model, report, failure) = if by_sifting.suits(&mut *source) {
            by_sifting.learn_language(source)?
        } else {
            let mut learning = Learning::new(config, profile, source, limits, meter)?;
            match learning.learn(&watcher, stop) {
                Err(failure @ Failure { status: Status::Usage, .. }) if !learning.has_begun() => {
                    return Err(failure);
                }
                learned => learning.end(learned.err(), describe),
            }
        };
        Ok(Outcome::new(model, timed(report), failure, limits))
    }
}

fn open(own_oracle: Option<OwnOracle>, config: &Config, context: &Context) -> Result<(Profile, Opened)> {
    Ok(match own_oracle {
        None => oracle::open_any(config, context)?,
        Some(OwnOracle::Function(function)) => {
            let (profile, source) = oracle::open_function(config, function)?;
            (profile, Opened::Language(source))
        }
        Some(OwnOracle::System(system)) => {
            let (profile, system) = oracle::open_own_system(config, system, &context.stop)?;
            (profile, Opened::System(system))
        }
    })
}

/// The file that holds the built-in oracles: the last one that starts the host, such as a module for an interpreter.
fn file_of_the_host(context: &Context) -> PathBuf {
    let named = context.host.last().map(PathBuf::from).filter(|file| file.is_file());
    named.or_else(|| std::env::current_exe().ok()).unwrap_or_default()
}
