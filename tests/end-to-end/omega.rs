//! Büchi automata that are too large for an M2MA.

use std::fs;

use crate::corpus::{corpus, quoted};
use crate::sandbox::{Run, Sandbox};

fn rows(table: &str) -> Vec<Vec<String>> {
    let table = fs::read_to_string(corpus(table)).unwrap();
    table.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}

/// The witness of a "no".
#[track_caller]
fn witness(run: Run) -> String {
    let printed = run.ends(1, &[]).out;
    printed.lines().find_map(|line| line.strip_prefix("witness: ")).unwrap().into()
}

/// A BA file rejects a word with a letter that it lacks, but `query` refuses to be asked.
fn accepts(sandbox: &Sandbox, file: &str, word: &str) -> bool {
    let run = sandbox.run_with_input(&format!("query {file}"), format!("{word}\n"));
    !(file.contains(".ba") && run.err.contains("unknown letter")) && run.succeeds() == "accepted\n"
}

/// Runs to an a that stands `place` letters before a b, and then accepts infinitely many of `letter`.
fn far_back(place: usize, letter: char) -> String {
    let middle = (1..place).map(|state| format!("a,{state}->{0}\nb,{state}->{0}\n", state + 1));
    let other = if letter == 'a' { 'b' } else { 'a' };
    let end = ["no", "yes"].map(|state| format!("{letter},{state}->yes\n{other},{state}->no\n")).concat();
    format!("0\na,0->0\nb,0->0\na,0->1\n{}b,{place}->no\n{end}yes\n", middle.collect::<String>())
}

#[test]
fn questions_need_no_model() {
    let sandbox = Sandbox::new();
    sandbox.write("large.ba", far_back(40, 'a'));
    sandbox.write("other.ba", far_back(40, 'b'));
    sandbox.write("many-a.ba", "p\na,p->q\nb,p->p\na,q->q\nb,q->p\nq\n");
    sandbox.run("minimize large.ba --set limits.max_states=10000").ends(4, &["limits.max_states"]);
    assert!(accepts(&sandbox, "large.ba", &witness(sandbox.run("empty large.ba"))));
    assert_eq!(sandbox.run("includes many-a.ba large.ba").succeeds(), "included\n");
    assert_eq!(sandbox.run("equiv large.ba large.ba").succeeds(), "equivalent\n");
    assert_eq!(witness(sandbox.run("includes large.ba many-a.ba")), "$ a");
    let word = witness(sandbox.run("includes other.ba large.ba"));
    assert!(accepts(&sandbox, "large.ba", &word) && !accepts(&sandbox, "other.ba", &word));
}

#[test]
fn a_letter_that_an_automaton_lacks_has_no_transition() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ba", "a,p->p\n");
    sandbox.write("ab.ba", "b,p->p\na,p->p\n");
    sandbox.write("c.ba", "c,p->p\n");
    sandbox.run("includes ab.ba a.ba").ends(0, &["note: only the first automaton has b"]);
    assert_eq!(witness(sandbox.run("equiv a.ba ab.ba")), "$ b");
    sandbox.run("includes a.ba c.ba").ends(2, &["share no letter"]);
}

#[test]
fn past_a_limit_rare_words_are_still_learned() {
    let sandbox = Sandbox::new();
    let letters = "abbacabcaabcbcabacbbcaabccabacba".chars().enumerate();
    let stem: String = letters.map(|(state, letter)| format!("{letter},{state}->{}\n", state + 1)).collect();
    sandbox.write("rare.ba", format!("0\n{stem}a,32->33\nb,33->32\n32\n"));
    for flags in ["--set limits.max_states=10", "--set limits.max_states=10 --isolate", "--eq approximate"] {
        let report = sandbox.report(&format!("--plugin nba --input rare.ba {flags} --output model.json"));
        assert_eq!(report["status"], "approximate");
        sandbox.run("equiv model.json rare.ba").ends(0, &["model.json is approximate"]);
    }
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn every_emptiness_verdict_is_right() {
    let (sandbox, rows) = (Sandbox::new(), rows("omega/emptiness.tsv"));
    assert!(rows.len() >= 48);
    for row in rows {
        let file = quoted(&format!("omega/{}", row[0]));
        let run = sandbox.run(&format!("empty {file}"));
        match row[3].as_str() {
            "yes" => assert_eq!(run.succeeds(), "empty\n"),
            _ => assert!(accepts(&sandbox, &file, &witness(run)), "{file}"),
        }
    }
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn every_inclusion_verdict_is_right() {
    let (sandbox, rows) = (Sandbox::new(), rows("omega/inclusion.tsv"));
    assert!(rows.len() >= 16);
    for row in rows {
        let [a, b] = [0, 1].map(|column| quoted(&format!("omega/{}", row[column])));
        let run = sandbox.run(&format!("includes {b} {a}"));
        if row[2] == "yes" {
            assert_eq!(run.succeeds(), "included\n");
        } else {
            let word = witness(run);
            assert!(accepts(&sandbox, &a, &word) && !accepts(&sandbox, &b, &word), "{a}");
        }
    }
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn large_automata_with_small_models_are_learned_exactly() {
    let sandbox = Sandbox::new();
    for (name, dimension) in [("planning_B", 21), ("bakery3_B", 3), ("termination-3", 1141)] {
        let report =
            sandbox.report(&format!("--plugin nba --input {} -d", quoted(&format!("omega/{name}.hoa"))));
        assert_eq!((&report["status"], &report["dimension"]), (&"exact".into(), &dimension.into()));
    }
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn exports_keep_the_language_and_stay_small() {
    let (sandbox, mut ratios) = (Sandbox::new(), Vec::new());
    let states = |file: &str| {
        let text = sandbox.run(&format!("export {file} --to hoa")).succeeds();
        text.lines().find_map(|line| line.strip_prefix("States: ")).unwrap().parse::<f64>().unwrap()
    };
    for row in rows("expected.tsv") {
        let is_buchi = ["ba/", "hoa/", "nba/", "suba/"].iter().any(|folder| row[0].starts_with(folder));
        if is_buchi && row[1] == "ok" && row[2].parse::<u32>().unwrap() >= 30 {
            let file = quoted(&row[0]);
            sandbox.run(&format!("minimize {file} --output model.json")).succeeds();
            sandbox.run("export model.json --output back.hoa").succeeds();
            sandbox.run(&format!("equiv {file} back.hoa")).succeeds();
            ratios.push(states("back.hoa") / states(&file));
        }
    }
    assert!(ratios.len() > 30 && ratios.iter().all(|&ratio| ratio <= 5.0), "{ratios:?}");
}
