//! Learning real Büchi automata, whose models are large and sparse.

use std::path::PathBuf;

use crate::host::{Cost, Host, corpus, least, number, query_ratio};
use crate::{Result, duration, heading, paper};

/// Names the `alma-host` of an earlier release.
const BASELINE: &str = "ALMA_BASELINE";
/// The files of the corpus whose model takes longest to make and learn, but for `pecan-1.hoa`, which takes
/// many minutes either way.
const SLOWEST: [&str; 3] = ["pecan-3.hoa", "termination-4.hoa", "termination-3.hoa"];
const LEARN_MODEL: &str = "--plugin m2ma --input model.json";

fn minimize(file: &str) -> String {
    format!("minimize {file} -d --output model.json")
}

/// Büchi automata learned directly, and through their models.
pub fn direct_and_by_model(host: &Host) -> Result {
    heading(
        "File | Dimension | `minimize` | Learning that model | `--plugin nba` | Ratio to their sum | Queries ÷ k·d²",
    );
    for name in SLOWEST {
        let Some(file) = corpus(&format!("omega/{name}")) else { continue };
        let minimized = host.run(&minimize(&file), "")?.seconds;
        let learned = host.run(&format!("{LEARN_MODEL} -d"), "")?.seconds;
        let (Cost { seconds, .. }, report) = host.cost_and_report(&format!("--plugin nba --input {file}"))?;
        println!(
            "| {name} | {} | {} | {} | {} | {:.2} | {:.2} |",
            number(&report, "dimension"),
            duration(minimized),
            duration(learned),
            duration(seconds),
            seconds / (minimized + learned),
            query_ratio(&report)
        );
    }
    Ok(())
}

/// Two sparse targets, beside the release that [`BASELINE`] names, if it names one.
pub fn beside_baseline(host: &Host) -> Result {
    let baseline = std::env::var_os(BASELINE).map(std::path::absolute).transpose()?;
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
