//! `stats`: the sizes in result files, summarized for each automaton size.

use std::collections::BTreeMap;
use std::io::IsTerminal;
use std::path::PathBuf;

use alma_core::format::Text;
use alma_run::{Failure, Result, Status, output};
use clap::ValueEnum;

use super::summary::Summary;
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
    /// Also plot the sizes against the automaton's; with -, print the plot in place of the table
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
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
            let rows = alma_run::counted(left_out as u64, "row", "rows");
            log::warn!("{}: left out {rows} without sizes or without a status", path.display());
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
    if !arguments.plot.as_deref().is_some_and(output::is_stdout) {
        output::print(|out| table.iter().try_for_each(|row| writeln!(out, "{}", line(row))))?;
    }
    if let Some(path) = &arguments.plot {
        let svg = plot::sizes(&summaries).map_err(|error| output::cannot_write(path, error))?;
        output::write(Some(path), |out| out.write_all(svg.as_bytes()))?;
    }
    Ok(Status::Done)
}
