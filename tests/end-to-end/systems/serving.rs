//! `serve` for systems, in both protocols.

use std::io::{BufRead, BufReader, Write};

use super::{with_buffers, with_program};
use crate::sandbox::Run;

const WORDS: &str = "take put\n\nput put put put\n";
const STEPS: &str = "\ntake\nput\n\nput\nput\nput\nput\n";

/// The input and the output of a conversation with the buffer.
fn conversation(kind: &str, protocol: &str) -> (&'static str, &'static str) {
    match (kind, protocol) {
        ("mealy", "words") => (WORDS, "no%20item ok\n\nok ok ok full\n"),
        ("mealy", _) => (STEPS, "\nno%20item\nok\n\nok\nok\nok\nfull\n"),
        (_, "words") => (WORDS, "1\n0\n3\n"),
        _ => (STEPS, "0\n0\n1\n0\n1\n2\n3\n3\n"),
    }
}

#[test]
fn a_file_is_played_in_either_protocol() {
    let sandbox = with_buffers();
    for kind in ["mealy", "moore"] {
        for (protocol, flags) in [
            ("words", ""),
            ("words", "--set isolate.enabled=true"),
            ("steps", "--set oracle.protocol=steps"),
            ("steps", "--protocol steps --set isolate.enabled=true"),
        ] {
            let (input, output) = conversation(kind, protocol);
            let serve = format!("serve --plugin m2ma --input {kind}.dot --machine {kind} {flags}");
            assert_eq!(sandbox.run_with_input(&serve, input).succeeds(), output, "{serve}");
        }
    }
    let steps = "serve --plugin m2ma --input mealy.dot --machine mealy --protocol steps";
    assert_eq!(sandbox.run_with_input(steps, "put\ntake\n").succeeds(), "ok\nok\n");
    assert_eq!(sandbox.run_with_input(steps, "\nput take\n").ends(2, &["input:2", "one letter"]).out, "\n");
}

#[test]
fn a_program_of_either_protocol_is_served_in_the_one_that_the_host_speaks() {
    for kind in ["mealy", "moore"] {
        for (inner, outer) in [("words", "words"), ("words", "steps"), ("steps", "words"), ("steps", "steps")]
        {
            let sandbox = with_program(kind, inner, "", "workers = 2");
            let (input, output) = conversation(kind, outer);
            let mut serve =
                sandbox.command("serve --config run.toml").env("ALMA_PROTOCOL", outer).spawn().unwrap();
            serve.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
            assert_eq!(Run::of(serve).succeeds(), output, "{kind}, {inner} inside {outer}");
        }
    }
}

#[test]
fn single_steps_go_on_after_a_restart_without_a_reset_in_between() {
    let sandbox = with_program("mealy", "steps", "exit-once", "retries = 1");
    let run = sandbox.run_with_input("serve --config run.toml", "\nput\nput\nput\nput\ntake\n");
    assert_eq!(run.ends(0, &["starting it again"]).out, "\nok\nok\nok\nfull\nok\n");
    assert_eq!(sandbox.read("heard"), "\nput\nput\nput\nput\n\nput\nput\nput\nput\ntake\n");
}

#[test]
fn answers_do_not_wait_for_a_later_word() {
    let sandbox = with_buffers();
    let conversations = [
        (
            "--plugin @misbehaving_system --set oracle.fault=hang",
            "put\n".repeat(40) + "put put put put\n",
            40,
        ),
        ("--plugin @misbehaving_system --set oracle.fault=hang --protocol steps", "put\n".repeat(4), 3),
        ("--plugin @misbehaving --set oracle.fault=loop --set alphabet=ab", "a\n".repeat(40) + "a b\n", 40),
    ];
    for (oracle, input, answered) in conversations {
        let mut serve = sandbox.command(&format!("serve {oracle}")).spawn().unwrap();
        serve.stdin.as_ref().unwrap().write_all(input.as_bytes()).unwrap();
        // The last word never ends, so these lines come before it or not at all.
        let lines = BufReader::new(serve.stdout.take().unwrap()).lines().take(answered).count();
        serve.kill().unwrap();
        serve.wait().unwrap();
        assert_eq!(lines, answered, "{oracle}");
    }
}

#[test]
fn a_repeated_word_reaches_the_oracle_each_time() {
    let sandbox = with_buffers();
    sandbox.configure_process("fickle", "");
    let answers = sandbox.run_with_input("serve --config run.toml", "a\n".repeat(7)).succeeds();
    assert_eq!(answers, "0\n0\n0\n1\n1\n1\n0\n");

    sandbox.configure_process("slip", "");
    sandbox.write("will-slip", "");
    let voted = sandbox.run_with_input("serve --config run.toml --set votes=3", "a b\n").succeeds();
    assert_eq!(voted, sandbox.run_with_input("serve --config run.toml", "a b\n").succeeds());
}

#[test]
fn senseless_settings_are_refused() {
    let sandbox = with_program("mealy", "steps", "", "");
    sandbox.write("plain.toml", sandbox.read("run.toml").replace("machine = 'mealy'", ""));
    let cases: [(&str, &[&str]); 8] = [
        ("--config plain.toml", &["plain.toml:6", "set `machine`"]),
        ("--config run.toml --set words=lasso", &["reads finite words"]),
        ("--config run.toml --set oracle.protocol=letters", &["`oracle.protocol`", "`steps`"]),
        ("--config run.toml --set output_bits=0", &["`output_bits` must be from 1"]),
        ("--plugin suba --input abbb.txt --machine mealy", &["answers only yes or no"]),
        ("--plugin suba --input abbb.txt --protocol steps", &["set `machine`"]),
        ("--plugin suba --input abbb.txt --set output_bits=8", &["needs `machine`"]),
        ("--plugin @misbehaving_system --machine moore", &["is a Mealy machine"]),
    ];
    for (arguments, phrases) in cases {
        sandbox.run(&format!("serve {arguments}")).ends(2, phrases);
    }
}
