//! What a picture shows, and the flags that change it.

use crate::sandbox::Sandbox;

fn count(svg: &str, class: &str) -> usize {
    svg.matches(&format!("class=\"{class}\"")).count()
}

#[test]
fn a_buchi_automaton_is_drawn_as_itself_with_formulas() {
    let sandbox = Sandbox::new();
    let svg = sandbox.run("export response.hoa --to svg").succeeds();
    assert_eq!([count(&svg, "state"), count(&svg, "edge")], [2, 4]);
    assert!(svg.contains(">request &amp; !grant<") && !svg.contains(">$<"), "{svg}");
    assert!(sandbox.run("export response.hoa --to svg --model").succeeds().contains(">$<"));
}

#[test]
fn the_sink_and_the_vectors_are_options() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "ab.dot",
        "digraph { __start0 -> 0; 0 -> 1 [label=a]; 1 -> 2 [label=b]; 2 [shape=doublecircle] }",
    );
    let drawn = |flags: &str| sandbox.run(&format!("export ab.dot --to dfa-svg {flags}")).succeeds();
    assert_eq!(["", "--sink"].map(|flags| count(&drawn(flags), "state")), [3, 4]);
    assert!(drawn("").contains("<title>100</title>") && drawn("--vectors").contains(">100</text>"));

    let picture = sandbox.run("export ab.dot --to dfa-dot --picture").succeeds();
    assert_eq!(picture.matches(" -> ").count(), 3);
    sandbox.run_with_input("empty -", picture).ends(2, &["this is a picture"]);
    sandbox.run("export ab.dot --to dfa-dot --sink").ends(2, &["--picture"]);
    sandbox.run("export ab.dot -o ab.png").ends(2, &[".svg"]);
}

#[test]
fn of_a_graph_that_is_too_large_the_start_is_drawn() {
    let sandbox = Sandbox::new();
    sandbox.run("generate m2ma --dimension 14 -o dense.txt").succeeds();
    for format in ["svg", "dfa-svg"] {
        let run = sandbox.run(&format!("export dense.txt --to {format}"));
        let svg = run.ends(0, &["too large", "near its start", "--draw graph", "--draw matrices"]).out;
        assert!((2..=24).contains(&count(&svg, "state")) && svg.contains("large") && svg.contains(">…<"));
    }
    assert_eq!(count(&sandbox.run("export dense.txt --to svg --draw graph").succeeds(), "state"), 14);
    let run = sandbox.run("export paper.txt --to svg --draw matrices").ends(0, &[]);
    assert!(count(&run.out, "state") == 0 && run.err.is_empty());
}
