//! Both ends of the line protocol.

use crate::sandbox::{BUILT, Sandbox};

#[test]
fn any_number_of_workers_learns_the_same_model() {
    let learn = |behaviour, workers| {
        let sandbox = Sandbox::new();
        sandbox.configure_process(behaviour, &format!("workers = {workers}"));
        let model = sandbox.run("--config run.toml").ends(0, &["dimension 33"]).out;
        assert_eq!(sandbox.read("pids").lines().count(), workers);
        model
    };
    assert_eq!(learn("noisy", 1), learn("", 5));
}

#[test]
fn long_words_do_not_deadlock_the_pipes() {
    let sandbox = Sandbox::new();
    sandbox.configure_process("noisy", "");
    assert_eq!(
        sandbox.run("--config run.toml --set check.max_length=100000 --set check.tests=20 -d").succeeds(),
        "33\n"
    );
}

#[test]
fn each_fault_ends_with_status_3_and_leaves_no_child() {
    let faults: [(&str, &[&str]); 6] = [
        ("exit", &["ended without an answer", "cannot go on", "The word: a b\n"]),
        ("abort", &["ended without an answer", "The word: a b\n"]),
        ("hang", &["time-out of 2 s", "thinking hard", "The word: a b\n"]),
        ("garbage", &["printed \"maybe\"", "The word: a b\n"]),
        ("fickle", &["in two ways", "The word:"]),
        ("twice", &["the oracle `process`"]),
    ];
    for (behaviour, phrases) in faults {
        let sandbox = Sandbox::new();
        sandbox.configure_process(behaviour, "workers = 2\ntimeout_seconds = 2");
        sandbox.run("--config run.toml").ends(3, phrases);
        #[cfg(unix)]
        assert!(!sandbox.read("pids").lines().any(|process| crate::sandbox::signal("0", process)));
    }
}

#[test]
fn retries_get_past_a_passing_fault_only() {
    let sandbox = Sandbox::new();
    sandbox.configure_process("exit-once", "retries = 1");
    assert_eq!(sandbox.run("--config run.toml -d").ends(0, &["starting it again"]).out, "33\n");
    sandbox.configure_process("exit", "retries = 2");
    assert_eq!(
        sandbox
            .run("--config run.toml -d")
            .ends(3, &["cannot go on"])
            .err
            .matches("starting it again")
            .count(),
        2
    );
    sandbox
        .run("--config run.toml --set oracle.command=[no-such-program]")
        .ends(2, &["cannot start", "no-such-program"]);
}

#[test]
fn serve_is_the_other_end() {
    let sandbox = Sandbox::new();
    let serve = "serve --plugin @suba --input abbb.txt";
    assert_eq!(sandbox.run_with_input(serve, "$ a b b b\n\na $ b b b a\n$ a\n").succeeds(), "1\n0\n1\n0\n");
    assert_eq!(
        sandbox.run_with_input(serve, "$ a\n$ z\n").ends(2, &["standard input:2", "unknown letter `z`"]).out,
        "0\n"
    );

    let command = format!(
        "['{}', 'serve', '--plugin', 'nba', '--input', 'abbb.txt']",
        BUILT.join("alma-host").display()
    );
    sandbox.write(
        "run.toml",
        format!("alphabet = ['a', 'b']\nwords = 'lasso'\n[oracle]\ncommand = {command}\nworkers = 2"),
    );
    sandbox.run("--plugin process --config run.toml --tests 20000 --output model.json").succeeds();
    sandbox.run("equiv model.json abbb.txt").succeeds();
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_best_model_so_far() {
    let sandbox = Sandbox::new();
    sandbox.configure_process("hang-later", "");
    let host = sandbox.command("--config run.toml --output model.txt --report report.json").spawn().unwrap();
    crate::sandbox::eventually("the oracle hangs", || sandbox.path("hanging").exists());
    assert!(crate::sandbox::signal("INT", &host.id().to_string()));
    crate::sandbox::Run::of(host).ends(130, &["interrupted", "best so far"]);
    let report = sandbox.json("report.json");
    assert_eq!(report["status"], "interrupted");
    assert!(sandbox.read("model.txt").contains(&format!("// dimension\n{}\n", report["dimension"])));
    sandbox.run("query model.txt a").succeeds();
}
