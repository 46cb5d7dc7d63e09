//! The commands on Mealy and Moore machines in files.

use std::path::PathBuf;

use serde_json::json;

use crate::sandbox::{HOST, Sandbox};

/// A door as AALpy would save it. The states `shut` and `again` act alike, as do `knock` and `ring`.
const DOOR: &str = r#"digraph door {
  __start0 [shape=none, label=""];
  __start0 -> shut;
  shut -> wide [label="open/ok"];
  shut -> shut [label="close/error"];
  shut -> shut [label="knock/no answer"];
  shut -> shut [label="ring/no answer"];
  wide -> wide [label="open/error"];
  wide -> again [label="close/ok"];
  wide -> wide [label="knock/error"];
  wide -> wide [label="ring/error"];
  again -> wide [label="open/ok"];
  again -> shut [label="close/error"];
  again -> again [label="knock/no answer"];
  again -> again [label="ring/no answer"];
}"#;

fn with_door() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("door.dot", DOOR);
    sandbox
}

#[test]
fn a_query_prints_the_outputs_and_another_tools_file_needs_the_flag() {
    let sandbox = with_door();
    let answers = sandbox.run("query door.dot --machine mealy 'knock open open' '' close").succeeds();
    assert_eq!(answers, "no%20answer ok error\n\nerror\n");
    assert_eq!(
        sandbox.run_with_input("query door.dot --machine mealy", "open close\n\n").succeeds(),
        "ok ok\n\n"
    );
    assert_eq!(sandbox.run("query door.dot open/ok").succeeds(), "accepted\n");
}

#[test]
fn a_minimized_machine_comes_back_from_each_file_without_the_flag() {
    let sandbox = with_door();
    for file in ["out.dot", "out.json", "out.txt"] {
        let report = sandbox.report(&format!("minimize door.dot --machine mealy --output {file}"));
        assert_eq!(report["machine"], "mealy");
        assert_eq!(report["states"], 2);
        assert_eq!(report["dimension"], 2);
        assert_eq!(sandbox.run(&format!("equiv {file} door.dot")).succeeds(), "equivalent\n");
        sandbox.run(&format!("empty {file}")).ends(2, &[file, "this is a Mealy machine"]);
        sandbox.run(&format!("query {file} --machine moore open")).ends(2, &["not a Moore machine"]);
    }
    assert!(sandbox.read("out.dot").contains(r#"s0 -> s0 [label="knock/no answer"];"#));
    sandbox.run("minimize out.json --output out.hoa").ends(2, &["cannot hold a machine"]);
    sandbox.run("equiv out.json abbb.txt").ends(2, &["abbb.txt", "a machine with outputs is read from"]);
}

#[test]
fn a_witness_comes_with_the_outputs_of_both_machines() {
    let sandbox = with_door();
    sandbox.write("loud.dot", DOOR.replace("ring/error", "ring/hello"));
    let printed = sandbox.run("equiv door.dot loud.dot --machine mealy").ends(1, &[]).out;
    assert!(
        printed.ends_with("witness: open ring\n  door.dot: ok error\n  loud.dot: ok hello\n"),
        "{printed}"
    );

    sandbox.write("louder.dot", DOOR.replace("ring/error", "ring/hello").replace("close/error", "close/ok"));
    let printed = sandbox.run("equiv door.dot louder.dot --machine mealy --witnesses 5").ends(1, &[]).out;
    let witnesses: Vec<_> = printed.lines().filter_map(|line| line.strip_prefix("witness: ")).collect();
    assert_eq!(witnesses, ["close", "open ring"]);
}

#[test]
fn a_description_has_the_way_to_each_output() {
    let description = with_door().run("describe door.dot --machine mealy").succeeds();
    for line in ["states: 2", "inputs that act alike: knock ring", "  no%20answer  knock"] {
        assert!(description.lines().any(|printed| printed == line), "{description}");
    }
}

#[test]
fn a_picture_folds_the_usual_answer_of_a_state() {
    let sandbox = with_door();
    let picture =
        |flags: &str| sandbox.run(&format!("export door.dot --machine mealy --to dot --picture {flags}"));
    assert!(picture("").succeeds().contains(r#"s1 -> s1 [label="other / error"]"#));
    assert_eq!(picture("--fold error").succeeds().matches("other / error").count(), 2);
    assert!(!picture("--no-fold").succeeds().contains("other"));
    picture("--fold eror").ends(2, &["no output `eror`"]);
}

#[test]
fn a_machine_too_large_for_dot_is_saved_beside_it() {
    let sandbox = with_door();
    sandbox.run("minimize door.dot --machine mealy --output door.json").succeeds();
    sandbox.write("small.dot.json", "something else");
    let run = sandbox.run("minimize door.json --output small.dot --set limits.max_states=1");
    run.ends(4, &["small.dot is not written", "saved in small.dot.2.json"]);
    assert!(!sandbox.path("small.dot").exists());
    assert_eq!(sandbox.read("small.dot.json"), "something else");
    sandbox.run("equiv small.dot.2.json door.json").succeeds();
}

#[test]
fn the_stored_machines_open() {
    let sandbox = Sandbox::new();
    for extension in ["json", "dot"] {
        let door = sandbox.run(&format!("query ~/tests/stored/mealy-1.{extension} 'knock open open'"));
        assert_eq!(door.succeeds(), "no%20answer ok error\n");
        let counter = sandbox.run(&format!("query ~/tests/stored/moore-1.{extension} '' 'up up' down"));
        assert_eq!(counter.succeeds(), "0\n2\n3\n");
    }
}

fn corpus_folder() -> PathBuf {
    PathBuf::from(std::env::var_os("ALMA_CORPUS").expect("ALMA_CORPUS is set")).join("outputs")
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn the_corpus_machines_have_their_sizes() {
    let folder = corpus_folder();
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let sandbox = Sandbox::new();
    for row in expected.lines().skip(1) {
        let [file, inputs, outputs, states, dimension] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("a row of five cells: {row}");
        };
        std::fs::copy(folder.join(file), sandbox.path(file)).unwrap();
        let report = sandbox.report(&format!("minimize {file} --machine mealy --output model.json"));
        let model = sandbox.json("model.json");
        let count = |key: &str| model[key].as_array().unwrap().len().to_string();
        let found = [
            count("alphabet"),
            count("outputs"),
            report["states"].to_string(),
            report["dimension"].to_string(),
        ];
        assert_eq!(found, [inputs, outputs, states, dimension], "{file}");
        sandbox.run("export model.json --output model.dot").succeeds();
        sandbox.run(&format!("equiv model.dot {file}")).succeeds();
    }
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn small_corpus_machines_are_learned_in_fewer_resets_than_by_learnlib() {
    let peers = std::fs::read_to_string(corpus_folder().join("learnlib.tsv")).unwrap();
    let sandbox = Sandbox::new();
    let mut product_of_ratios = 1.0;
    for name in ["quic", "bank-card", "tls-openssl", "mqtt-hbmqtt"] {
        std::fs::copy(corpus_folder().join(format!("{name}.dot")), sandbox.path("target.dot")).unwrap();
        sandbox.run("export target.dot --machine mealy --output target.json").succeeds();
        let command = json!([*HOST, "serve", "--plugin", "m2ma", "--input", sandbox.path("target.json")]);
        let alphabet = &sandbox.json("target.json")["alphabet"];
        let oracle = format!("[oracle]\nprotocol = 'steps'\ncommand = {command}");
        sandbox.write(
            "run.toml",
            format!("plugin = 'process'\nmachine = 'mealy'\nalphabet = {alphabet}\n{oracle}"),
        );

        let report = sandbox.report("--config run.toml --output model.dot");
        sandbox.run("equiv model.dot target.dot").succeeds();
        let rows =
            peers.lines().map(|row| row.split('\t').collect::<Vec<_>>()).filter(|cells| cells[0] == name);
        let fewest_resets = rows.map(|cells| cells[3].parse::<u32>().unwrap()).min().unwrap();
        product_of_ratios *=
            report["last_change"]["oracle_queries"].as_f64().unwrap() / f64::from(fewest_resets);
    }
    assert!(product_of_ratios < 1.0, "{product_of_ratios}");
}
