use alma_core::format::{Text, dot};
use alma_core::words::Alphabet;
use alma_core::{Dfa, Limits, M2ma, Random, Result, generate};
use proptest::prelude::*;

use super::{assert_same_language, odd_letters, written};

fn read(text: &str) -> Result<M2ma> {
    dot::read(&Text::new("test", text), &Limits::default())
}

fn graph(body: &str) -> String {
    format!("digraph {{ __start0 -> p\n{body} }}")
}

fn letters(body: &str) -> String {
    read(&graph(body)).unwrap().alphabet().names().join(" ")
}

proptest! {
    #![proptest_config(crate::cases(300))]

    #[test]
    fn what_is_written_is_read_back(letters in odd_letters(3), dimension in 1..5usize, seed: u64) {
        let model = generate::m2ma(&Alphabet::new(letters).unwrap(), dimension, &mut Random::new(seed));
        for model in [M2ma::empty(model.alphabet()), model.reversed(), model] {
            assert_same_language(&read(&written(|out| dot::write_m2ma(&model, out))).unwrap(), &model);
            let dfa = Dfa::of(&model, &Limits::default()).unwrap().0;
            assert_same_language(&read(&written(|out| dot::write_dfa(&dfa, out))).unwrap(), &model);
        }
    }
}

#[test]
fn no_string_is_too_long_for_graphviz() {
    let names = (0..3000).map(|number| format!("letter{number}")).chain(["é".repeat(20_000)]);
    let model = generate::m2ma(&Alphabet::new(names).unwrap(), 2, &mut Random::new(1));
    let dfa = Dfa::of(&model, &Limits::default()).unwrap().0;
    for text in [written(|out| dot::write_m2ma(&model, out)), written(|out| dot::write_dfa(&dfa, out))] {
        assert!(text.split('"').all(|string| string.len() < 16_000));
        assert_same_language(&read(&text).unwrap(), &model);
    }
}

#[test]
fn every_way_of_writing_a_dfa_means_the_same() {
    let ends_in_a = [
        "digraph g {\n s0 [shape=\"circle\" label=\"0\"];\n s1 [shape=\"doublecircle\" label=\"1\"];\n s0 -> s1 [label=\"a\"];\n \
         s0 -> s0 [label=\"b\"];\n s1 -> s1 [label=\"a\"];\n s1 -> s0 [label=\"b\"];\n\
         __start0 [label=\"\" shape=\"none\" width=\"0\" height=\"0\"];\n__start0 -> s0;\n}",
        "digraph learned-model { 7 [label=s0]; -1.5 [label=s1, shape=doublecircle]; 7->-1.5 [label=a]; 7 -> 7 [label=b]; \
         -1.5 -> -1.5 [label=a]; -1.5 -> 7 [label=b]; __start0 [label=\"\", shape=none]; __start0 -> 7 [label=\"\"]; }",
        "/* a -> b */ STRICT DiGraph \"x\" { # note\n rankdir=LR node [shape=doublecircle] \"q 1\" node [shape=circle] // end\n \
         i [shape=point] i -> é; {é \"q 1\"} -> \"q\" + \" 1\" [label=<<b>a</b>>]; edge [label=b] \"q 1\":n -> é:s -> é }",
        "digraph { subgraph cluster { label=x; node [peripheries=2] q } \"\" [style=invis]; \"\" -> p; p -> q [style=invis] \
         p -> q [label=\"&#97;\"][color=red]; p -> p [label=\"a, b\"] }",
        "digraph { __start0 -> p; __start1 -> r; q [shape=doublecircle]; p -> p [label=\"a\\nb\"]; \
         r -> r [label=<a<br/>b>]; p, r -> q [label=\"\\\na\"] }",
    ];
    let expected = read(ends_in_a[0]).unwrap();
    for word in crate::naive::words(2, 4) {
        assert_eq!(expected.accepts(&word), expected.alphabet().spell(&word).ends_with('a'));
    }
    for text in ends_in_a {
        assert!(dot::is_dot(&Text::new("test", text)), "{text}");
        assert_same_language(&read(text).unwrap(), &expected);
    }
    for other in ["digraph graph\n1\n1\n1\n1", "/* note */ HOA: v1", "graph,p->q"] {
        assert!(!dot::is_dot(&Text::new("test", other)), "{other}");
    }
}

#[test]
fn a_label_may_list_letters() {
    for (label, expected) in [
        ("0,1", "0 1"),
        ("a | b", "a b"),
        ("ACK(V,V,0), (0, 1)", "ACK(V,V,0) (0,_1)"),
        ("(, ), a", "( ) a"),
        (",", ","),
        ("a, ,", "a ,"),
        ("||", "||"),
        ("\\n", "\\n"),
        ("/", "/"),
        ("GET/index", "GET/index"),
        ("0.5", "0.5"),
    ] {
        assert_eq!(letters(&format!("q [shape=doublecircle] p -> q [label=\"{label}\"]")), expected);
    }
    // As lists, these would give the state two edges for 0.
    assert_eq!(letters(r#"p [shape=doublecircle] p -> p [label="0,0"] p -> p [label="0,1"]"#), "0,0 0,1");
}

#[test]
fn a_mealy_machine_stands_for_its_traces() {
    for (label, expected) in [
        ("\"a / x\"", "a/x"),
        ("a/1", "a/1"),
        ("\"a/Alert (bad, mac) & x/y\"", "a/Alert_(bad,_mac)_&_x/y"),
        ("\"SYN(V,0)/RST,FIN\"", "SYN(V,0)/RST,FIN"),
        ("\"a / \"", "a/"),
        ("\"a, b / x\"", "a/x b/x"),
        ("\"a/x, b/y\\nc / z\"", "a/x b/y c/z"),
        ("<a | b<br />x / y>", "a/x_/_y b/x_/_y"),
        (
            "<<table><tr><td>a</td><td>/</td><td>x &amp; y</td></tr>\n<tr><td>b / z</td></tr></table>>",
            "a/x_&_y b/z",
        ),
    ] {
        assert_eq!(letters(&format!("p -> q [label={label}]")), expected);
    }
    let model = read(&graph(r#"p -> q [label="a/0"] q -> p [label="a/1"]"#)).unwrap();
    let accepts = |word| model.accepts(&model.alphabet().parse(word).unwrap());
    assert_eq!(["", "a/0", "a/0 a/1", "a/1", "a/0 a/0"].map(accepts), [true, true, true, false, false]);
}

#[test]
fn the_first_release_wrote_m2mas_whose_paths_cancel() {
    let model = read(
        "digraph {\n  rankdir=LR;\n  node [shape=circle];\n  0 [label=\"1\"];\n  1 [label=\"2\", shape=doublecircle];\n  \
         start0 [shape=point];\n  start0 -> 0;\n  0 -> 0 [label=\"x&amp;y\"];\n  0 -> 1 [label=\"x&amp;y\"];\n  \
         1 -> 1 [label=\"x&amp;y\"];\n}\n",
    )
    .unwrap();
    assert_eq!(
        ["x&y", "x&y x&y"].map(|word| model.accepts(&model.alphabet().parse(word).unwrap())),
        [true, false]
    );
}

#[test]
fn what_is_no_such_automaton_is_refused_with_its_cause() {
    for (text, phrase) in [
        (
            "digraph { p -> p [label=a] }".into(),
            "no initial state; mark one with a line such as `__start0 -> p;`",
        ),
        (
            graph(r#"p -> p [label="a:0.5"] p -> q [label="a:0.5"]"#),
            "test:2: this automaton is probabilistic",
        ),
        (graph(r#"p -> p [label="a/x:1"] p -> q [label="b/y:1.0"]"#), "probabilistic"),
        (graph("p -> p [label=0.25] p -> q [label=0.75]"), "probabilistic"),
        (graph(r#"p [label="p|1", shape=record] p -> p [label=a]"#), "a Moore machine"),
        (graph(r#"p [label="0 / x"] p -> p [label=a]"#), "a Moore machine"),
        (graph("p -> p [label=\"a/x\"]\np -> p [label=b]"), "test:3: expected `input/output`"),
        (graph(r#"q [shape=doublecircle] p -> q [label="( / push(x)"]"#), "an output or a stack"),
        (graph("p -> q [label=\"ε/x\"]"), "the empty word"),
        (graph("q [shape=doublecircle] p -> q"), "test:2: this edge has no label"),
        (graph("p -> __start0 [label=a]"), "marks the initial state"),
        (graph(""), "no alphabet"),
        (graph("label=\"Inf(0)\" p -> p [label=a]"), "infinite words"),
        (graph("p -> p [label=\"a]"), "test:2: this string has no closing quote"),
        (graph("p -> p [label=<a]"), "no closing `>`"),
        (graph("p -> p [label=“a”]"), "expected a value"),
        (graph("/* p"), "comment is never closed"),
        (graph(&"{".repeat(5000)), "nested more than"),
        (graph("p -> p [label=a]").repeat(2), "after one graph"),
        ("digraph { __start0 -> p; p -> p [label=a]".into(), "the file ends here"),
        ("graph { p -- q }".into(), "undirected"),
    ] {
        let error = read(&text).unwrap_err().to_string();
        assert!(error.contains(phrase), "{error}");
    }
}
