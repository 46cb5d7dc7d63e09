//! Inputs and outputs that are no plain files.

use crate::sandbox::Sandbox;

#[test]
fn a_dash_is_standard_output() {
    let sandbox = Sandbox::new();
    for command in [
        "--plugin m2ma --input paper.txt",
        "minimize abbb.txt",
        "export abbb.txt --to hoa",
        "complement paper.txt",
        "generate nba --states 3",
        "convert recipe.txt --from dba",
    ] {
        assert_eq!(sandbox.run(&format!("{command} -o -")).succeeds(), sandbox.run(command).succeeds());
    }
    sandbox
        .write("run.toml", "plugin = 'm2ma'\noracle.input = '-'\noutput = { model = 'm.txt', report = '-' }");
    let report = sandbox.run_with_input("--config run.toml", sandbox.read("paper.txt")).succeeds();
    assert_eq!(serde_json::from_str::<serde_json::Value>(&report).unwrap()["dimension"], 3);
    sandbox.run("--plugin m2ma --input paper.txt --cache -").ends(2, &["a cache is a file"]);
    assert!(!sandbox.path("-").exists());
    sandbox.run("minimize paper.txt -o ./-").succeeds();
    assert!(sandbox.path("-").exists());
}

#[test]
fn descriptors_pipes_and_links_are_written_through() {
    let sandbox = Sandbox::new();
    let model = sandbox.run("--plugin m2ma --input paper.txt").succeeds();
    let mut scripts = vec![
        "{ echo before; learn /dev/stdout; echo after; } > got",
        "{ echo before >&2; learn /dev/stderr; echo after >&2; } 2> got",
        "ln -s /dev/stdout link; { echo before; learn link; echo after; } > got",
        "mkfifo pipe; { echo before; cat pipe; echo after; } > got & learn pipe; wait",
        "ln -s new dangling; learn dangling; test -L dangling; { echo before; cat new; echo after; } > got",
    ];
    if cfg!(target_os = "linux") {
        scripts.push("{ echo before; learn /proc/self/fd/1; echo after; } > got");
    }
    let learn = "learn() { alma-host --plugin m2ma --input paper.txt -o $1; }";
    for script in scripts {
        sandbox.shell(&format!("{learn}\n{script}")).succeeds();
        let got = sandbox.read("got");
        assert!(
            got.starts_with(&format!("before\n{model}")) && got.ends_with("\nafter\n"),
            "{script}: {got}"
        );
    }
    sandbox.shell(&format!("{learn}; learn /dev/fd/7")).ends(2, &["no such descriptor"]);
    sandbox.shell(&format!("{learn}; ln -s circle circle; learn circle")).ends(2, &["circle"]);
    sandbox.shell(&format!("{learn}; ln -s gone/m.txt far; learn far")).ends(2, &["gone does not exist"]);
}

#[test]
fn a_pipe_is_read_once() {
    let sandbox = Sandbox::new();
    let dimension = sandbox.run("minimize abbb.txt -d").succeeds();
    for script in [
        "alma-host --plugin suba --input <(cat abbb.txt) --isolate --set isolate.workers=2 -d",
        "alma-host --plugin suba --input /dev/stdin --isolate -d < abbb.txt",
        "cat abbb.txt | alma-host --plugin ${PLUGINS}suba$SUFFIX --input - -d",
        "alma-host --config <(echo 'oracle.input = \"abbb.txt\"') --plugin suba -d",
    ] {
        assert_eq!(sandbox.shell(script).succeeds(), dimension, "{script}");
    }
    let row = sandbox.shell("alma-host convert <(cat abbb.txt)").succeeds();
    assert!(row.contains(&format!(",{},,ok,", dimension.trim())), "{row}");
    sandbox.run_with_input("--plugin suba --input - --isolate", "2\na\nx\n").ends(2, &["standard input:3"]);
    sandbox.run("--plugin suba --input - --start -").ends(2, &["only once"]);
    sandbox.run("serve --plugin suba --input -").ends(2, &["words from standard input"]);
    sandbox.run("--plugin suba --input /dev/zero").ends(2, &["/dev/zero", "binary"]);
    sandbox.shell("alma-host --plugin suba --input <(yes) --set limits.max_memory_mb=1").ends(4, &["1 MB"]);
}

#[test]
fn what_a_plugin_prints_is_neither_model_nor_answer() {
    let sandbox = Sandbox::new();
    let plugin = |fault| format!("--plugin @misbehaving --set alphabet=[a] --set oracle.fault={fault}");
    let model = sandbox.run(&format!("{} --tests 50", plugin("none"))).succeeds();
    for flags in ["", "-o /dev/stdout"] {
        assert_eq!(
            sandbox.run(&format!("{} --tests 50 {flags}", plugin("print"))).ends(0, &["1\n1\n"]).out,
            model
        );
    }
    assert_eq!(
        sandbox.run_with_input(&format!("serve {}", plugin("print")), "a\na a\n").succeeds(),
        "0\n0\n"
    );
}
