//! Learning real Büchi automata, whose models are large and sparse.

use std::path::PathBuf;
use std::time::Instant;

use alma_core::Limits;
use alma_core::format::{Automaton, Content, Text};

use crate::host::{Cost, Host, corpus, least, number, query_ratio};
use crate::{Result, duration, heading, paper};

/// Names the `alma-host` of an earlier release.
const BASELINE: &str = "ALMA_BASELINE";
/// The files of the corpus whose models take longest to make.
const SLOWEST: [&str; 9] = [
    "speed/formula.hoa",
    "speed/mutation.hoa",
    "omega/termination-1.hoa",
    "omega/termination-2.hoa",
    "omega/termination-3.hoa",
    "omega/termination-4.hoa",
    "omega/pecan-1.hoa",
    "omega/pecan-2.hoa",
    "omega/pecan-3.hoa",
];
/// The last release takes minutes on this one.
const TOO_SLOW_FOR_BASELINE: &str = "omega/pecan-2.hoa";
/// Those whose DFA passes the default limits.
const OUT_OF_REACH: [&str; 3] = ["omega/philsv2_A.ba", "omega/bakeryv3_A.ba", "omega/interference_B.hoa"];
/// The baseline, which is slow, runs once.
const RUNS: usize = 3;
const LEARN_MODEL: &str = "--plugin m2ma --input model.json";

fn minimize(file: &str) -> String {
    format!("minimize {file} -d --output model.json")
}

fn baseline() -> Result<Option<PathBuf>> {
    Ok(std::env::var_os(BASELINE).map(std::path::absolute).transpose()?)
}

/// Büchi automata minimized and learned, on one thread.
pub fn direct_and_by_model(host: &Host) -> Result {
    let baseline = baseline()?;
    let spelled = |cost: &Cost| format!("{}, {} MB", duration(cost.seconds), cost.megabytes);
    heading(
        "File | Dimension | `minimize` | Baseline | Times as fast | `--plugin nba` | Over `minimize` \
         | Equivalence queries | Queries ÷ k·d²",
    );
    for name in SLOWEST {
        let Some(file) = corpus(name) else { continue };
        let minimize = format!("minimize {file} -d --threads 1");
        let minimized = host.best(RUNS, &minimize, "")?;
        let compared = match baseline.as_ref().filter(|_| name != TOO_SLOW_FOR_BASELINE) {
            Some(binary) => {
                let earlier = host.run_binary(binary, &minimize, "")?;
                format!("{} | {:.1}", spelled(&earlier), earlier.seconds / minimized.seconds)
            }
            None => "|".into(),
        };
        // Writing a report waits for the disk, so the timed runs write none, just as `minimize` does not.
        let learn = format!("--plugin nba --input {file} --threads 1");
        let report = host.report(&learn)?;
        let learned = host.best(RUNS, &format!("{learn} -d"), "")?;
        println!(
            "| {name} | {} | {} | {compared} | {} | {:.1} | {} | {:.2} |",
            number(&report, "dimension"),
            spelled(&minimized),
            spelled(&learned),
            learned.seconds / minimized.seconds,
            number(&report, "equivalence_queries"),
            query_ratio(&report)
        );
    }
    lower_bounds()
}

fn lower_bounds() -> Result {
    heading("File | Lower bound on the dimension | Time");
    for name in OUT_OF_REACH {
        let Some(file) = corpus(name) else { continue };
        let Content::Buchi(nba) = Automaton::parse(&Text::read(file.as_ref())?, None)?.content else {
            return Err(format!("{name} is no Büchi automaton").into());
        };
        let started = Instant::now();
        let bound = nba.dimension_lower_bound(&Limits::default())?;
        println!("| {name} | {bound} | {} |", duration(started.elapsed().as_secs_f64()));
    }
    Ok(())
}

/// Two sparse targets, beside the release that [`BASELINE`] names, if it names one.
pub fn beside_baseline(host: &Host) -> Result {
    let baseline = baseline()?;
    heading("Target | Dimension | Time | Peak memory | Queries ÷ k·d² | Baseline | Times as fast");
    // Each host uses its built-in oracle, so that the baseline's is of its own release.
    row(host, "`(a b^100)^ω`", &paper::loop_of(host, 100)?.replace('@', ""), baseline.as_ref())?;
    if let Some(file) = corpus("omega/bakery3_A.hoa") {
        // An earlier release may not read what a later one writes.
        match &baseline {
            Some(binary) => host.run_binary(binary, &minimize(&file), "")?,
            None => host.run(&minimize(&file), "")?,
        };
        row(host, "the model of `bakery3_A.hoa`", LEARN_MODEL, baseline.as_ref())?;
    }
    Ok(())
}

fn row(host: &Host, name: &str, learn: &str, baseline: Option<&PathBuf>) -> Result {
    let (report, learn) = (host.report(learn)?, format!("{learn} -d"));
    let cost = host.best(3, &learn, "")?;
    let earlier = baseline.map(|binary| least(3, || host.run_binary(binary, &learn, ""))).transpose()?;
    let compared =
        earlier.map(|old| format!("{} | {:.1}", duration(old.seconds), old.seconds / cost.seconds));
    println!(
        "| {name} | {} | {} | {} MB | {:.2} | {} |",
        number(&report, "dimension"),
        duration(cost.seconds),
        cost.megabytes,
        query_ratio(&report),
        compared.as_deref().unwrap_or("|")
    );
    Ok(())
}
