//! Spellings that invite a wrong reading, and facts that a file could lose.

use crate::sandbox::Sandbox;

#[track_caller]
fn assert_reads(name: &str, content: &str, flags: &str, accepted: &str, rejected: &str) {
    let sandbox = Sandbox::new();
    sandbox.write(name, content);
    let answers = sandbox.run(&format!("query {name} {flags} '{accepted}' '{rejected}'")).succeeds();
    assert_eq!(answers.split_whitespace().collect::<Vec<_>>(), ["accepted", "rejected"]);
}

#[test]
fn a_label_that_says_accept_is_0_does_not_accept() {
    let states = r#"q0 [label="q0\naccept=0"]; q1 [label="q1\naccept=1"]"#;
    let dot = format!("digraph {{ __start0 -> q0; {states}; q0 -> q1 [label=a]; q1 -> q0 [label=a] }}");
    assert_reads("a.dot", &dot, "", "a", "a a");
}

#[test]
fn an_nfa_without_labels_is_no_model_of_the_first_release() {
    let edges = "0 -> 0 [label=a]; 0 -> 1 [label=a]; 1 -> 1 [label=a]";
    let dot = format!("digraph {{ node [label=\"\"]; start0 -> 0; 1 [shape=doublecircle]; {edges} }}");
    assert_reads("a.dot", &dot, "", "a a", "");
}

#[test]
fn a_remark_after_a_state_is_no_transition() {
    assert_reads("a.ba", "[0]\na,[0]->[1]\n[1] % accepting, reached by 0->1\n", "--from finite-ba", "a", "");
}

#[test]
fn what_has_another_reading_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.dot",
        r#"digraph { __start0 -> p; q [shape=doublecircle]; p -> q [label="0, 2, ..., 8"] }"#,
    );
    sandbox.run("query a.dot 3").ends(2, &["list them all"]);
    sandbox.write("a.regex", "a{1, 2}");
    sandbox.run("query a.regex a").ends(2, &["remove the space"]);
}

#[test]
fn a_moore_output_comes_whole_into_the_model_and_its_picture() {
    let sandbox = Sandbox::new();
    let states = r#"s0 [label="s0\nHTTP/200"]; s1 [label="s1\na<b"]"#;
    sandbox.write(
        "m.dot",
        format!("digraph {{ __start0 -> s0; {states}; s0 -> s1 [label=a]; s1 -> s0 [label=a] }}"),
    );
    assert_eq!(sandbox.run("query m.dot --machine moore 'a a'").succeeds().trim(), "HTTP/200");
    sandbox.run("export m.dot --machine moore --output m.svg").succeeds();
    assert!(sandbox.read("m.svg").contains("a&lt;b"));
}

#[test]
fn the_oracle_of_a_machine_heeds_from() {
    let sandbox = Sandbox::new();
    sandbox.write("m.dot", r#"digraph { __start0 -> s; s [label="s|x"]; s -> s [label="a,b"] }"#);
    let report = sandbox.report("--plugin m2ma --input m.dot --machine moore --from dot-lists");
    assert_eq!(report["alphabet"], serde_json::json!(["a", "b"]));
}

#[test]
fn a_finite_automaton_in_hoa_keeps_its_evidence() {
    let sandbox = Sandbox::new();
    sandbox
        .run("--plugin m2ma --input paper.txt --eq approximate --tests 100 --output tested.json")
        .succeeds();
    sandbox.run("export tested.json --to finite-hoa --output tested.hoa").succeeds();
    sandbox.run("minimize tested.hoa --output again.json").succeeds();
    assert_eq!(sandbox.json("again.json")["evidence"], "tested");
}

#[test]
fn a_learned_model_that_its_format_cannot_hold_is_saved_as_json() {
    let sandbox = Sandbox::new();
    let learn =
        "--plugin ltl --set oracle.formula=GFa&GFb --eq approximate --tests 2000 --set limits.max_states=4";
    sandbox.run(&format!("{learn} --output model.hoa")).ends(4, &["model.hoa.json"]);
    assert_eq!(sandbox.json("model.hoa.json")["kind"], "m2ma");
}
