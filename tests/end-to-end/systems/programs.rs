//! Learning from a program, in both protocols.

use super::{with_buffers, with_program};
use crate::sandbox::{HOST, Sandbox};

const WAYS: [(&str, &str); 4] =
    [("mealy", "words"), ("mealy", "steps"), ("moore", "words"), ("moore", "steps")];

#[track_caller]
pub fn assert_is_buffer(sandbox: &Sandbox, kind: &str) {
    sandbox.run(&format!("equiv model.json {kind}.dot --machine {kind}")).succeeds();
}

#[test]
fn each_kind_is_learned_in_each_protocol_and_the_report_counts_what_the_program_heard() {
    for (kind, protocol) in WAYS {
        let sandbox = with_program(kind, protocol, "", "");
        let report = sandbox.report("--config run.toml --output model.json");
        assert_is_buffer(&sandbox, kind);
        assert_eq!((&report["machine"], &report["states"]), (&kind.into(), &4.into()));

        let heard = sandbox.read("heard");
        let resets = heard.lines().filter(|line| protocol == "words" || line.is_empty()).count();
        assert_eq!(report["oracle_queries"], resets, "{kind} {protocol}");
        assert_eq!(report["oracle_letters"], heard.split_whitespace().count(), "{kind} {protocol}");
    }
}

#[test]
fn several_workers_and_a_restart_give_the_same_machine() {
    for (kind, protocol) in WAYS {
        let sandbox = with_program(kind, protocol, "exit-once", "workers = 3\nretries = 1");
        sandbox.run("--config run.toml --output model.json").ends(0, &["starting it again"]);
        assert_is_buffer(&sandbox, kind);
        assert_eq!(sandbox.read("pids").lines().count(), 4);
    }
}

#[test]
fn each_fault_ends_with_status_3_and_leaves_no_child() {
    let faults: [(&str, &[&str]); 6] = [
        ("too-few", &["too few outputs", "put put"]),
        ("too-many", &["too many outputs", "%20", "put put"]),
        ("exit", &["ended without an answer", "put put"]),
        ("cut-short", &["ended without an answer", "put put"]),
        ("hang", &["time-out of 1 s", "put put"]),
        ("two-lines", &["the oracle `process`"]),
    ];
    for (kind, protocol) in WAYS {
        for (behaviour, phrases) in faults {
            let timeout = if behaviour == "hang" { "timeout_seconds = 1" } else { "" };
            let sandbox = with_program(kind, protocol, behaviour, timeout);
            sandbox.run("--config run.toml").ends(3, phrases);
            #[cfg(unix)]
            assert!(!sandbox.read("pids").lines().any(|process| crate::sandbox::signal("0", process)));
        }
    }
}

#[test]
fn a_reset_that_does_not_work_is_no_machine() {
    for (kind, protocol) in WAYS {
        for behaviour in ["no-reset", "counter"] {
            with_program(kind, protocol, behaviour, "").run("--config run.toml").ends(3, &["put"]);
        }
    }
}

#[test]
fn serve_speaks_the_protocol_of_the_host_without_being_told() {
    let sandbox = with_buffers();
    for (kind, protocol) in WAYS {
        let serve = format!("'serve', '--plugin', 'm2ma', '--input', '{kind}.dot', '--machine', '{kind}'");
        let oracle = format!("[oracle]\ncommand = ['{}', {serve}]\nprotocol = '{protocol}'", HOST.display());
        sandbox.write("run.toml", format!("plugin = 'process'\nalphabet = ['take', 'put']\n{oracle}"));
        sandbox.run(&format!("--config run.toml --machine {kind} --output model.json")).succeeds();
        assert_is_buffer(&sandbox, kind);
    }
}
