//! The query cache.

#[cfg(unix)]
mod changes;

use std::collections::HashSet;
use std::fs;
use std::time::Duration;

use crate::sandbox::{Sandbox, eventually};

const LEARN: &str =
    "--plugin @example_mq --set alphabet=[a,b] --set oracle.modulus=5 --tests 3000 --cache cache.sqlite";

#[test]
fn a_killed_run_resumes_and_ends_with_the_same_model() {
    let sandbox = Sandbox::new();
    sandbox.configure_process("hang-later", "");
    let learn = "--config run.toml --cache cache.sqlite";
    let mut host = sandbox.command(learn).spawn().unwrap();
    eventually("the oracle hangs", || sandbox.path("hanging").exists());
    // The wait for the lock, and the sleep, let a second pass since the last answer.
    sandbox.run(learn).ends(2, &["cache.sqlite", "locked"]);
    std::thread::sleep(Duration::from_secs(1));
    host.kill().unwrap();
    host.wait().unwrap();

    let before = sandbox.read("answered");
    fs::rename(sandbox.path("answered"), sandbox.path("resume")).unwrap();
    let resumed = sandbox.run(&format!("{learn} --set oracle.workers=3 --report report.json")).succeeds();
    let known: HashSet<_> = before.lines().collect();
    assert_eq!(sandbox.json("report.json")["cache_hits"], known.len());
    assert_eq!(resumed, sandbox.run("--config run.toml").succeeds());
}

#[test]
fn a_full_cache_spares_the_oracle_all_but_a_sample() {
    let sandbox = Sandbox::new();
    let [first, second] = [(); 2].map(|()| sandbox.report(LEARN)["oracle_queries"].as_u64().unwrap());
    assert!(first > 1000 && second < first / 10, "{first}, then {second}");
}

#[test]
fn a_cache_of_something_else_is_refused_unless_forced() {
    let sandbox = Sandbox::new();
    sandbox.run(LEARN).succeeds();
    sandbox
        .run(&format!("{LEARN} --set oracle.modulus=6"))
        .ends(2, &["another [oracle] table", "cache.force"]);
    sandbox.run("--plugin m2ma --input paper.txt --cache cache.sqlite").ends(2, &["another oracle"]);
    sandbox.run(&format!("{LEARN} --set alphabet=[c,b,a]")).ends(2, &["another alphabet"]);
    assert_eq!(
        sandbox.run(&format!("{LEARN} --set alphabet=[c,b,a] --set cache.force=true -d")).succeeds(),
        "5\n"
    );

    let learn = "--plugin suba --input abbb.txt --cache other.sqlite";
    sandbox.run(learn).succeeds();
    sandbox.write("abbb.txt", sandbox.read("abbb.txt").replace("2 b 3", "2 a 3"));
    sandbox.run(learn).ends(2, &["input file"]);
}

#[test]
fn a_damaged_cache_is_refused_and_left_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox.run(LEARN).succeeds();
    let whole = fs::read(sandbox.path("cache.sqlite")).unwrap();
    let patched = |at: usize, bytes: &[u8]| [&whole[..at], bytes, &whole[at + bytes.len()..]].concat();
    for (content, phrase) in [
        (b"x".to_vec(), "damaged"),
        (b"my notes, which are no database".to_vec(), "damaged"),
        (whole[..whole.len() / 2].to_vec(), "damaged"),
        (patched(5 * 4096, &[0xFF; 4096]), "damaged"),
        (patched(63, &[9]), "format 9"),
    ] {
        sandbox.write("cache.sqlite", &content);
        sandbox.run(&format!("{LEARN} --set cache.force=true")).ends(2, &[phrase]);
        assert!(fs::read(sandbox.path("cache.sqlite")).unwrap() == content);
    }
}

#[test]
fn a_library_may_give_any_meaning_to_the_options_of_a_process() {
    let sandbox = Sandbox::new();
    let learn = "--plugin @misbehaving --set alphabet=[a] --set oracle.fault=none --cache cache.sqlite -d";
    assert_eq!(sandbox.run(learn).succeeds(), "3\n");
    sandbox.run(&format!("{learn} --set oracle.workers=5")).ends(2, &["another [oracle] table"]);
}
