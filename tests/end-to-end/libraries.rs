//! Loading plugin libraries, checking them, and starting new ones.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::sandbox::{BUILT, ROOT, Sandbox, library_name};

fn cargo(folder: &Path, arguments: &[&str]) {
    let target = BUILT.with_file_name("apart");
    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo.args(arguments).env("CARGO_TARGET_DIR", target).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

fn copy_built(sandbox: &Sandbox, name: &str, to: &str) {
    fs::copy(BUILT.with_file_name("apart/debug").join(library_name(name)), sandbox.path(to)).unwrap();
}

#[test]
fn a_plugin_compiled_against_abi_1_still_works_and_others_are_refused() {
    let sandbox = Sandbox::new();
    for feature in ["other-abi", "no-export", ""] {
        cargo(&Path::new(ROOT).join("tests/frozen-v1"), &["build", "--locked", "--features", feature]);
        copy_built(&sandbox, "frozen_v1", &format!("frozen-{feature}.so"));
    }
    let run = sandbox.run("--plugin frozen-.so --set oracle.greeting=hello -d");
    assert_eq!(run.ends(0, &["warning: {\"greeting\":\"hello\"}", "exact"]).out, "2\n");
    assert_eq!(sandbox.report("--plugin frozen-.so --eq approximate")["tested"]["tests"], 77);
    let checked = sandbox.run("check-plugin frozen-.so").succeeds();
    assert!(checked.contains("batch, block, model, counterexamples, letter classes"), "{checked}");

    assert!(
        sandbox.run("--plugin frozen-other-abi.so").ends(2, &["another ABI", "Rebuild"]).err.lines().count()
            < 5
    );
    sandbox.run("--plugin frozen-no-export.so").ends(2, &["no plugin", "export_oracle!"]);
}

#[test]
fn a_plugin_compiled_against_abi_2_still_works() {
    let sandbox = Sandbox::new();
    cargo(&Path::new(ROOT).join("tests/frozen-v2"), &["build", "--locked"]);
    copy_built(&sandbox, "frozen_v2", "frozen.so");
    let run = sandbox.run("--plugin frozen.so --set oracle.greeting=hello --output model.json");
    run.ends(0, &["warning: {\"greeting\":\"hello\"}", "exact"]);
    assert_eq!(sandbox.run("query model.json '' xy xyx").succeeds(), "is%20even\nodd\nis%20even\n");
    assert_eq!(sandbox.report("--plugin frozen.so --eq approximate")["states"], 2);
    let checked = sandbox.run("check-plugin frozen.so").succeeds();
    assert!(checked.contains("ABI:       2") && checked.contains("Moore machine, model"), "{checked}");
}

#[test]
fn a_file_that_is_no_library_is_explained() {
    let sandbox = Sandbox::new();
    let library = fs::read(BUILT.join(library_name("alma_plugin_m2ma"))).unwrap();
    for length in [100, 5000, library.len() / 20, library.len() - 1] {
        sandbox.write("cut.so", &library[..length]);
        sandbox.run("--plugin cut.so --input paper.txt").ends(2, &["cut.so", "truncated"]);
    }
    sandbox.run("--plugin paper.txt").ends(2, &["not a shared library"]);
    sandbox.run("--plugin libmissing.so").ends(2, &["does not exist", "cargo build"]);
    sandbox.run("--plugin sbua").ends(2, &["did you mean `suba`"]);
    sandbox.write("bare.so", library);
    assert_eq!(sandbox.run("--plugin bare.so --input paper.txt -d").succeeds(), "3\n");
}

#[test]
fn two_plugins_load_in_one_process() {
    let (sandbox, library) = (Sandbox::new(), |name| BUILT.join(library_name(name)).display().to_string());
    let run = sandbox.run(&format!(
        "plugins '{}' '{}'",
        library("alma_plugin_suba"),
        library("alma_plugin_example_mq")
    ));
    let listed = run.succeeds();
    assert!(
        listed.contains("suba 1.2.0; options: input")
            && listed.contains("example-mq 1.2.0; options: modulus"),
        "{listed}"
    );
}

#[test]
fn check_plugin_passes_the_good_and_names_each_fault() {
    let sandbox = Sandbox::new();
    for arguments in [
        "@m2ma --input paper.txt",
        "@suba --config ~/configs/suba.toml",
        "@nba --input response.hoa",
        "@example_mq --set oracle.regex=a*b",
    ] {
        let printed = sandbox.run(&format!("check-plugin {arguments}")).succeeds();
        assert!(
            printed.contains("ABI:       1") && printed.contains("ok      the empty word works"),
            "{printed}"
        );
    }
    for (fault, claim) in [
        ("fickle", "the same word"),
        ("panic-on-empty", "the empty word"),
        ("wrong-batch", "batch calls"),
        ("wrong-block", "block calls"),
        ("wrong-model", "its model"),
        ("false-counterexample", "its counterexamples"),
        ("panic-on-drop", "it can be dropped"),
        ("panic-on-creation", "creation"),
    ] {
        let printed =
            sandbox.run(&format!("check-plugin @misbehaving --set oracle.fault={fault}")).ends(1, &[]).out;
        assert!(printed.contains(&format!("FAILED  {claim}")), "{printed}");
    }
}

#[test]
fn all_templates_build_pass_their_test_and_learn() {
    let sandbox = Sandbox::new();
    for (name, flags, dimension) in [
        ("my-mq", "", "3\n"),
        ("my-lassos", "--lasso", "3\n"),
        ("my-mealy", "--machine mealy", "3\n"),
        ("my-moore", "--machine moore", "3\n"),
    ] {
        sandbox.run(&format!("new-plugin {name} {flags}")).succeeds();
        // The workspace's versions are at hand already, so that this needs no network.
        fs::copy(Path::new(ROOT).join("Cargo.lock"), sandbox.path(name).join("Cargo.lock")).unwrap();
        ["build", "test"].into_iter().for_each(|command| cargo(&sandbox.path(name), &[command, "--offline"]));
        copy_built(&sandbox, &name.replace('-', "_"), "new.so");
        assert_eq!(
            sandbox.run(&format!("--plugin new.so --config {name}/run.toml -d")).succeeds(),
            dimension
        );
        sandbox.run(&format!("check-plugin new.so --config {name}/run.toml")).succeeds();
        sandbox.run(&format!("new-plugin {name}")).ends(2, &["not an empty folder"]);
    }
    sandbox.run("new-plugin other --api nowhere").ends(2, &["neither a URL nor a checkout"]);
}

#[cfg(target_os = "linux")]
#[test]
fn check_plugin_says_when_a_panic_would_end_the_host() {
    let sandbox = Sandbox::new();
    assert!(!sandbox.run("check-plugin @m2ma --input paper.txt").succeeds().contains("abort"));
    sandbox.run("new-plugin aborting").succeeds();
    let folder = sandbox.path("aborting");
    fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    cargo(&folder, &["rustc", "--offline", "--", "-C", "panic=abort"]);
    copy_built(&sandbox, "aborting", "new.so");
    let printed = sandbox.run("check-plugin new.so --config aborting/run.toml").succeeds();
    assert!(printed.contains("panic = \"abort\"") && printed.contains("--isolate"), "{printed}");
}
