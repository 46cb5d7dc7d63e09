//! Automata in the spellings of other tools, in the commands and behind the `m2ma` oracle.

use std::fs;
use std::path::Path;

use crate::sandbox::Sandbox;

#[test]
fn the_kind_that_a_refusal_names_works_everywhere() {
    let sandbox = Sandbox::new();
    sandbox.write("system.dot", "digraph { __start0 -> p; p -> q [label=coin]; q -> p [label=tea] }");
    sandbox.write("system.aut", "des (0, 2, 2)\n(0, \"coin\", 1)\n(1, \"tea\", 0)\n");
    for command in ["empty", "convert", "--plugin m2ma --input", "--plugin @m2ma --input"] {
        let refused = sandbox.run(&format!("{command} system.dot"));
        refused.ends(2, &["more likely misread than empty", "--from dot-lts"]);
    }
    sandbox.run("equiv system.dot system.aut --from dot-lts").succeeds();
    sandbox.run("convert system.dot --from dot-lts").succeeds();
    for plugin in ["m2ma", "@m2ma"] {
        sandbox.run(&format!("--plugin {plugin} --input system.dot --from dot-lts -o model.json")).succeeds();
        sandbox.run("equiv model.json system.aut").succeeds();
    }
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn each_dialect_gives_its_words_or_its_refusal() {
    let corpus = std::env::var_os("ALMA_CORPUS").expect("ALMA_CORPUS names the corpus");
    let folder = Path::new(&corpus).join("dialects");
    let sandbox = Sandbox::new();
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 17);
    for row in table.lines().skip(1) {
        let [file, outcome, words_or_cause] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        fs::copy(folder.join(file), sandbox.path(file)).unwrap();
        if outcome == "refuse" {
            sandbox.run(&format!("minimize {file}")).ends(2, &[file, words_or_cause]);
            continue;
        }
        let learned = format!("{file}.json");
        if !sandbox.path(&learned).exists() {
            sandbox.run(&format!("--plugin m2ma --input {file} -o {learned}")).succeeds();
        }
        for model in [file, &learned] {
            let verdict = sandbox.run(&format!("query {model} '{words_or_cause}'")).succeeds();
            assert_eq!(verdict.trim(), outcome, "{row}");
        }
    }
}
