//! What DOT means as other tools and people write it. Graphviz's own rules are also judged by Graphviz,
//! in `tests/acceptance/finite_tools.py`.

use alma_core::format::Kind;

use super::other_formats::{language, refusal};

/// A graph whose initial state is `p`, and in which `q` accepts.
fn graph(body: &str) -> String {
    format!("digraph {{ __start0 -> p; q [shape=doublecircle]\n{body} }}")
}

/// A graph whose initial state is `p`, and in which no state is drawn as accepting.
fn plain_graph(body: &str) -> String {
    format!("digraph {{ __start0 -> p\n{body} }}")
}

/// A path from `p` to `q` whose edges have these labels.
fn path(labels: &[&str]) -> String {
    let state = |place| match place {
        0 => "p".to_owned(),
        _ if place == labels.len() => "q".to_owned(),
        _ => format!("s{place}"),
    };
    let edge = |(place, label)| format!("{} -> {} [label=\"{label}\"]\n", state(place), state(place + 1));
    graph(&labels.iter().enumerate().map(edge).collect::<String>())
}

#[test]
fn graphviz_rules_hold() {
    for (text, expected) in [
        (graph("subgraph s { node [peripheries=2] } subgraph s { r } p -> r [label=a]"), "a"),
        (
            graph(
                "subgraph s { node [peripheries=2] } { subgraph s { r } } p -> r [label=a] r -> q [label=b]",
            ),
            "a b",
        ),
        (graph("subgraph s { q } p -> subgraph s { } [label=a]"), "a"),
        (graph("p -> q [key=k label=a] p -> q [key=k label=b] p -> q [label=c]"), "b; c"),
        (format!("strict {}", graph("p -> q [label=a] edge [label=c] p -> q [label=b] p -> q")), "b"),
        (graph("q -> p [label=a dir=back]"), "a"),
        (graph("q -> p [label=a dir=both]"), "a; a a a"),
        (graph("p -> q [label=a] p -> q [label=b style=invis]"), "a"),
        (graph("p -> \"r\\\ns\" [label=a] rs -> q [label=\"b\\\nc\"]"), "a bc"),
        (graph("p -> q [label=\"&alpha;&sup2;&amp;lt;\"]"), "α²&lt;"),
        (graph("p -> € -> q [label=\"\\H\"]"), "€ q"),
        (graph("p -> q [xlabel=a]"), "a"),
    ] {
        assert_eq!(language(&text, None), expected, "{text}");
    }
    assert!(refusal(&graph("p -> q [label=a dir=none]"), None).contains("no direction"));
    assert!(refusal(&graph("p -> 1a [label=a]"), None).contains("two names"));
}

#[test]
fn the_empty_word_has_many_spellings() {
    let spellings = "ε ϵ ɛ λ Λ eps EPS epsilon lambda <eps> @epsilon @0@ &epsilon; &#949; &lambda; \\epsilon \
                     \\lambda \\\\lambda $\\varepsilon$ \\e";
    for spelling in spellings.split_whitespace() {
        assert_eq!(language(&path(&["a", spelling, "b"]), None), "a b", "{spelling}");
        assert_eq!(language(&path(&[&format!("a, {spelling}"), "b"]), None), "b; a b", "{spelling}");
    }
    assert_eq!(language(&path(&["y", "e", "s"]), None), "y e s");
    let complete =
        graph("p -> q [label=eps] p -> p [label=x] q -> r [label=\"x, eps\"] r -> r [label=\"x, eps\"]");
    assert_eq!(language(&complete, None), "eps; x eps; x x eps");
}

#[test]
fn a_label_may_be_a_range_or_hold_a_separator() {
    for (label, expected) in [
        ("[1-3]", "1; 2; 3"),
        ("[9-11],0", "0; 10; 11; 9"),
        ("a-c, x", "a; b; c; x"),
        ("[a-cx_]", "_; a; b; c; x"),
        ("0..2", "0; 1; 2"),
        ("0, ..., 3", "0; 1; 2; 3"),
        ("\\u0020-\\u0021", "!; %20"),
        (",,;", ",; ;"),
        ("a,,,b", ",; a; b"),
        ("',', 'a'", "','; 'a'"),
        ("v:0.9", "v:0.9"),
        ("log-in", "log-in"),
        ("3-1", "3-1"),
    ] {
        assert_eq!(language(&path(&[label]), None), expected, "{label}");
    }
}

#[test]
fn guards_are_over_valuations() {
    for (labels, expected) in [
        (&["a & ~b"][..], "a&!b"),
        (&["!(a || b)"], "!a&!b"),
        (&["Go and not Stop"], "Go&!Stop"),
        (&["¬a ∧ b ∨ a ∧ ¬b"], "!a&b; a&!b"),
        (&["a", "!a"], "a !a"),
        (&["!a", "true"], "!a !a; !a a"),
        (&["true", "false"], "true false"),
        (&["!ack", "?ack"], "!ack ?ack"),
    ] {
        assert_eq!(language(&path(labels), None), expected, "{labels:?}");
    }
    assert!(refusal(&path(&["a & !b", "x > 3"]), None).contains("expected a Boolean formula"));
}

#[test]
fn acceptance_and_the_start_are_found_however_they_are_drawn() {
    let edge = "p -> q [label=a]";
    for text in [
        plain_graph(r#"p [label="0\n---\nFalse"] q [label="1\n---\nTrue"]"#),
        plain_graph(r#"node [shape=record] q [label="{q|true}"] p [label="{p|false}"]"#),
        plain_graph(r#"p [label="p (non-accepting)"] q [label="q (accepting)"]"#),
        plain_graph("q -> out; out [shape=point]"),
        "digraph { p [is_start=True] q [is_final=True] }".into(),
        "digraph { p [shape=octagon] q [shape=doublecircle] }".into(),
        "digraph { start -> p; q [peripheries=2] }".into(),
        "digraph { go [shape=none] go -> p; q [peripheries=2] }".into(),
        "digraph { i [shape=point] i -> p [label=start] q [peripheries=2] }".into(),
        "digraph FST { p [style=bold] q [shape=doublecircle] }".into(),
        graph(r#"note [shape=plaintext label="the goal"] note -> q"#),
        graph(r#"note [shape=box label="the goal"] note -> q [style=dashed]"#),
        graph(r#"note [shape=note] q -> note"#),
        graph(r#"i [shape=point] i -> q [arrowhead=none]"#),
        graph(
            "subgraph cluster_legend { i [shape=point] i -> x; x [shape=doublecircle] x -> y [label=letter] }",
        ),
        plain_graph(r#"p [label="p|no"] q [label="q|yes"] key [shape=box label="yes is accepting"]"#),
    ] {
        let text = format!("{} {edge} }}", text.strip_suffix('}').unwrap());
        assert_eq!(language(&text, None), "a", "{text}");
    }
}

#[test]
fn each_tool_is_read_in_its_own_way() {
    let start =
        r#"node [shape=doublecircle] 1; node [shape=circle] init [shape=plaintext label=""] init -> 0"#;
    let brics =
        r#"1 [shape=doublecircle label=""] 0 [label=""] initial [shape=plaintext label=""] initial -> 0"#;
    for (text, expected) in [
        (format!(r#"digraph MONA_DFA {{ {start} 0 -> 1 [label="0 1\nX,0"] }}"#), "00; 01; 10"),
        (format!(r#"digraph MONA_DFA {{ {start} 0 -> 1 [label="a | b"] }}"#), "!a&b; a&!b; a&b"),
        (format!(r#"digraph Automaton {{ {brics} 0 -> 1 [label="+-,"] }}"#), "+; ,"),
        (r#"digraph FST { 0 [style=bold] 2 [shape=doublecircle] 0 -> 1 [label="<eps>:<eps>"] 1 -> 2 [label="a:a"] }"#.into(), "a"),
        (plain_graph(r#"p [shape=doubleoctagon] p -> q [label="a/x"]"#), "ε; a/x"),
    ] {
        assert_eq!(language(&text, None), expected, "{text}");
    }
    for (text, cause) in [
        (
            r#"digraph FST { 0 [style=bold] 1 [shape=doublecircle] 0 -> 1 [label="a:b"] }"#.into(),
            "fstproject",
        ),
        (r#"digraph FST { 0 [style=bold] 1 [shape=doublecircle] 0 -> 1 [label="a/2"] }"#.into(), "weighted"),
        (
            r#"digraph "" { I [label="" style=invis] I -> 0; 0 [peripheries=2] 0 -> 0 [label=a] }"#.into(),
            "HOA",
        ),
        (graph("label=<Inf(<font color=\"red\">⓿</font>)> p -> q [label=a]"), "HOA"),
        (path(&["a, Z -> AZ"]), "an output or a stack"),
    ] {
        assert!(refusal(&text, None).contains(cause), "{text}");
    }
}

#[test]
fn two_readings_are_refused_with_the_kinds_that_decide() {
    let pairs = graph(r#"p -> q [label="0,1"] p -> r [label="0,0"]"#);
    let octagon = graph("p [shape=doubleoctagon] p -> q [label=a]");
    let other = graph("p -> r [label=a] p -> q [label=other] r -> q [label=b]");
    let moore = plain_graph(r#"p [label="p|0"] q [label="q|1"] p -> q [label=a]"#);
    let cases: [(String, &[(&str, &str)]); 15] = [
        (pairs, &[("dot-letters", "0,1"), ("dot-lists", "0; 1")]),
        (path(&["a", "e"]), &[("dot-lists", "a e"), ("dot-shorthand", "a")]),
        (path(&["α", "λ"]), &[("dot-lists", "α λ"), ("dot-shorthand", "α")]),
        (path(&["a", ""]), &[("dot-shorthand", "a")]),
        (path(&["a b"]), &[("dot-lists", "a_b"), ("dot-shorthand", "a; b")]),
        (path(&["[xy]"]), &[("dot-lists", "[xy]"), ("dot-shorthand", "x; y")]),
        (path(&["a", "Σ", "[^b]"]), &[("dot-lists", "a Σ [^b]"), ("dot-shorthand", "a a a; a b a")]),
        (other, &[("dot-lists", "other; a b"), ("dot-shorthand", "b; a b")]),
        (
            path(&["!a", "b"]),
            &[("dot-lists", "!a b"), ("dot-guards", "!a&!b !a&b; !a&!b a&b; !a&b !a&b; !a&b a&b")],
        ),
        (path(&["SYN&ACK"]), &[("dot-lists", "SYN&ACK"), ("dot-guards", "SYN&ACK")]),
        (path(&["v:1.0"]), &[("dot-letters", "v:1.0")]),
        (octagon, &[("dot-lists", "ε; a"), ("dot-shorthand", "a")]),
        (moore, &[("dot-shorthand", "a")]),
        (plain_graph("p -> q [label=a]"), &[("dot-lts", "ε; a"), ("dot-lists", "")]),
        (
            plain_graph(r#"p -> q [label="a/x,b/y"]"#),
            &[("dot-mealy", "ε; a/x,b/y"), ("dot-lists", "ε; a/x; b/y")],
        ),
    ];
    for (text, readings) in cases {
        let message = refusal(&text, None);
        for (name, expected) in readings {
            assert!(message.contains(&format!("`--from {name}`")), "{message}");
            assert_eq!(language(&text, Some(name.parse().unwrap())), *expected, "{name}: {text}");
        }
    }
    assert!(refusal(&path(&["a"]), Some(Kind::DotLts)).contains("drawn as accepting"));
}
