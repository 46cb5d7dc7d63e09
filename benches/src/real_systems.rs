//! Protocols and validators as black boxes: how often the model is right, and at what cost.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use alma_core::Limits;
use alma_core::format::json;
use alma_core::oracle::M2maOracle;
use alma_run::config::Layers;
use alma_run::{Config, Function, Outcome, Run};

use crate::host::root;
use crate::targets::{self, Target};
use crate::{Result, duration, heading};

const SEEDS: u64 = 5;

/// Sums over runs.
#[derive(Clone, Copy, Default)]
struct Tally {
    runs: u64,
    exact: u64,
    out_of_time: u64,
    words: u64,
    letters: u64,
    seconds: f64,
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.runs += other.runs;
        self.exact += other.exact;
        self.out_of_time += other.out_of_time;
        self.words += other.words;
        self.letters += other.letters;
        self.seconds += other.seconds;
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { runs, exact, out_of_time, words, letters, seconds } = *self;
        let time = duration(seconds / runs as f64);
        let late = if out_of_time > 0 { format!(", {out_of_time} out of time") } else { String::new() };
        write!(f, "{exact} of {runs}{late} | {} | {} | {time}", words / runs, letters / runs)
    }
}

const COLUMNS: &str = "Exact | Words a run | Letters a run | Time a run";

pub fn with_defaults() -> Result {
    table(&targets::of_corpus()?, None, false)
}

pub fn held_out() -> Result {
    table(&targets::held_out()?, None, false)
}

pub fn with_budget() -> Result {
    table(&targets::of_corpus()?, Some(100_000), false)
}

pub fn beside_aalpy() -> Result {
    let targets = targets::of_corpus()?;
    [1000, 10_000].into_iter().try_for_each(|tests| table(&targets, Some(tests), true))
}

fn table(targets: &[Target], tests: Option<u64>, with_aalpy: bool) -> Result {
    let scratch = tempfile::tempdir()?;
    let budget = tests.map_or("the default budget".into(), |tests| format!("{tests} tests"));
    let theirs = if with_aalpy { format!(" | AALpy: {COLUMNS}") } else { String::new() };
    heading(&format!("Target, with {budget} | Dimension | {COLUMNS}{theirs}"));
    let row = |name: &str, dimension: String, [ours, theirs]: [Tally; 2]| {
        println!(
            "| {name} | {dimension} | {ours} |{}",
            if with_aalpy { format!(" {theirs} |") } else { String::new() }
        );
    };
    let mut totals = [[Tally::default(); 2]; 2];
    for target in targets {
        let mut tallies = [Tally::default(); 2];
        for seed in 0..SEEDS {
            tallies[0] += ours(scratch.path(), target, tests, seed)?;
            if let Some(tests) = tests.filter(|_| with_aalpy) {
                tallies[1] += aalpy(scratch.path(), target, tests, seed)?;
            }
        }
        row(&target.name, target.model.dimension().to_string(), tallies);
        totals[usize::from(target.is_protocol)]
            .iter_mut()
            .zip(tallies)
            .for_each(|(sum, tally)| *sum += tally);
    }
    for (name, total) in
        ["validators", "protocols"].into_iter().zip(totals).filter(|(_, total)| total[0].runs > 0)
    {
        row(&format!("all {name}"), String::new(), total);
    }
    Ok(())
}

/// A function shows the learner no model, no blocks and no letter classes.
pub fn learn_from_answers(
    scratch: &Path,
    target: &Target,
    setting: Option<String>,
    seed: u64,
) -> Result<Outcome> {
    let mut layers = Layers::new(None)?;
    layers.set("alphabet", target.model.alphabet().names().to_vec().into())?;
    layers.assign(&format!("seed={seed}"))?;
    setting.map_or(Ok(()), |setting| layers.assign(&setting))?;
    if let Some(example) = &target.example {
        std::fs::write(scratch.join("example.txt"), example)?;
        layers.assign(&format!("equivalence.examples={}", scratch.join("example.txt").display()))?;
    }
    let oracle = M2maOracle::new(target.model.clone());
    Ok(Run::new(&Config::new(layers)?).function(Function::in_batches(|_| oracle)).learn()?)
}

fn ours(scratch: &Path, target: &Target, tests: Option<u64>, seed: u64) -> Result<Tally> {
    let outcome =
        learn_from_answers(scratch, target, tests.map(|tests| format!("equivalence.tests={tests}")), seed)?;
    let (words, letters, seconds) =
        (outcome.report.oracle_queries, outcome.report.oracle_letters, outcome.report.seconds);
    let is_exact = outcome.into_model()?.distinguishing_word(&target.model, &Limits::default())?.is_none();
    Ok(Tally { runs: 1, exact: is_exact.into(), out_of_time: 0, words, letters, seconds })
}

fn aalpy(scratch: &Path, target: &Target, tests: u64, seed: u64) -> Result<Tally> {
    json::write(&target.model, &mut std::fs::File::create(scratch.join("target.json"))?)?;
    let started = Instant::now();
    let output = Command::new("python3")
        .args([root().join("benches/aalpy_wp.py"), scratch.join("target.json")])
        .args([tests, seed].map(|number| number.to_string()))
        .args(&target.example)
        .output()?;
    let numbers: Vec<u64> =
        String::from_utf8(output.stdout)?.split_whitespace().flat_map(str::parse).collect();
    let [exact, out_of_time, words, letters] = numbers[..] else {
        return Err(
            format!("{}\nThis needs `pip install aalpy`.", String::from_utf8_lossy(&output.stderr)).into()
        );
    };
    Ok(Tally { runs: 1, exact, out_of_time, words, letters, seconds: started.elapsed().as_secs_f64() })
}
