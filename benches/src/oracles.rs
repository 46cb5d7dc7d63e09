//! What the ways to an oracle cost.

use std::process::Command;

use crate::host::{Host, number};
use crate::{Result, heading};

/// Even length, after sleeping for so many seconds.
const SCRIPT: &str = "import sys, time
delay = float(sys.argv[1])
for line in sys.stdin:
    if delay: time.sleep(delay)
    print(1 - len(line.split()) % 2, flush=True)
";

pub fn throughput(host: &Host) -> Result {
    std::fs::write(host.file("even.py"), SCRIPT)?;
    // Long words over many letters are nearly all different, so no cache hides the oracle.
    let rate = |oracle: &str, tests: usize| -> Result<f64> {
        let settings =
            "--set alphabet=[a,b,c,d,e,f,g,h] --sampler uniform --max-length 40 --set check.tests=0";
        let report = host.report(&format!("{oracle} {settings} --tests {tests}"))?;
        Ok((number(&report, "oracle_queries") + number(&report, "cache_hits")) / number(&report, "seconds"))
    };
    // The interpreter itself: a version manager's launcher can take longer to start than a short run.
    let python = Command::new("python3").args(["-c", "import sys; print(sys.executable)"]).output()?.stdout;
    let python = String::from_utf8(python)?.trim().to_string();
    let library = "--plugin @example_mq --set oracle.modulus=2";
    let process = |delay, workers| {
        format!(
            "--plugin process --set oracle.command=[{python},even.py,{delay}] --set oracle.workers={workers}"
        )
    };
    heading("Oracle | Queries a second, with making the words and running the hypothesis");
    for (name, oracle, tests) in [
        ("library", library.into(), 5_000_000),
        ("library, `--isolate`", format!("{library} --isolate"), 500_000),
        ("Python process", process(0.0, 1), 500_000),
        ("library, filling the cache", format!("{library} --cache cache.sqlite"), 500_000),
        ("the full cache", format!("{library} --cache cache.sqlite"), 500_000),
    ] {
        println!("| {name} | {:.0} |", rate(&oracle, tests)?);
    }
    let (one, eight) = (rate(&process(0.001, 1), 10_000)?, rate(&process(0.001, 8), 10_000)?);
    println!(
        "| sleeping 1 ms, 1 worker | {one:.0} |\n| sleeping 1 ms, 8 workers | {eight:.0}, {:.1} times as many |",
        eight / one
    );
    Ok(())
}
