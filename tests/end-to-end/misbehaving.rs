//! Libraries that fail, lie or never finish.

use crate::sandbox::Sandbox;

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
        sandbox.run(&arguments(fault, &format!("{flags} --cache cache.sqlite --limit 1")));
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
