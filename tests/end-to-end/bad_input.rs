//! Errors that teach, limits that refuse quickly, and outputs that are never half written.

use std::io::Read;

use crate::sandbox::{Run, Sandbox};

#[test]
fn a_fault_in_an_automaton_shows_file_line_and_cause() {
    let hoa = |header: &str, body: &str| format!("HOA: v1\n{header}\n--BODY--\n{body}\n--END--\n");
    let good = "Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0)";
    let json = |rest: &str| {
        format!(
            "{{\"format\": 1, \"kind\": \"m2ma\", \"alphabet\": [\"a\"], \"matrix_of\": [0], \"initial\": \"AQ==\",\n\"final\": \"AQ==\", {rest}}}"
        )
    };
    let cases: Vec<(String, usize, &str)> = vec![
        ("a\n2\n1 0\n0 1\n".into(), 4, "expected row 2 of 2 of the matrix for `a`"),
        ("a\n1\n1\n1\n0\n1\n".into(), 5, "expected the end of the file"),
        ("a b\n2\n1 0 1\n".into(), 3, "expected 2 entries"),
        ("a b\n2\n1 2\n".into(), 3, "found `2`"),
        ("a a\n1\n1\n1\n1\n".into(), 1, "`a` is repeated"),
        ("a b\n4000000000\n1\n".into(), 2, "from 1 to 1000000"),
        ("a b\n1000000\n1 0\n".into(), 3, "expected 1000000 entries"),
        ("2\na b\n1\n2\n1 a 2\n".into(), 5, "expected transition 2 of 2"),
        ("2\na b\n1\n1\n1 a 2\n2 b 1\n".into(), 6, "after the 1 transitions"),
        ("2\na b\n1\n1\n1 a 3\n".into(), 5, "3 is out of range"),
        ("2\na b\n0\n1\n1 a 1\n".into(), 3, "0 is out of range"),
        ("2\na b\n1\n1\n1 c 1\n".into(), 5, "unknown letter `c`"),
        ("2\na $\n1\n1\n1 a 1\n".into(), 2, "`$` cannot be a letter"),
        ("4000000000\na b\n1\n1\n1 a 1\n".into(), 1, "from 1 to 1000000"),
        ("a,p->q\nb,q-p\nb,q->q\n".into(), 2, "expected a transition"),
        ("a,p->q\n$,q->q\n".into(), 2, "`$` cannot be a letter"),
        (hoa("Acceptance: 2 !Fin(0) & Inf(1)", ""), 2, "`!` only inside"),
        (hoa(good, "") + "the end", 6, "expected `HOA: v1`"),
        (hoa(good, "State: 0 [t] 0&0"), 4, "autfilt --buchi"),
        (hoa(good, "").repeat(2), 6, "several automata"),
        (hoa(good, "State: 0 [1] 0"), 4, "must be below 1"),
        (hoa(good, "State: 0 0"), 4, "one for each valuation"),
        (hoa(good, "State: [0] 0 [0] 0"), 4, "label either the state or its transitions"),
        (hoa(good, "State: 0 [@x] 0"), 4, "@x is not defined"),
        (hoa(good, "/* /* */"), 4, "never closed"),
        (hoa("States: 4000000000", ""), 2, "out of range"),
        (hoa("AP: 65", ""), 2, "the limit is 64"),
        (hoa(good, &format!("State: 0 [{}0] 0", "(!".repeat(1_000_000))), 4, "nested more than 1000"),
        (json("\"dimension\": 1, \"matrices\": [{\"rows\": [\"Aw==\"]}]"), 2, "a row of 1 bits"),
        (json("\"dimension\": 4000000000, \"matrices\": []"), 2, "from 1 to 1000000"),
        (json(&format!("\"matrices\": {}", "[".repeat(1_000_000))), 2, "not a model in JSON"),
    ];
    let sandbox = Sandbox::new();
    for (text, line, cause) in cases {
        sandbox.write("bad", &text);
        let shown: String = text.lines().nth(line - 1).unwrap().chars().take(40).collect();
        assert!(
            sandbox.run("minimize bad").ends(2, &[&format!("bad:{line}: "), cause, &shown]).err.len() < 500
        );
    }
    sandbox.write(
        "deep.hoa",
        hoa(good, &format!("State: 0 [{}0{}] 0 {{0}}", "(".repeat(1000), ")".repeat(1000))),
    );
    assert_eq!(sandbox.run("minimize deep.hoa -d").succeeds(), "3\n");
    sandbox.write("new.json", "{\"format\": 2, \"kind\": \"m2ma\"}");
    sandbox.run("minimize new.json").ends(2, &["format 2", "newer"]);
}

#[test]
fn a_file_of_the_wrong_kind_names_the_right_plugin() {
    let sandbox = Sandbox::new();
    sandbox.run("--plugin @suba --input paper.txt").ends(2, &["paper.txt", "holds an M2MA", "--plugin m2ma"]);
    sandbox.run("--plugin m2ma --input response.hoa").ends(2, &["--plugin nba"]);
    sandbox.run("--plugin nba --input recipe.txt").ends(2, &["convert"]);
    sandbox.run("--plugin nba --input missing.txt").ends(2, &["missing.txt", "cannot read"]);
    sandbox.write("ambiguous.txt", "2\na\n1 2\n3\n1 a 1\n1 a 2\n2 a 2\n");
    sandbox.run("--plugin suba --input ambiguous.txt").ends(2, &["(a)^ω", "two final runs", "--plugin nba"]);
    assert_eq!(sandbox.run("minimize ambiguous.txt --from nba -d --output model.txt").succeeds(), "3\n");
    sandbox.run("equiv model.txt ambiguous.txt --from nba").succeeds();
}

#[test]
fn a_fault_in_a_config_shows_its_line() {
    let sandbox = Sandbox::new();
    for (text, cause) in [
        ("[equivalence]\ntets = 5", "did you mean `equivalence.tests`"),
        ("\nmax_states = 5", "did you mean `limits.max_states`"),
        ("[oracle]\nmodulos = 5", "did you mean `oracle.modulus`"),
        ("[oracle]\nalphabet = ['a']", "did you mean `alphabet`"),
        ("[oracle]\nmodulus = 'five'", "oracle.modulus"),
        ("[oracle]\nregex = '('", "oracle.regex"),
        ("[equivalence]\nmode = 'fast'", "expected one of `auto`"),
        ("[equivalence]\nmax_length = 4000000000", "at most 1000000"),
        ("[equivalence]\nepsilon = 0.1", "needs `equivalence.delta`"),
        ("oracle.modulus = 2\nalphabet = ['a', 'a']", "repeated"),
        ("\nseed = ", ""),
        (&format!("\nseed = {}", "[".repeat(1_000_000)), ""),
    ] {
        sandbox.write("run.toml", text);
        sandbox.run("--plugin @example_mq --config run.toml").ends(2, &["run.toml:2: ", cause]);
    }
    sandbox.run("--plugin @example_mq --set oracle.modulus=2").ends(2, &["brings no alphabet"]);
    sandbox.run("--plugin m2ma --set sed=1").ends(2, &["did you mean `seed`"]);
}

#[test]
fn outputs_are_checked_before_the_oracle_starts() {
    let sandbox = Sandbox::new();
    sandbox.configure_process("", "");
    for (flags, cause) in [
        ("--output no/model.txt", "does not exist"),
        ("--report .", "a folder"),
        ("--output run.toml", "an input"),
        ("--output x --report x", "two outputs"),
        ("--output model.hoa", "infinite words"),
    ] {
        sandbox.run(&format!("--config run.toml {flags}")).ends(2, &[cause]);
        assert!(!sandbox.path("pids").exists());
    }
    for command in
        ["--plugin m2ma --input", "minimize", "export", "complement", "convert", "combine or abbb.txt"]
    {
        sandbox.run(&format!("{command} paper.txt --output ./paper.txt")).ends(2, &["an input"]);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut host = Sandbox::new().command("generate m2ma --dimension 2000").current_dir(".").spawn().unwrap();
    host.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    assert_eq!(Run::of(host).ends(0, &[]).err, "");
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_old_file_whole() {
    let sandbox = Sandbox::new();
    let before = sandbox.read("paper.txt");
    let host = sandbox.command("generate m2ma --dimension 500 --output paper.txt");
    let mut limited = std::process::Command::new("sh");
    limited
        .args(["-c", "trap '' XFSZ; ulimit -f 20; exec \"$@\"", "sh"])
        .arg(host.get_program())
        .args(host.get_args());
    Run::of(limited.current_dir(sandbox.path(".")).stderr(std::process::Stdio::piped()).spawn().unwrap())
        .ends(2, &["cannot write paper.txt"]);
    assert_eq!(sandbox.read("paper.txt"), before);
    assert!(
        sandbox.path(".").read_dir().unwrap().all(|entry| !entry
            .unwrap()
            .file_name()
            .to_string_lossy()
            .starts_with('.'))
    );
}
