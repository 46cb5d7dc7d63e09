//! Other people's files, against sizes from an independent implementation.

use std::fs;
use std::path::PathBuf;

use crate::sandbox::Sandbox;

pub fn corpus(name: &str) -> PathBuf {
    let folder = std::env::var_os("ALMA_CORPUS").expect("ALMA_CORPUS names the corpus");
    PathBuf::from(folder).join(name).canonicalize().expect("the corpus has this file")
}

pub fn quoted(name: &str) -> String {
    format!("'{}'", corpus(name).display())
}

/// File, outcome, dimension and DFA states.
fn expected() -> Vec<[String; 4]> {
    let table = fs::read_to_string(corpus("expected.tsv")).unwrap();
    let row = |line: &str| [0, 1, 2, 3].map(|column| line.split('\t').nth(column).unwrap().to_string());
    let rows: Vec<_> = table.lines().skip(1).map(row).collect();
    assert!(rows.len() > 90);
    rows
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn every_file_gives_its_sizes_or_its_refusal() {
    let sandbox = Sandbox::new();
    for [file, outcome, dimension, states] in expected() {
        let (folder, path) = (file.split('/').next().unwrap(), quoted(&file));
        let assert_sizes = |arguments: String| {
            let report = sandbox.report(&format!("{arguments} -d -a"));
            assert_eq!(
                [&report["dimension"], &report["dfa_states"]].map(ToString::to_string),
                [&*dimension, &*states],
                "{arguments}"
            );
            assert_eq!(report["status"], if folder == "arbitrary" { "approximate" } else { "exact" });
        };
        let plugin = if ["m2ma", "suba"].contains(&folder) { folder } else { "nba" };
        let learn = format!("--plugin @{plugin} --input {path}");
        match (folder, outcome.as_str()) {
            ("arbitrary", _) => assert_sizes(format!("--plugin @example_mq --input {path} --limit 1000")),
            (_, "ok") => [learn, format!("minimize {path}")].into_iter().for_each(assert_sizes),
            (_, "large") => assert_eq!(sandbox.report(&format!("{learn} -d"))["check"]["failed"], 0),
            ("hoa", _) => drop(sandbox.run(&learn).ends(2, &["not supported", "autfilt"])),
            _ => {
                sandbox.run(&learn).ends(2, &["two final runs", "--plugin nba"]);
                if dimension != "-" {
                    assert_sizes(format!("--plugin @nba --input {path}"));
                }
            }
        }
    }
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn the_nbas_run_with_uniform_tests_and_stay_below_the_truth() {
    let sandbox = Sandbox::new();
    for [file, _, dimension, _] in expected().into_iter().filter(|row| row[0].starts_with("nba/")) {
        let run = sandbox
            .run(&format!("--plugin @nba --input {} --eq approximate --sampler uniform -d", quoted(&file)));
        assert!(matches!(run.status, Some(0 | 4)), "{run:?}");
        assert!(run.out.trim().parse::<u32>().unwrap() <= dimension.parse().unwrap());
    }
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn guided_tests_reach_97_percent_on_five_seeds() {
    let sandbox = Sandbox::new();
    for (name, truth) in
        [("nba/NBA_exp3", 127.0), ("nba/NBA_exp4", 74.0), ("nba/NBA_exp5", 529.0), ("suba/SUBA_exp3", 92.0)]
    {
        for seed in 0..5 {
            let input = quoted(&format!("{name}.txt"));
            let report = sandbox.report(&format!("--plugin nba --input {input} --eq approximate --tests 100000 --max-length 25 --seed {seed} -d"));
            assert!(
                report["dimension"].as_f64().unwrap() >= 0.97 * truth,
                "{name}, seed {seed}: {}",
                report["dimension"]
            );
        }
    }
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn the_batches_give_exact_sizes() {
    let sandbox = Sandbox::new();
    let rows = sandbox.run(&format!("convert {} --from suba -a", quoted("batch/SUBA_exp-2.txt"))).succeeds();
    let expected = fs::read_to_string(corpus("batch/SUBA_exp-2.expected.csv")).unwrap();
    assert!(rows.lines().skip(1).eq(expected.lines().skip(1).map(|row| format!("{row},ok"))));
    for kind in ["nba", "dba"] {
        let recipe = quoted(&format!("batch/{}_exp-1.txt", kind.to_uppercase()));
        let rows = sandbox.run(&format!("convert {recipe} --from {kind} -a")).succeeds();
        assert_eq!(rows.lines().filter(|row| row.ends_with(",ok")).count(), 240);
    }
    // ALMA's M2MA dimensions are all right, so their statistics are ours.
    sandbox.write("ours.csv", rows);
    let dimensions = |file: &str| {
        sandbox
            .run(&format!("stats {file}"))
            .succeeds()
            .lines()
            .filter(|row| row.contains(",dimension,"))
            .collect::<String>()
    };
    assert_eq!(dimensions("ours.csv"), dimensions(&quoted("batch/SUBA_exp-2.alma-results.txt")));
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn the_rabin_automata_of_the_specification_give_their_sizes() {
    let sandbox = Sandbox::new();
    for file in ["hoa/spec_aut1.hoa", "hoa/spec_aut2.hoa"].map(quoted) {
        for command in ["--plugin @nba --input", "minimize"] {
            let report = sandbox.report(&format!("{command} {file} -d -a"));
            assert_eq!([&report["dimension"], &report["dfa_states"]], [5, 6], "{command} {file}");
            assert_eq!(report["status"], "exact");
        }
    }
}
