//! Black boxes whose words are dear: sifting within a budget, beside AALpy's KV with as many words.

use std::path::Path;
use std::process::Command;

use alma_core::Limits;
use alma_core::format::json;

use crate::host::root;
use crate::real_systems::learn_from_answers;
use crate::targets::{self, Target};
use crate::{Result, heading};

const BUDGET: u64 = 20_000;
const SEEDS: u64 = 5;

/// For each run that ended with the right model, the learner's own words: all but those of tests.
type RightRuns = Vec<u64>;

pub fn beside_aalpy() -> Result {
    let scratch = tempfile::tempdir()?;
    heading(&format!(
        "Target, with {BUDGET} words | Right of {SEEDS} | Own words | AALpy: right | AALpy: own words"
    ));
    let mut right = [0, 0];
    let mut ratios = Vec::new();
    for target in targets::of_corpus()? {
        let runs = [ours(scratch.path(), &target)?, aalpy(scratch.path(), &target)?];
        print!("| {} |", target.name);
        for (total, runs) in right.iter_mut().zip(&runs) {
            *total += runs.len();
            print!(" {} | {} |", runs.len(), median(runs).map_or(String::new(), |words| words.to_string()));
        }
        println!();
        if let (Some(ours), Some(theirs)) = (median(&runs[0]), median(&runs[1])) {
            ratios.push(ours as f64 / theirs as f64);
        }
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!(
        "| all; words as a geometric mean, where both were right | {} | {mean:.2} | {} | 1 |",
        right[0], right[1]
    );
    Ok(())
}

fn median(runs: &RightRuns) -> Option<u64> {
    let mut sorted = runs.clone();
    sorted.sort_unstable();
    sorted.get(sorted.len() / 2).copied()
}

fn ours(scratch: &Path, target: &Target) -> Result<RightRuns> {
    let mut runs = Vec::new();
    for seed in 0..SEEDS {
        let outcome = learn_from_answers(scratch, target, Some(format!("budget={BUDGET}")), seed)?;
        let own_words = outcome.report.membership_queries;
        if let Ok(model) = outcome.into_model()
            && model.distinguishing_word(&target.model, &Limits::default())?.is_none()
        {
            runs.push(own_words);
        }
    }
    Ok(runs)
}

fn aalpy(scratch: &Path, target: &Target) -> Result<RightRuns> {
    let file = scratch.join("target.json");
    json::write(&target.model, &mut std::fs::File::create(&file)?)?;
    let output = Command::new("python3")
        .args([root().join("benches/aalpy_budget.py"), file])
        .args([BUDGET, SEEDS].map(|number| number.to_string()))
        .args(&target.example)
        .output()?;
    if !output.status.success() {
        return Err(
            format!("{}\nThis needs `pip install aalpy`.", String::from_utf8_lossy(&output.stderr)).into()
        );
    }
    let lines = String::from_utf8(output.stdout)?;
    Ok(lines.lines().filter_map(|line| line.strip_prefix("1 ")?.parse().ok()).collect())
}
