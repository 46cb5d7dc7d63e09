//! `stats`: the sizes in result files, summarized for each automaton size.

use std::collections::BTreeMap;
use std::io::IsTerminal;
use std::path::PathBuf;

use alma_core::format::Text;
use alma_run::{Failure, Result, Status, output};
use clap::ValueEnum;

use super::{plot, results};

const MEASURES: [&str; 2] = ["dimension", "dfa_states"];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Weight {
    Automaton,
    File,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// Results of `convert`, or of ALMA
    #[arg(value_name = "RESULTS", required = true)]
    files: Vec<PathBuf>,
    /// What counts equally: each automaton, or each file that has automata of the size
    #[arg(long, default_value = "automaton")]
    weight: Weight,
    /// Also plot the sizes against the automaton's
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
}

pub struct Summary {
    count: usize,
    pub mean: f64,
    median: f64,
    deviation: f64,
    pub minimum: u64,
    pub maximum: u64,
}

impl Summary {
    /// Takes values with their weights. With equal weights, these are the usual sample statistics.
    fn of(mut values: Vec<(u64, f64)>) -> Self {
        values.sort_by_key(|(value, _)| *value);
        let sum = |term: &dyn Fn(f64, f64) -> f64| {
            values.iter().map(|&(value, weight)| term(value as f64, weight)).sum::<f64>()
        };
        let total = sum(&|_, weight| weight);
        let mean = sum(&|value, weight| weight * value) / total;
        let freedom = total - sum(&|_, weight| weight * weight) / total;
        let deviation = if values.len() > 1 {
            (sum(&|value, weight| weight * (value - mean).powi(2)) / freedom).sqrt()
        } else {
            0.0
        };
        // The first values at which the weight so far reaches half of all, and exceeds it.
        let quantile = |share: f64| {
            let mut so_far = 0.0;
            let is_past = |(_, weight): &&(u64, f64)| {
                so_far += weight;
                so_far > share * total
            };
            values.iter().find(is_past).map_or(0.0, |(value, _)| *value as f64)
        };
        let median = (quantile(0.5 - 1e-10) + quantile(0.5 + 1e-10)) / 2.0;
        Self {
            count: values.len(),
            mean,
            median,
            deviation,
            minimum: values[0].0,
            maximum: values[values.len() - 1].0,
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    output::check(arguments.plot.as_deref(), &arguments.files)?;
    if arguments
        .plot
        .as_ref()
        .and_then(|path| path.extension())
        .is_some_and(|extension| !extension.eq_ignore_ascii_case("svg"))
    {
        return Err(Failure::usage("--plot writes SVG: name a file that ends in .svg"));
    }
    let mut groups = BTreeMap::<(u64, usize), Vec<(u64, f64)>>::new();
    for path in &arguments.files {
        let (rows, left_out) = results::read(&Text::read(path)?)?;
        if left_out > 0 {
            log::warn!("{}: {left_out} rows have no sizes, or no status, and are left out", path.display());
        }
        let mut own = BTreeMap::<_, Vec<u64>>::new();
        for (states, sizes) in rows {
            (0..)
                .zip(sizes)
                .filter_map(|(measure, size)| Some((measure, size?)))
                .for_each(|(measure, size)| own.entry((states, measure)).or_default().push(size));
        }
        for (key, sizes) in own {
            let weight = if arguments.weight == Weight::File { 1.0 / sizes.len() as f64 } else { 1.0 };
            groups.entry(key).or_default().extend(sizes.into_iter().map(|size| (size, weight)));
        }
    }
    let summaries: BTreeMap<_, _> =
        groups.into_iter().map(|(key, values)| (key, Summary::of(values))).collect();

    let mut table =
        vec![["states", "measure", "count", "mean", "median", "stddev", "min", "max"].map(String::from)];
    for (&(states, measure), Summary { count, mean, median, deviation, minimum, maximum }) in &summaries {
        let (mean, deviation) = (format!("{mean:.3}"), format!("{deviation:.3}"));
        let cells: [&dyn ToString; 8] =
            [&states, &MEASURES[measure], count, &mean, median, &deviation, minimum, maximum];
        table.push(cells.map(ToString::to_string));
    }
    // Aligned for a reader, CSV for a program.
    let line = |row: &[String; 8]| {
        if std::io::stdout().is_terminal() {
            row.iter().map(|cell| format!("{cell:>11}")).collect()
        } else {
            row.join(",")
        }
    };
    output::print(|out| table.iter().try_for_each(|row| writeln!(out, "{}", line(row))))?;
    if let Some(path) = &arguments.plot {
        let svg = plot::sizes(&summaries).map_err(|error| output::cannot_write(path, error))?;
        output::write(Some(path), |out| out.write_all(svg.as_bytes()))?;
    }
    Ok(Status::Done)
}
