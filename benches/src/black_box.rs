//! "The n-th letter from the end is a", beside AALpy's KV learner.

use std::process::Command;

use crate::host::{Host, number, root};
use crate::{Result, duration, heading};

const TESTS: usize = 100_000;

pub fn against_aalpy(host: &Host) -> Result {
    let output = Command::new("python3")
        .arg(root().join("benches/aalpy_kv.py"))
        .args(["12", &TESTS.to_string()])
        .output()?;
    let printed = String::from_utf8(output.stdout)?;
    let missing = || format!("{}\nThis needs `pip install aalpy`.", String::from_utf8_lossy(&output.stderr));
    let (states, seconds) = printed.trim().split_once(' ').ok_or_else(missing)?;
    let theirs: f64 = seconds.parse()?;

    heading("Learner | Letter from the end | Longest test | Result | Time | Times as fast");
    println!("| AALpy's KV | 12 | 25 | {states} states | {} | 1 |", duration(theirs));
    for (place, length) in [(12, 25), (64, 100)] {
        let learn = format!(
            "--plugin @example_mq --set alphabet=[a,b] --set oracle.from_end={place} --tests {TESTS} --max-length {length}"
        );
        let (dimension, seconds) =
            (number(&host.report(&learn)?, "dimension"), host.best(10, &format!("{learn} -d"), "")?.seconds);
        let factor = if place == 12 { format!("{:.0}", theirs / seconds) } else { String::new() };
        println!(
            "| alma-host | {place} | {length} | dimension {dimension} | {} | {factor} |",
            duration(seconds)
        );
    }
    Ok(())
}
