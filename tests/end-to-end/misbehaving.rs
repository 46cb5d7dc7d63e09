//! Libraries that fail, lie or never finish.

use crate::sandbox::{Run, Sandbox};

fn arguments(fault: &str, more: &str) -> String {
    format!(
        "--plugin @misbehaving --set alphabet=[a,b] --set oracle.fault={fault} --tests 2000 --output model.txt --report report.json {more}"
    )
}

#[test]
fn each_fault_ends_with_status_3_and_keeps_the_model_and_the_cache() {
    let faults: [(&str, &str, &[&str]); 11] = [
        ("error", "", &["`misbehaving`", "the sensor is unplugged", "The word: a b\n"]),
        ("panic", "", &["`misbehaving` panicked", "out of cheese", "The word: a b\n"]),
        ("batch-panic", "", &["The word: a b\n"]),
        ("panic-on-drop", "", &["panicked when it was dropped"]),
        ("fickle", "", &["in two ways", "The word:"]),
        ("false-counterexample", "", &["a counterexample that is none", "The word: b\n"]),
        ("wrong-model", "", &["its own model says otherwise", "The word:"]),
        ("panic", "--isolate", &["out of cheese", "The word: a b\n"]),
        ("panic-on-drop", "--isolate", &["will not go quietly"]),
        ("segfault", "--isolate", &["ended without an answer", "The word: a b\n"]),
        ("loop", "--isolate --set isolate.timeout_seconds=2", &["time-out", "The word: a b\n"]),
    ];
    for (fault, flags, phrases) in faults {
        let sandbox = Sandbox::new();
        sandbox.run(&arguments(fault, &format!("{flags} --cache cache.sqlite"))).ends(3, phrases);
        assert_eq!(sandbox.json("report.json")["status"], "oracle_failed");
        sandbox.run("query model.txt a").succeeds();
        let again = sandbox.run(&arguments(fault, &format!("{flags} --cache cache.sqlite --limit 1")));
        if fault == "fickle" {
            assert!(
                again.err.contains("in two ways") || again.err.contains("sampled words"),
                "{}",
                again.err
            );
            continue;
        }
        assert!(sandbox.json("report.json")["cache_hits"].as_u64().unwrap() > 0, "{fault}");
    }
}

#[test]
fn a_fault_before_the_first_answer_leaves_a_report_and_no_model() {
    for (fault, flags, phrase) in [
        ("panic-on-creation", "", "panicked on creation: born broken"),
        ("panic-on-creation", "--isolate", "born broken"),
        ("short-batch", "", "too few or too many answers"),
        ("malformed-model", "", "sizes do not fit"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.run(&arguments(fault, flags)).ends(3, &[phrase]);
        assert!(
            sandbox.json("report.json")["status"] == "oracle_failed" && !sandbox.path("model.txt").exists()
        );
    }
}

#[test]
fn a_false_proof_fails_the_final_check() {
    let sandbox = Sandbox::new();
    sandbox.run(&arguments("false-proof", "")).ends(4, &["the final check failed"]);
    assert_eq!(sandbox.json("report.json")["status"], "check_failed");
}

#[test]
fn a_language_that_is_not_regular_stops_at_a_limit_with_a_hint() {
    for limit in ["limits.max_dimension=200", "limits.max_seconds=0.5"] {
        let sandbox = Sandbox::new();
        sandbox
            .run(&arguments("palindromes", &format!("--set {limit}")))
            .ends(4, &[limit.split('=').next().unwrap(), "may not be regular"]);
        assert_eq!(sandbox.json("report.json")["status"], "limit");
    }
}

#[test]
fn the_optional_abilities_are_used_and_the_log_gets_through() {
    for (fault, flags, status) in [
        ("none-with-model", "", "exact"),
        ("none-with-search", "--eq exact", "exact"),
        ("none-with-blocks", "", "approximate"),
        ("large-model", "", "approximate"),
        ("malformed-model", "--eq approximate", "approximate"),
    ] {
        let sandbox = Sandbox::new();
        assert_eq!(
            sandbox.run(&arguments(fault, &format!("{flags} -d"))).ends(0, &["warning: my fault is"]).out,
            "3\n"
        );
        assert_eq!(sandbox.json("report.json")["status"], status);
    }
}

#[cfg(unix)]
#[test]
fn what_an_isolated_plugin_prints_is_no_answer() {
    assert_eq!(Sandbox::new().run(&arguments("print", "--isolate -d")).succeeds(), "3\n");
}

#[test]
fn all_that_describes_an_oracle_crosses_to_an_isolated_one() {
    let sandbox = Sandbox::new();
    let letters: Vec<_> = (0..12_000).map(|number| format!("letter-{number}")).collect();
    sandbox.write("run.toml", format!("alphabet = {letters:?}\noracle = {{ fault = 'none', workers = 1 }}"));
    assert_eq!(
        sandbox.run("--plugin @misbehaving --config run.toml --tests 10 --isolate -d").succeeds(),
        "1\n"
    );
    assert_eq!(sandbox.run(&arguments("rare-with-example", "--isolate -d")).succeeds(), "33\n");
}

#[test]
fn a_plugin_sees_white_space_as_it_is_and_a_model_has_names_for_it() {
    let sandbox = Sandbox::new();
    for flags in ["", "--isolate"] {
        sandbox.run(&arguments("spaces", &format!("--set 'alphabet=\na ' {flags}"))).succeeds();
        assert_eq!(sandbox.run("query model.txt 'a %20 %0A' '%0A %20'").succeeds(), "accepted\nrejected\n");
    }
}

#[test]
fn letters_that_look_like_numbers_stay_as_they_are_written() {
    let sandbox = Sandbox::new();
    for (given, letters) in [
        ("[0,1]", ["0", "1"]),
        ("[1.50,0x1]", ["1.50", "0x1"]),
        ("[00,\"+1\"]", ["00", "+1"]),
        ("10", ["1", "0"]),
    ] {
        sandbox.run(&arguments("none", &format!("--set alphabet={given}"))).succeeds();
        assert_eq!(sandbox.json("report.json")["alphabet"], serde_json::json!(letters));
    }
    sandbox.run(&arguments("none", "--set alphabet=a,b")).ends(2, &["[a,b]"]);
}

#[test]
fn every_number_reaches_a_plugin_as_it_is() {
    let numbers = ["inf", "-inf", "NaN", "0.9856906946328695", "2.2250738585072014e-308", "-0.0"];
    for flags in ["", "--isolate"] {
        let (sandbox, list) = (Sandbox::new(), numbers.join(",").to_lowercase());
        let mut command =
            sandbox.command(&arguments("none", &format!("--set oracle.numbers=[{list}] {flags}")));
        let logged = numbers.map(|number| format!("a number is {number}\n"));
        Run::of(command.env("RUST_LOG", "info").spawn().unwrap())
            .ends(0, &logged.each_ref().map(String::as_str));
    }
}
