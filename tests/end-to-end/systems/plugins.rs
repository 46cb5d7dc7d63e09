//! Plugins of ABI version 2.

use super::programs::assert_is_buffer;
use super::with_buffers;

#[test]
fn check_plugin_passes_the_good_and_names_each_fault() {
    let sandbox = with_buffers();
    for (arguments, abilities) in [
        ("@misbehaving_system", "Mealy machine\n"),
        ("m2ma --input moore.dot --machine moore --set output_bits=2", "Moore machine, output bits, model\n"),
    ] {
        let printed = sandbox.run(&format!("check-plugin {arguments}")).succeeds();
        assert!(printed.contains("ABI:       2") && printed.contains(abilities), "{printed}");
    }
    for (setting, claim, cause) in [
        ("oracle.fault=failing-reset", "a reset works", "the switch is stuck"),
        ("oracle.fault=no-reset", "after a reset", "in an earlier run"),
        ("oracle.fault=panic", "after a reset", "out of cheese"),
        ("oracle.fault=wrong-model", "its model", "by its model"),
        ("oracle.fault=foreign-model", "its model", "its letters are push"),
        ("output_bits=8", "its outputs are numbers", "below 2^8"),
    ] {
        let printed =
            sandbox.run(&format!("check-plugin @misbehaving_system --set {setting}")).ends(1, &[]).out;
        assert!(printed.contains(&format!("FAILED  {claim}")) && printed.contains(cause), "{printed}");
    }
    let listed = sandbox.run("plugins @misbehaving_system").succeeds();
    assert!(listed.contains("a system with outputs; options: fault\n"), "{listed}");
}

#[test]
fn a_file_is_learned_exactly_and_our_own_needs_no_flag() {
    let sandbox = with_buffers();
    for kind in ["mealy", "moore"] {
        for isolation in ["", "--isolate"] {
            let flags = format!("--plugin m2ma {isolation}");
            let report =
                sandbox.report(&format!("{flags} --input {kind}.dot --machine {kind} --output own.json"));
            assert_eq!(report["status"], "exact");
            let report = sandbox.report(&format!("{flags} --input own.json --output model.json"));
            assert_eq!((&report["status"], &report["machine"]), (&"exact".into(), &kind.into()));
            assert_is_buffer(&sandbox, kind);
        }
    }
    let bits = sandbox.report("--plugin m2ma --input moore.dot --machine moore --set output_bits=2");
    assert_eq!((&bits["status"], &bits["states"]), (&"exact".into(), &4.into()));
}

#[test]
fn a_plugin_is_learned_in_the_host_or_apart_from_it() {
    let sandbox = with_buffers();
    for flags in ["", "--machine mealy", "--isolate", "--isolate --set isolate.workers=2"] {
        sandbox.run(&format!("--plugin @misbehaving_system --output model.json {flags}")).succeeds();
        assert_is_buffer(&sandbox, "mealy");
    }
}

#[test]
fn each_fault_of_a_plugin_ends_with_status_3() {
    let faults: [(&str, &str, &[&str]); 8] = [
        ("error", "", &["the sensor is unplugged", "put put"]),
        ("panic", "", &["out of cheese", "put put"]),
        ("failing-reset", "", &["in a reset", "the switch is stuck"]),
        ("foreign-model", "", &["its letters are push"]),
        ("wrong-model", "", &["model"]),
        ("panic", "--isolate", &["out of cheese", "put put"]),
        ("abort", "--isolate", &["ended without an answer", "put put"]),
        ("hang", "--isolate --set isolate.timeout_seconds=2", &["time-out", "put put"]),
    ];
    let sandbox = with_buffers();
    for (fault, flags, phrases) in faults {
        sandbox
            .run(&format!("--plugin @misbehaving_system --set oracle.fault={fault} {flags}"))
            .ends(3, phrases);
    }
}
