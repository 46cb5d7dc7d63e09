//! Protocols and validators, learned from their answers alone.

use std::fs;

use crate::corpus::{corpus, quoted};
use crate::sandbox::{HOST, Sandbox};

/// Behind the line protocol, the learner sees no model, no blocks and no letter classes.
fn configure(sandbox: &Sandbox, target: &str) {
    let path = corpus(&format!("black-box/{target}.json"));
    let model: serde_json::Value = serde_json::from_str(&fs::read_to_string(&path).unwrap()).unwrap();
    let command = format!("[{:?}, 'serve', '--plugin', 'm2ma', '--input', {path:?}]", *HOST);
    let alphabet = &model["alphabet"];
    sandbox
        .write("run.toml", format!("plugin = 'process'\nalphabet = {alphabet}\noracle.command = {command}"));
}

fn assert_right(sandbox: &Sandbox, target: &str) {
    let compared = sandbox.run(&format!("equiv model.json {}", quoted(&format!("black-box/{target}.json"))));
    assert_eq!(compared.out, "equivalent\n", "{target}");
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn the_default_tests_find_rare_words_and_far_bounds() {
    let sandbox = Sandbox::new();
    for target in ["openssl", "nss", "mosquitto", "float", "line"] {
        configure(&sandbox, target);
        sandbox.run("--config run.toml --output model.json").ends(0, &["only tested", "proven lower bound"]);
        assert_right(&sandbox, target);
    }
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn a_tcp_server_takes_a_budget_of_100_000_and_then_one_query() {
    let sandbox = Sandbox::new();
    configure(&sandbox, "tcp-ubuntu");
    sandbox.run("--config run.toml --tests 100000 --output earlier.json").succeeds();
    let report = sandbox.report("--config run.toml --tests 1000 --start earlier.json --output model.json");
    assert_eq!(report["equivalence_queries"], 1);
    assert_right(&sandbox, "tcp-ubuntu");
}
