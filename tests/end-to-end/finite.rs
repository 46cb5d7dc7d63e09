//! Finite automata, as other tools write and read them.

mod dialects;

use std::fs;
use std::path::Path;

use crate::sandbox::Sandbox;

/// An NFA for "the letter that is `place` from the end is a".
fn from_the_end(place: usize) -> String {
    let chain: String = (1..place).map(|at| format!("{at} -> {} [label=\"a, b\"];\n", at + 1)).collect();
    format!(
        "digraph {{\n__start0 -> 0;\n0 -> 0 [label=\"a, b\"];\n0 -> 1 [label=a];\n{chain}{place} [shape=doublecircle];\n}}\n"
    )
}

#[test]
fn dot_works_in_every_command() {
    let sandbox = Sandbox::new();
    sandbox.write("last.dot", from_the_end(1));
    sandbox.write("no-extension", from_the_end(3));
    assert_eq!(sandbox.run("query no-extension abb bab").succeeds(), "accepted\nrejected\n");
    assert_eq!(sandbox.run("empty no-extension").ends(1, &[]).out.lines().last(), Some("witness: a a a"));
    let report = sandbox.report("--plugin m2ma --input no-extension -a -o learned.json");
    assert!(report["status"] == "exact" && report["dimension"] == 4 && report["dfa_states"] == 8, "{report}");
    sandbox.run("equiv learned.json no-extension").succeeds();
    sandbox.run("includes last.dot no-extension").ends(1, &[]);
    sandbox.run("complement last.dot -o other.txt").succeeds();
    sandbox.run("combine and last.dot other.txt -o nothing.dot").succeeds();
    sandbox.run("empty nothing.dot").succeeds();
    assert!(sandbox.run("convert last.dot no-extension -a").succeeds().contains(",4,8,ok,./no-extension"));
    assert_eq!(sandbox.run_with_input("minimize - --from dot -d", from_the_end(2)).succeeds(), "3\n");
}

#[test]
fn an_unambiguous_nfa_is_an_m2ma_as_it_stands() {
    let sandbox = Sandbox::new();
    sandbox.write("far.dot", from_the_end(40));
    for command in ["minimize", "--plugin m2ma --input"] {
        assert_eq!(
            sandbox.run(&format!("{command} far.dot --set limits.max_states=100 -d")).succeeds(),
            "41\n"
        );
    }
    // Any two a's that are 40 letters apart: ambiguous, and large in both directions.
    sandbox.write(
        "two.dot",
        from_the_end(40).replace("40 [", "40 -> z [label=a]; z -> z [label=\"a, b\"]; z ["),
    );
    sandbox.run("minimize two.dot --set limits.max_states=1000").ends(4, &["limits.max_states"]);
}

#[test]
fn a_mealy_machine_is_its_traces() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "turnstile.dot",
        r#"digraph { __start0 -> shut; shut -> open [label="coin / click"]; shut -> shut [label="push / alarm"];
           open -> shut [label="push / turn"]; open -> open [label="coin / refund"] }"#,
    );
    assert_eq!(
        sandbox.run("query turnstile.dot 'coin/click push/turn push/alarm' push/turn ε").succeeds(),
        "accepted\nrejected\naccepted\n"
    );
}

#[test]
fn a_dfa_comes_back_from_each_format_for_exchange() {
    let sandbox = Sandbox::new();
    sandbox.write("odd.txt", sandbox.read("paper.txt").replace("a b\n", "put(k,v) client->server\n"));
    for (to, from) in [("dfa-dot", ""), ("dot", ""), ("finite-hoa", ""), ("finite-ba", "--from finite-ba")] {
        sandbox.run(&format!("export odd.txt --to {to} -o written")).succeeds();
        sandbox.run(&format!("minimize written {from} -o back.json")).succeeds();
        sandbox.run("equiv back.json odd.txt").succeeds();
    }
    sandbox.run("export odd.txt -o odd.ba").ends(2, &["--to finite-ba"]);
    // Six states with two letters each, and the arrow to the first.
    assert_eq!(sandbox.run("export paper.txt --to dfa-dot").succeeds().matches(" -> ").count(), 13);
}

#[test]
fn dot_keeps_the_evidence_of_its_model() {
    let sandbox = Sandbox::new();
    sandbox.run("--plugin m2ma --input paper.txt --eq approximate --tests 200 -o tested.json").succeeds();
    for to in ["dot", "dfa-dot"] {
        sandbox.run(&format!("export tested.json --to {to} -o model.dot")).succeeds();
        sandbox.run("export model.dot -o back.json").succeeds();
        assert_eq!(sandbox.json("back.json")["evidence"], "tested");
    }
}

#[test]
fn a_graph_that_is_no_such_automaton_is_refused() {
    let sandbox = Sandbox::new();
    for (body, cause) in [
        ("p -> p [label=a]", "bad.dot: the graph has no initial state"),
        ("__start0 -> p\np -> p [label=\"a:0.5\"]", "bad.dot:2: this automaton is probabilistic"),
    ] {
        sandbox.write("bad.dot", format!("digraph {{ {body} }}"));
        sandbox.run("minimize bad.dot").ends(2, &[cause]);
    }
}

#[test]
fn ba_means_what_its_tools_take_it_to_mean() {
    let sandbox = Sandbox::new();
    for (text, lasso) in [("% a note\na,[0]->[0]\n", "$ a"), ("(0,1),[0]->[0]\n", "$ (0,1)")] {
        sandbox.write("loop.ba", text);
        assert_eq!(sandbox.run(&format!("query loop.ba '{lasso}'")).succeeds(), "accepted\n");
    }
    sandbox.write("two.ba", "[0]\n[1]\na,[0]->[0]\nb,[1]->[1]\n");
    let written = sandbox.run("export two.ba --to ba").succeeds();
    assert_eq!(written.lines().take_while(|line| !line.contains("->")).count(), 1, "{written}");
    sandbox.run_with_input("equiv - two.ba", written).succeeds();
}

#[test]
fn an_m2ma_is_never_taken_for_ba() {
    let sandbox = Sandbox::new();
    sandbox.write("calls.txt", "put(k,v) client->server\n1\n1\n1\n0\n");
    assert_eq!(sandbox.run("query calls.txt put(k,v) client->server").succeeds(), "accepted\nrejected\n");
}

#[test]
#[ignore = "needs ALMA_CORPUS"]
fn the_files_of_other_tools_give_their_sizes_or_their_refusal() {
    let corpus = std::env::var_os("ALMA_CORPUS").expect("ALMA_CORPUS names the corpus");
    let (sandbox, folder) = (Sandbox::new(), Path::new(&corpus).join("finite"));
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 8);
    for row in table.lines().skip(1) {
        let (file, sizes) = row.split_once('\t').unwrap();
        fs::copy(folder.join(file), sandbox.path(file)).unwrap();
        if sizes.starts_with('-') {
            sandbox.run(&format!("minimize {file}")).ends(2, &[file, "no initial state"]);
            continue;
        }
        sandbox.run(&format!("export {file} --to dfa-dot -o dfa.dot")).succeeds();
        for command in
            [format!("minimize {file}"), format!("--plugin @m2ma --input {file}"), "minimize dfa.dot".into()]
        {
            let report = sandbox.report(&format!("{command} -d -a"));
            let letters = report["alphabet"].as_array().unwrap().len();
            assert_eq!(
                format!("{letters}\t{}\t{}", report["dimension"], report["dfa_states"]),
                sizes,
                "{command}"
            );
            assert_eq!(report["status"], "exact");
        }
    }
}
