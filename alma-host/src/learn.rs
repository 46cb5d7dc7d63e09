//! The learning command: its flags, and what it shows of a run.

use std::path::PathBuf;
use std::sync::Arc;

use alma_run::{Event, Failure, Result, Run, Status};
use indicatif::{HumanCount, ProgressState};
use toml::Value;

use crate::commands::present::Presentation;
use crate::flags::OracleArguments;
use crate::{interrupt, terminal};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    oracle: OracleArguments,
    /// How to answer equivalence queries [default: auto, which is exact where the oracle allows it]
    #[arg(long, value_name = "MODE", value_parser = ["auto", "exact", "approximate"])]
    eq: Option<String>,
    /// Where approximate tests come from [default: guided]
    #[arg(long, value_parser = ["guided", "uniform"])]
    sampler: Option<String>,
    /// The most words that the oracle is asked in the whole run, or a time such as 90s, 10min or 2h
    #[arg(long, value_name = "WORDS|TIME")]
    budget: Option<String>,
    /// The most tests in each approximate equivalence query [default: as many as the run shows the need for]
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
    /// Begin from the words of an earlier model, or of any automaton
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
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
        let path =
            |path: &Option<PathBuf>| path.as_deref().map(|path| path.to_string_lossy().as_ref().into());
        let mut flags = vec![
            ("equivalence.mode", self.eq.clone().map(Value::from)),
            ("equivalence.sampler", self.sampler.clone().map(Value::from)),
            ("budget", self.budget.clone().map(Value::from)),
            ("start", path(&self.start)),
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
    let config = arguments.oracle.sources.load(arguments.oracle.plugin.as_deref(), arguments.flags()?)?;
    let outputs = &config.settings.output;
    let presentation = Presentation {
        output: outputs.model.clone(),
        report: outputs.report.clone(),
        ..arguments.presentation
    };
    let (show_tables, show_steps, progress) = (arguments.table, presentation.steps, Arc::default());
    let run =
        Run::new(&config).context(interrupt::context()).progress(&progress).with_minimization(show_steps);
    let run = run.with_hashes(outputs.report.is_some()).watch(move |event| match event {
        Event::Queried(_) if !show_tables => {}
        event => terminal::say(event.text()),
    });

    interrupt::defer(true);
    let line = progress_line(progress);
    let outcome = run.learn()?;
    drop(line);
    presentation.finish(outcome, |report| terminal::say(report.summary()))
}

fn progress_line(progress: Arc<alma_run::Progress>) -> terminal::Progress {
    let counts = move |_: &ProgressState, out: &mut dyn std::fmt::Write| {
        let (dimension, queries) = (HumanCount(progress.dimension()), HumanCount(progress.queries()));
        let _ = write!(out, "dimension {dimension}, {queries} queries");
    };
    let style = || terminal::style("{spinner} {counts}, {elapsed_precise}").with_key("counts", counts);
    terminal::Progress::start(0, style)
}
