//! The learning command on oracles that behave.

use std::fs;

use serde_json::json;

use crate::sandbox::{LINE_ORACLE, ROOT, Run, Sandbox};

const ONLY_WITH_PYTHON: [(&str, &str); 1] = [("float", "10\n")];
const MODULUS: &str = "--plugin @example_mq --set alphabet=[a,b] --tests 2000 --set oracle.modulus";

#[test]
fn every_example_config_runs() {
    let sandbox = Sandbox::new();
    let without_python = format!("--set 'oracle.command=[{LINE_ORACLE}]' --tests 2000");
    let expected = [
        ("crc32", 33, &*without_python),
        ("example-mq", 13, ""),
        ("m2ma", 3, ""),
        ("nba", 6, ""),
        ("suba", 21, ""),
    ];
    let files = fs::read_dir(format!("{ROOT}/configs")).unwrap().map(|entry| entry.unwrap().path());
    assert_eq!(
        files.filter(|path| path.extension().is_some_and(|extension| extension == "toml")).count(),
        expected.len() + ONLY_WITH_PYTHON.len()
    );
    fs::copy(format!("{ROOT}/configs/crc32.toml"), sandbox.path("crc32.toml")).unwrap();
    for (name, dimension, flags) in expected {
        let folder = if flags.is_empty() { "~/configs/" } else { "" };
        assert_eq!(
            sandbox.report(&format!("--config {folder}{name}.toml {flags}"))["dimension"],
            dimension,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs Python"]
fn the_python_examples_run() {
    for (name, dimension) in [("crc32", "33\n")].into_iter().chain(ONLY_WITH_PYTHON) {
        assert_eq!(Sandbox::new().run(&format!("--config ~/configs/{name}.toml -d")).succeeds(), dimension);
    }
}

#[test]
fn built_in_loaded_and_isolated_oracles_write_the_same_model() {
    let sandbox = Sandbox::new();
    for (plugin, input) in [("m2ma", "paper.txt"), ("suba", "abbb.txt"), ("nba", "response.hoa")] {
        let learn = |how: String| {
            sandbox.run(&format!("{how} --input {input}")).ends(0, &["The result is exact"]).out
        };
        let model = learn(format!("--plugin {plugin}"));
        assert_eq!(learn(format!("learn --plugin @{plugin}")), model);
        assert_eq!(learn(format!("--plugin @{plugin} --isolate")), model);
        sandbox.write("model.txt", model);
        assert_eq!(sandbox.run(&format!("equiv model.txt {input}")).succeeds(), "equivalent\n");
    }
}

#[test]
fn the_model_is_the_same_for_any_kernel_and_thread_count() {
    let sandbox = Sandbox::new();
    sandbox.run("generate m2ma --dimension 1100 --letters 2 --output large.json").succeeds();
    let learn = |kernel: &str, threads: u32| {
        let mut command = sandbox.command(&format!("--plugin @m2ma --input large.json --threads {threads}"));
        Run::of(command.env("ALMA_KERNEL", kernel).spawn().unwrap())
    };
    let (refusal, expected) =
        (learn("abacus", 1).ends(2, &["ALMA_KERNEL"]).err, learn("portable", 1).succeeds());
    for kernel in refusal.rsplit(": ").next().unwrap().trim().split(", ") {
        assert!(learn(kernel, 3).succeeds() == expected, "{kernel}");
    }
}

#[test]
fn the_report_says_what_was_done_and_how_to_repeat_it() {
    let sandbox = Sandbox::new();
    let report = sandbox.report(&format!(
        "{MODULUS}=7 --seed 5 -a --set equivalence.epsilon=0.01 --set equivalence.delta=0.01"
    ));
    let expected = json!({"format": 1, "status": "approximate", "dimension": 7, "dfa_states": 7, "alphabet": ["a", "b"], "seed": 5, "check": {"tests": 1000, "failed": 0}});
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&report[key], value));
    assert!(report["membership_queries"].as_u64().unwrap() >= 2 * 7 * 7);
    assert!(report["test_queries"].as_u64().unwrap() >= 3000 + 530);
    assert!(report["meaning"].as_str().unwrap().contains("proven lower bound"));
    assert!(report["tested"]["pac"]["distribution"].as_str().unwrap().contains("0 to 25"));
    assert_eq!(
        (&report["plugin"]["name"], report["plugin"]["sha256"].as_str().unwrap().len()),
        (&json!("example-mq"), 64)
    );
    assert_eq!(
        (&report["settings"]["oracle"], &report["settings"]["equivalence"]["max_length"]),
        (&json!({"modulus": 7}), &json!(25))
    );
}

#[test]
fn flags_win_over_the_config_which_wins_over_the_input_file() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("inner")).unwrap();
    sandbox.write("inner/even.txt", "MQ1\n11\n222\n33\na b\n");
    sandbox.write(
        "inner/run.toml",
        "[oracle]\ninput = 'even.txt'\n[equivalence]\ntests = 444\nlimit = 55\n[output]\nmodel = 'out.json'",
    );
    let used =
        &sandbox.report("--plugin @example_mq --config inner/run.toml --limit 66")["settings"]["equivalence"];
    assert_eq!([&used["max_length"], &used["tests"], &used["limit"]], [11, 444, 66]);
    assert_eq!(sandbox.json("inner/out.json")["dimension"], 2);
}

#[test]
fn at_the_limit_the_hypothesis_is_written_with_its_failures() {
    let sandbox = Sandbox::new();
    let run = sandbox
        .run(&format!("{MODULUS}=10 --sampler uniform --limit 1 --output model.txt --report report.json"));
    let report = sandbox.json("report.json");
    run.ends(
        4,
        &[&format!("fails {} of 2,000 uniform tests", report["tested"]["failed"]), "equivalence.limit"],
    );
    assert_eq!((&report["status"], &report["equivalence_queries"]), (&json!("limit"), &json!(1)));
    assert_eq!(sandbox.run("query model.txt '' aaaaaaaaaa").succeeds(), "accepted\nrejected\n");
}

#[test]
fn a_word_that_fails_the_final_check_is_learned_from() {
    let report = Sandbox::new()
        .report("--plugin @example_mq --set alphabet=[a,b] --set oracle.modulus=9 --tests 1 --max-length 1");
    assert_eq!((&report["dimension"], &report["check"]["failed"]), (&json!(9), &json!(0)));
}

#[test]
fn past_max_states_exact_stops_and_auto_tests() {
    let sandbox = Sandbox::new();
    let learn = "--plugin nba --input abbb.txt --set limits.max_states=5 --tests 5000";
    sandbox.run(&format!("{learn} --eq exact")).ends(4, &["limits.max_states"]);
    sandbox.run(learn).ends(0, &["warning", "going on approximately", "only tested"]);
    sandbox.run(&format!("{MODULUS}=2 --eq exact")).ends(2, &["offers no model"]);
    assert_eq!(
        sandbox
            .run("--plugin suba --input abbb.txt --set limits.max_dimension=4 -d")
            .ends(4, &["above 4"])
            .out,
        "4\n"
    );
    assert_eq!(
        sandbox.run("--plugin suba --input abbb.txt --set limits.max_dimension=21 -d").succeeds(),
        "21\n"
    );
}

#[test]
fn examples_reveal_a_language_that_looks_empty() {
    let sandbox = Sandbox::new();
    let learn = "--plugin @misbehaving --set alphabet=[a,b] --set oracle.fault=rare --tests 3000 -d";
    assert_eq!(sandbox.run(learn).ends(0, &["no test word was accepted"]).out, "1\n");
    sandbox.write("words.txt", "// known to be accepted\nabbabaabbaababbabaababbaabbabaab\nε\n");
    assert_eq!(sandbox.run(&format!("{learn} --set equivalence.examples=words.txt")).succeeds(), "33\n");
}

#[test]
fn a_lasso_oracle_sees_only_well_formed_lassos() {
    let sandbox = Sandbox::new();
    let learn = "--plugin @misbehaving --set alphabet=[a,b] --set oracle.fault=only-lassos --tests 3000 --sampler uniform";
    sandbox.run(&format!("{learn} --set words=lasso --output model.txt")).succeeds();
    assert_eq!(
        sandbox.run("query model.txt b$a a$ab a$ a$a$a").succeeds(),
        "accepted\nrejected\nrejected\nrejected\n"
    );
}

#[test]
fn ten_propositions_cost_what_their_behaviours_cost() {
    let sandbox = Sandbox::new();
    let names: String = (0..10).map(|index| format!(" \"p{index}\"")).collect();
    sandbox.write("wide.hoa", format!("HOA: v1 Start: 0 AP: 10{names} Acceptance: 1 Inf(0) --BODY-- State: 0 [3&!9] 0 {{0}} [t] 0 --END--"));
    let report = sandbox.report("--plugin @nba --input wide.hoa --output model.txt");
    assert_eq!((&report["dimension"], report["alphabet"].as_array().unwrap().len()), (&json!(3), 1025));
    assert!(report["membership_queries"].as_u64().unwrap() < 100);
    sandbox.run("equiv model.txt wide.hoa").succeeds();
}

#[test]
fn the_short_flags_of_alma() {
    let sandbox = Sandbox::new();
    let run =
        sandbox.run_with_input("--plugin m2ma --input paper.txt -v -m -d -a -i", "b b\nz\na\n\nquit\nb\n");
    let phrases = [
        "Observation table after equivalence query 1",
        "State space",
        "Co-state space",
        "Final observation table",
        "6 states",
        "unknown letter `z`",
    ];
    assert_eq!(run.ends(0, &phrases).out, "3\naccepted\nrejected\naccepted\n");
    assert_eq!(sandbox.run("minimize abbb.txt -m -d").ends(0, &["Input, of dimension 36"]).out, "21\n");
}

#[test]
fn what_was_stored_with_format_1_still_opens() {
    let sandbox = Sandbox::new();
    sandbox.copy_from("tests/stored");
    for model in ["model-1.txt", "model-1.json"] {
        assert_eq!(sandbox.run(&format!("equiv {model} paper.txt")).succeeds(), "equivalent\n");
    }
    assert_eq!(
        sandbox.run(&format!("query sparse-model-1.json {} b", "a".repeat(256))).succeeds(),
        "accepted\nrejected\n"
    );
    let report =
        sandbox.report("--plugin m2ma --input model-1.txt --cache cache-1.sqlite --set check.tests=0");
    assert!(report["cache_hits"].as_u64().unwrap() > 0 && report["dimension"] == 3);
    let (stored, current) =
        (sandbox.json("report-1.json"), sandbox.report("--plugin m2ma --input paper.txt -a"));
    assert!(stored.as_object().unwrap().keys().all(|key| current.get(key).is_some()));
    assert!(sandbox.run("stats results-1.csv").succeeds().contains("dfa_states"));
}
