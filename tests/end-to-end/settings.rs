//! A setting has its effect, or the user is told that it has none.

use crate::sandbox::Sandbox;

#[test]
fn a_start_model_keeps_to_the_limits() {
    let sandbox = Sandbox::new();
    sandbox
        .run("--plugin suba --input abbb.txt --start abbb.txt --set limits.max_dimension=4 --report report.json")
        .ends(4, &["limits.max_dimension"]);
    assert!(sandbox.json("report.json")["dimension"].as_u64().unwrap() <= 4);
    sandbox.write("far.ltl", "X[50]a");
    sandbox
        .run("--plugin m2ma --input paper.txt --start far.ltl --set limits.max_states=20")
        .ends(0, &["going on without the start model", "the formula's automaton"]);
}

#[test]
fn a_setting_without_effect_is_named() {
    let sandbox = Sandbox::new();
    let learn = "--plugin m2ma --input paper.txt";
    for setting in ["isolate.workers=2", "isolate.timeout_seconds=5", "isolate.retries=1", "cache.force=true"]
    {
        let (key, _) = setting.split_once('=').unwrap();
        sandbox
            .run(&format!("{learn} --set {setting}"))
            .ends(0, &[&format!("`{key}` has no effect without")]);
    }
    let used = format!("{learn} --isolate --set isolate.workers=2 --cache answers --set cache.force=true");
    assert!(!sandbox.run(&used).ends(0, &[]).err.contains("no effect"));
    sandbox.configure_process("", "");
    sandbox.run("--config run.toml --isolate").ends(0, &["`isolate.enabled` has no effect on a program"]);
}

#[test]
fn an_extension_of_another_format_gets_a_word_on_what_was_written() {
    let sandbox = Sandbox::new();
    for command in [
        "--plugin m2ma --input paper.txt -o model.png",
        "minimize paper.txt -o model.PDF",
        "complement paper.txt -o model.xml",
        "export paper.txt -o model.csv",
    ] {
        sandbox.run(command).ends(0, &["ALMA's text format"]);
    }
    sandbox.run("equiv model.png paper.txt").succeeds();
    for name in ["model.txt", "model", "model.v2", "model.json"] {
        let run = sandbox.run(&format!("minimize paper.txt -o {name}")).ends(0, &[]);
        assert!(!run.err.contains("text format"), "{}", run.err);
    }
    sandbox.write("echo.dot", r#"digraph { __start0 -> s; s -> s [label="a/x"] }"#);
    sandbox.run("export echo.dot --machine mealy -o machine.csv").ends(0, &["machine.csv is written in DOT"]);
}
