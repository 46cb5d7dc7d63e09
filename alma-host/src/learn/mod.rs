//! The learning command: configuration → oracle → learner ⇄ equivalence → check → model and report.

mod learning;
mod method;
mod report;
mod summary;

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::ValueEnum;
use toml::Value;

use self::learning::Learning;
pub use self::report::{Ending, Report};
use crate::commands::present::Presentation;
use crate::config::{Mode, OracleArguments, Sampler};
use crate::failure::{Failure, Result, Status};
use crate::{interrupt, oracle, output, terminal};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    oracle: OracleArguments,
    /// How to answer equivalence queries [default: auto, which is exact where the oracle allows it]
    #[arg(long, value_name = "MODE")]
    eq: Option<Mode>,
    /// Where approximate tests come from [default: guided]
    #[arg(long)]
    sampler: Option<Sampler>,
    /// Tests in each approximate equivalence query [default: 100000]
    #[arg(long, value_name = "N")]
    tests: Option<u64>,
    /// The longest uniform test, or random part of a guided one [default: 25]
    #[arg(long, value_name = "N")]
    max_length: Option<u64>,
    /// Stop after so many equivalence queries
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// The same seed gives the same bytes [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<u64>,
    /// Keep the oracle's answers in this SQLite file, and resume from it
    #[arg(long, value_name = "FILE")]
    cache: Option<PathBuf>,
    /// Run the plugin in a child process, so that its crash or endless loop becomes an error
    #[arg(long)]
    isolate: bool,
    /// Show the observation table after each equivalence query
    #[arg(short = 'v', long = "show-table")]
    table: bool,
    #[command(flatten)]
    presentation: Presentation,
}

impl Arguments {
    fn flags(&self) -> Result<Vec<(&str, Option<Value>)>> {
        fn choice(choice: Option<impl ValueEnum>) -> Option<Value> {
            Some(choice?.to_possible_value()?.get_name().into())
        }
        let path =
            |path: &Option<PathBuf>| path.as_deref().map(|path| path.to_string_lossy().as_ref().into());
        let mut flags = vec![
            ("equivalence.mode", choice(self.eq)),
            ("equivalence.sampler", choice(self.sampler)),
            ("cache.path", path(&self.cache)),
            ("isolate.enabled", self.isolate.then_some(true.into())),
            ("output.model", path(&self.presentation.output)),
            ("output.report", path(&self.presentation.report)),
        ];
        let numbers = [
            ("equivalence.tests", self.tests),
            ("equivalence.max_length", self.max_length),
            ("equivalence.limit", self.limit),
            ("seed", self.seed),
            ("threads", self.threads),
        ];
        for (key, number) in numbers {
            let too_large = |_| Failure::usage(format!("`{key}` must be at most {}", i64::MAX));
            flags.push((key, number.map(i64::try_from).transpose().map_err(too_large)?.map(Value::from)));
        }
        Ok(flags)
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let started = Instant::now();
    let config = arguments.oracle.sources.load(arguments.oracle.plugin.as_deref(), arguments.flags()?)?;
    let (settings, outputs) = (&config.settings, &config.settings.output);
    let presentation = Presentation {
        output: outputs.model.clone(),
        report: outputs.report.clone(),
        ..arguments.presentation
    };
    output::check(
        [&outputs.model, &outputs.report, &settings.cache.path].into_iter().flatten().map(Path::new),
        &config.inputs(),
    )?;
    interrupt::defer(true);
    let limits = settings.apply_limits();

    let (profile, source) = match oracle::open(&config) {
        Err(failure) if failure.status != Status::Usage => {
            let report =
                Report { seed: settings.seed, settings: Some(settings.clone()), ..Report::default() };
            return presentation.finish(None, report, Some(failure), &limits, |_| ());
        }
        opened => opened?,
    };
    presentation.check_format(&profile.alphabet)?;
    let mut learning = Learning::new(&config, &profile, source, &limits)?;
    let learned = learning.learn(arguments.table, presentation.steps);
    if let Err(failure @ Failure { status: Status::Usage, .. }) = &learned
        && !learning.has_begun()
    {
        return Err(failure.clone());
    }
    let (model, mut report, failure) = learning.end(learned.err(), presentation.report.is_some());
    report.seconds = started.elapsed().as_secs_f64();
    presentation.finish(model, report, failure, &limits, |report| terminal::say(summary::of(report)))
}
