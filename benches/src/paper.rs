//! The tables of ALMA's paper, beside the times that it reports.

use crate::host::{Host, corpus, number, query_ratio, root};
use crate::{Result, duration, heading};

pub const TABLE_1: [(usize, f64); 10] = [
    (10, 0.33),
    (20, 2.44),
    (30, 9.76),
    (40, 28.57),
    (50, 82.57),
    (60, 177.0),
    (70, 355.09),
    (80, 657.82),
    (90, 1084.85),
    (100, 1819.8),
];
const TABLE_3: [f64; 5] = [1.02, 0.25, 1.8, 14.0, 983.39];
const COLUMNS: &str = "Target | Dimension | Time | Peak memory | Queries ÷ k·d² | ALMA's paper";

fn row(host: &Host, name: &str, learn: &str, paper: Option<f64>) -> Result {
    let report = host.report(learn)?;
    let cost = host.best(if number(&report, "seconds") < 1.0 { 5 } else { 1 }, &format!("{learn} -d"), "")?;
    let (dimension, paper) = (number(&report, "dimension"), paper.map_or("".into(), duration));
    println!(
        "| {name} | {dimension} | {} | {} MB | {:.2} | {paper} |",
        duration(cost.seconds),
        cost.megabytes,
        query_ratio(&report)
    );
    Ok(())
}

/// Writes a SUBA whose transitions have commas between them, and returns the arguments that learn it.
fn suba(host: &Host, states: usize, letters: &str, finals: &str, transitions: &str) -> Result<String> {
    let lines: Vec<_> = transitions.split(',').collect();
    std::fs::write(
        host.file("suba.txt"),
        format!("{states}\n{letters}\n{finals}\n{}\n{}\n", lines.len(), lines.join("\n")),
    )?;
    Ok("--plugin @suba --input suba.txt".into())
}

/// Transitions on each of the letters, from each of the states to the next.
fn chain(states: std::ops::Range<usize>, letters: &str) -> String {
    states
        .flat_map(|state| letters.chars().map(move |letter| format!("{state} {letter} {},", state + 1)))
        .collect()
}

/// (a bⁿ)^ω.
pub fn loop_of(host: &Host, n: usize) -> Result<String> {
    suba(host, n + 1, "a b", "1", &format!("1 a 2,{}{} b 1", chain(2..n + 1, "b"), n + 1))
}

pub fn tables(host: &Host) -> Result {
    heading(COLUMNS);
    row(
        host,
        "the paper's example",
        &format!("--config {}", root().join("configs/m2ma.toml").display()),
        None,
    )?;
    for (dimension, paper) in
        TABLE_1.map(|(dimension, seconds)| (dimension, Some(seconds))).into_iter().chain([(1000, None)])
    {
        row(host, "Table 1: random", &host.random_m2ma(dimension)?, paper)?;
    }
    let suba_row =
        |name: &str, learn: String, paper| row(host, &format!("Table 2: `{name}`"), &learn, Some(paper));
    suba_row("a Σ* (Σ* b Σ*)^ω", suba(host, 2, "a b", "2", "1 a 1,1 a 2,2 b 1,2 b 2")?, 0.2)?;
    suba_row(
        "Σ* a Σ^5 a b^ω",
        suba(host, 8, "a b", "8", &format!("1 a 1,1 b 1,1 a 2,{}7 a 8,8 b 8", chain(2..7, "ab")))?,
        0.3,
    )?;
    let branch = |first, letter, last| {
        format!(
            "1 {letter} {first},{}{}{}{} {last} 1",
            chain(first..first + 1, "ab"),
            chain(first + 1..first + 2, letter),
            chain(first + 2..first + 3, "ab"),
            first + 3
        )
    };
    let branches = format!("1 a 1,1 b 1,{},{}", branch(2, "a", "c"), branch(6, "b", "d"));
    suba_row("(Σ* (aΣaΣc + bΣbΣd))^ω", suba(host, 9, "a b c d", "5 9", &branches)?, 50.86)?;
    for (n, paper) in [(4, 0.57), (5, 2.04), (6, 6.72)] {
        let transitions = format!("1 a 1,{}{} b 1", chain(1..n + 1, "a"), n + 1);
        suba_row(
            &format!("(a* a^{n} b)^ω"),
            suba(host, n + 1, "a b", &(n + 1).to_string(), &transitions)?,
            paper,
        )?;
    }
    suba_row("a^ω", suba(host, 1, "a", "1", "1 a 1")?, 0.05)?;
    for (n, paper) in [(5, 0.45), (10, 25.11), (15, 411.48), (20, 3064.32)] {
        suba_row(&format!("(a b^{n})^ω"), loop_of(host, n)?, paper)?;
    }
    // The paper does not give its random NBAs, so these rows need the corpus.
    for (index, paper) in (1..).zip(TABLE_3) {
        if let Some(file) = corpus(&format!("nba/NBA_exp{index}.txt")) {
            row(
                host,
                &format!("Table 3: NBA_exp{index}"),
                &format!("--plugin @nba --input {file}"),
                Some(paper),
            )?;
        }
    }
    if let Some(file) = corpus("batch/SUBA_exp-2.txt") {
        let cost = host.best(3, &format!("convert {file} --from suba -a --output sizes.csv"), "")?;
        println!(
            "| `convert -a` of 6,000 SUBAs | | {} | {} MB | | |",
            duration(cost.seconds),
            cost.megabytes
        );
    }
    Ok(())
}
