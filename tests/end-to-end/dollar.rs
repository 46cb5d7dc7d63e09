//! `$` as a letter of finite words, and as the separator of lassos.

use crate::sandbox::Sandbox;

/// A `$`, and then any number of 1s, none included. So it holds a word that is no lasso.
const PRICES: &str =
    r#"digraph { __start0 -> s; s -> t [label="$"]; t -> t [label=1]; t [shape=doublecircle] }"#;

/// Each `--to`, and how a command reads that file.
const FORMATS: [(&str, &str); 6] = [
    ("m2ma", ""),
    ("json", ""),
    ("dot", ""),
    ("dfa-dot", ""),
    ("finite-hoa", ""),
    ("finite-ba", "--from finite-ba"),
];

#[track_caller]
fn assert_holds_prices(sandbox: &Sandbox, file: &str) {
    assert_eq!(sandbox.run(&format!("empty {file}")).ends(1, &[]).out.lines().last(), Some("witness: $"));
    sandbox.run(&format!("complement {file} -o others.json")).succeeds();
    assert_eq!(
        sandbox.run("query others.json $ $1 1 $$ 1$").succeeds(),
        "rejected\nrejected\naccepted\naccepted\naccepted\n"
    );
    sandbox.run(&format!("equiv {file} prices.dot")).succeeds();
}

fn sandbox_with_prices() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("prices.dot", PRICES);
    sandbox
}

#[test]
fn every_format_keeps_whether_words_are_finite() {
    let sandbox = sandbox_with_prices();
    for (format, reading) in FORMATS {
        sandbox.run(&format!("export prices.dot --to {format} -o finite")).succeeds();
        assert_holds_prices(&sandbox, &format!("finite {reading}"));
        sandbox.run(&format!("export abbb.txt --to {format} -o lassos")).succeeds();
        sandbox.run(&format!("minimize lassos {reading} -o lassos.json")).succeeds();
        sandbox.run("equiv lassos.json abbb.txt").succeeds();
    }
    sandbox.run("equiv prices.dot abbb.txt").ends(2, &["infinite words", "finite ones"]);
    sandbox.run("export prices.dot --to hoa").ends(2, &["finite ones"]);
}

#[test]
fn models_that_differ_only_outside_the_lassos_differ() {
    let sandbox = sandbox_with_prices();
    sandbox.write("more.dot", PRICES.replace("t [shape", "t -> t [label=\"$\"]; t -> u [label=2]; t [shape"));
    assert!(sandbox.run("equiv prices.dot more.dot").ends(1, &[]).out.contains("witness: $ $\n"));
    sandbox.run("includes more.dot prices.dot").succeeds();
}

#[test]
fn a_learned_model_has_the_words_of_its_oracle() {
    let sandbox = sandbox_with_prices();
    for flags in [
        "",
        "--isolate",
        "--start prices.dot",
        "--start abbb.txt",
        "--set equivalence.mode=approximate --tests 500",
    ] {
        sandbox.run(&format!("--plugin m2ma --input prices.dot {flags} -o learned.txt")).succeeds();
        assert_holds_prices(&sandbox, "learned.txt");
    }
    sandbox.run("minimize abbb.txt -o lassos.json").succeeds();
    for flags in ["", "--isolate"] {
        sandbox.run(&format!("--plugin m2ma --input lassos.json {flags} -o learned.txt")).succeeds();
        sandbox.run("equiv learned.txt abbb.txt").succeeds();
    }
    sandbox.run("--plugin m2ma --input lassos.json --set words=finite -o learned.txt").succeeds();
    sandbox.run("equiv learned.txt abbb.txt").ends(2, &["finite ones"]);
}

#[test]
fn a_program_gets_the_dollar_and_a_cache_knows_its_meaning() {
    let sandbox = Sandbox::new();
    sandbox.configure_process("", "");
    sandbox.run("--config run.toml --set alphabet=a$ --cache answers -o learned.json").succeeds();
    assert_eq!(sandbox.json("learned.json")["words"], "finite");
    assert!(sandbox.read("answered").lines().any(|word| word == "$ $"));
    sandbox
        .run("--config run.toml --set alphabet=a --set words=lasso --cache answers")
        .ends(2, &["kind of words"]);
}

#[test]
fn stored_models_keep_the_meaning_of_their_dollar() {
    let sandbox = sandbox_with_prices();
    sandbox.copy_from("tests/stored");
    for file in ["txt", "json", "dot", "dfa.dot", "hoa", "ba --from finite-ba"] {
        assert_holds_prices(&sandbox, &format!("finite-dollar-2.{file}"));
        sandbox.run(&format!("minimize lassos-1.{file} -o lassos.json")).succeeds();
        sandbox.run("equiv lassos.json abbb.txt").succeeds();
    }
}

#[test]
fn a_dfa_in_ba_with_a_dollar_is_refused_with_the_flag_that_reads_it() {
    let sandbox = Sandbox::new();
    sandbox.copy_from("tests/stored");
    for file in ["finite-dollar-2.ba", "lassos-1.ba"] {
        sandbox.run(&format!("minimize {file}")).ends(2, &[file, "--from finite-ba"]);
    }
}

#[test]
fn in_another_tools_finite_automaton_the_dollar_is_a_letter() {
    let sandbox = sandbox_with_prices();
    let partial = "[0]\n$,[0]->[1]\n1,[1]->[1]\n[1]\n";
    let complete = "[0]\n1,[0]->[2]\n$,[0]->[1]\n1,[1]->[1]\n$,[1]->[2]\n1,[2]->[2]\n$,[2]->[2]\n[1]\n";
    for text in [partial, complete] {
        sandbox.write("prices.ba", text);
        assert_holds_prices(&sandbox, "prices.ba --from finite-ba");
    }
}
