//! Emptiness and inclusion of the corpus's large ω-automata, beside Spot.
//!
//! Spot's times are for reading and deciding within a running Python. Ours are those of the whole process,
//! but for one row that calls the library.

use std::path::Path;
use std::process::Command;

use alma_core::Limits;
use alma_core::format::{Automaton, Choice, Text};

use crate::host::{Cost, Host, corpus, root};
use crate::{Result, duration, fastest, heading};

/// What a time-out of `spot_omega.py` counts as.
const TIMEOUT: f64 = 10.0;

fn path(name: &str) -> Result<String> {
    Ok(corpus(&format!("omega/{name}")).ok_or("this needs the corpus, in ALMA_CORPUS")?)
}

fn rows(table: &str) -> Result<Vec<Vec<String>>> {
    let table = std::fs::read_to_string(path(table)?)?;
    Ok(table.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect())
}

/// Our cost and Spot's seconds. Both must give the expected answer.
fn race(host: &Host, command: &str, files: &[String], expected: &str) -> Result<(Cost, f64)> {
    let ours = host.best(3, &format!("{command} {}", files.join(" ")), "")?;
    if ours.is_yes != (expected == "yes") {
        return Err(format!("a wrong answer to {command} {}", files.join(" ")).into());
    }
    Ok((ours, time_spot(files, expected)?))
}

fn time_spot(files: &[String], expected: &str) -> Result<f64> {
    let output = Command::new("python3").arg(root().join("benches/spot_omega.py")).args(files).output()?;
    match String::from_utf8(output.stdout)?.trim().split_once(' ') {
        Some((answer, seconds)) if answer == expected => Ok(seconds.parse()?),
        Some(_) => Err(format!("Spot gives an unexpected answer on {}", files.join(" ")).into()),
        None if output.status.code().is_none() => Ok(TIMEOUT),
        None => {
            let cause = String::from_utf8_lossy(&output.stderr);
            Err(format!("{cause}\nThis needs `pip install spottl`.").into())
        }
    }
}

/// The seconds for reading and deciding emptiness, without the start of a process.
fn in_process(file: &str) -> f64 {
    let limits = Limits::default();
    fastest(3, || {
        Automaton::read(&Text::read(Path::new(file))?, Choice::default(), &limits)?.accepted_word(&limits)
    })
}

fn print_row(name: &str, results: &[(Cost, f64)]) {
    let ours: f64 = results.iter().map(|(cost, _)| cost.seconds).sum();
    let theirs: f64 = results.iter().map(|(_, seconds)| seconds).sum();
    let megabytes = results.iter().map(|(cost, _)| cost.megabytes).max().unwrap_or(0);
    println!(
        "| {name} | {} | {megabytes} MB | {} | {:.3} |",
        duration(ours),
        duration(theirs),
        ours / theirs
    );
}

pub fn beside_spot(host: &Host) -> Result {
    heading("Question | alma-host | Its peak memory | Spot | Ratio");
    let empty = |row: &Vec<String>| race(host, "empty", &[path(&row[0])?], &row[3]);
    let files = rows("emptiness.tsv")?;
    let results = files.iter().map(empty).collect::<Result<Vec<_>>>()?;
    print_row(&format!("`empty`, all {} files", results.len()), &results);

    let mut results = Vec::new();
    for row in rows("inclusion.tsv")? {
        results.push(race(host, "includes", &[path(&row[1])?, path(&row[0])?], &row[2])?);
        print_row(&format!("`includes {} {}`", row[1], row[0]), &results[results.len() - 1..]);
    }
    print_row(&format!("`includes`, all {} pairs", results.len()), &results);

    // Last, since a child's peak memory counts its parent's.
    // Spot is timed again beside each file, so that a change in the machine's load meets both alike.
    let mut ours = 0.0;
    let mut theirs = 0.0;
    for row in &files {
        let file = path(&row[0])?;
        ours += in_process(&file);
        theirs += time_spot(&[file], &row[3])?;
    }
    let (ratio, [ours, theirs]) = (ours / theirs, [ours, theirs].map(duration));
    println!("| `empty`, all {} files, as a library | {ours} | | {theirs} | {ratio:.3} |", files.len());
    Ok(())
}
