//! Streams, pipes, and the kinds of files that other tools write.

use crate::sandbox::Sandbox;

fn hoa(acceptance: &str, body: &str) -> String {
    format!(
        "HOA: v1.1\nStart: 0\nAP: 1 \"a\"\nAcceptance: {acceptance}\nproperties: !complete\n--BODY--\n{body}\n--END--\n"
    )
}

/// An automaton in which `a` is in set 0.
fn marking_a(acceptance: &str) -> String {
    hoa(acceptance, "State: 0 \"--END--\" [0] 0 {0} /* --ABORT-- */ [!0] 0")
}

#[test]
fn an_index_picks_an_automaton_from_a_stream() {
    let sandbox = Sandbox::new();
    let (often, rarely) = (marking_a("1 Inf(0)"), marking_a("1 Fin(0)"));
    let faulty = hoa("1 Inf(0)", "State: 0 [5] 0");
    sandbox.write("stream.hoa", [&often, "HOA: v1 States: --ABORT--\n", &faulty, &rarely].concat());
    sandbox.write("rarely.hoa", &rarely);
    assert_eq!(sandbox.run("query stream.hoa --index 1 '$ a' '$ !a'").succeeds(), "accepted\nrejected\n");
    assert_eq!(sandbox.run("query stream.hoa --index 3 '$ a' '$ !a'").succeeds(), "rejected\naccepted\n");
    sandbox.run("empty stream.hoa --index 2").ends(2, &["stream.hoa:16: automaton 2: 5 is out of range"]);
    sandbox.run("empty stream.hoa").ends(2, &["--index, from 1 to 3"]);
    sandbox.run("empty stream.hoa --index 4").ends(2, &["no automaton number 4"]);
    sandbox.run("empty stream.hoa --index 0").ends(2, &["no automaton number 0"]);
    sandbox.run("empty paper.txt --index 2").ends(2, &["only one"]);
    sandbox.run("equiv stream.hoa rarely.hoa --index 3").succeeds();
    sandbox.run("equiv stream.hoa stream.hoa --index 1,3").ends(1, &[]);
    sandbox.run("--plugin nba --input stream.hoa --set oracle.index=3 --output model.txt").succeeds();
    sandbox.run("equiv model.txt rarely.hoa").succeeds();
}

#[test]
fn an_unfinished_automaton_keeps_its_place_in_a_stream() {
    let sandbox = Sandbox::new();
    sandbox.write("stream.hoa", marking_a("1 f").replace("--END--\n", "") + &marking_a("1 t"));
    sandbox.run("empty stream.hoa --index 1").ends(2, &["automaton 1: the next automaton starts here"]);
    sandbox.run("empty stream.hoa --index 2").ends(1, &[]);
    sandbox.write("aborted.hoa", "HOA: v1 --ABORT--");
    sandbox.run("empty aborted.hoa").ends(2, &["aborted"]);
}

#[test]
fn a_dash_is_standard_input_and_is_read_once() {
    let sandbox = Sandbox::new();
    let response = sandbox.read("response.hoa");
    sandbox.run_with_input("equiv - response.hoa", &response).succeeds();
    sandbox.run_with_input("equiv - -", &response).succeeds();
    sandbox.run_with_input("--plugin nba --input - --output model.txt", &response).succeeds();
    sandbox.run_with_input("equiv response.hoa - --from hoa", sandbox.read("model.txt")).succeeds();
    sandbox.run_with_input("equiv - model.txt --from ltl", "G(request -> F grant)").succeeds();
    sandbox.run_with_input("empty -", "a b\n2\n").ends(2, &["standard input:2: "]);
    sandbox.run_with_input("empty -", "a U b").ends(2, &["--from ltl"]);
    sandbox.run("query -").ends(2, &["as arguments"]);
}

#[test]
fn hoa_is_over_finite_words_when_asked() {
    let sandbox = Sandbox::new();
    sandbox.write("last.hoa", hoa("1 Inf(0)", "State: 0 [t] 0 [0] 1 State: 1 {0}"));
    assert_eq!(
        sandbox.run("query last.hoa --from finite-hoa '!a a' 'a !a'").succeeds(),
        "accepted\nrejected\n"
    );
    sandbox.run("empty last.hoa").succeeds();
    sandbox.run("--plugin m2ma --input last.hoa").ends(2, &["--from finite-hoa"]);
    sandbox.run("--plugin m2ma --input last.hoa --set oracle.from=finite-hoa --output model.txt").succeeds();
    sandbox.run("equiv model.txt last.hoa --from finite-hoa").succeeds();
    sandbox.write("edges.hoa", marking_a("1 Inf(0)"));
    sandbox
        .run("equiv model.txt edges.hoa --from finite-hoa")
        .ends(2, &["edges.hoa:7: ", "some transitions"]);
}

#[test]
fn a_word_that_is_no_lasso_gets_one_hint() {
    let sandbox = Sandbox::new();
    let run = sandbox.run("query abbb.txt ab 'a $'").ends(0, &["`u $ v`"]);
    assert_eq!((run.out.as_str(), run.err.lines().count()), ("rejected\nrejected\n", 1));
    assert_eq!(sandbox.run("query abbb.txt '$ a'").err, "");
    assert_eq!(sandbox.run("query paper.txt b bb").err, "");
}

#[test]
fn named_letters_come_back_from_hoa() {
    let sandbox = Sandbox::new();
    sandbox.run("minimize abbb.txt --output model.json").succeeds();
    sandbox.run("export model.json --output back.hoa").succeeds();
    sandbox.run("equiv back.hoa model.json").succeeds();
    let expected = sandbox.run("query model.json '$ a b b b b b' '$ a'").succeeds();
    assert_eq!(sandbox.run("query back.hoa '$ a&!b b b b b b&!a' '$ a'").succeeds(), expected);
}

#[test]
fn hoa_past_a_limit_is_refused() {
    let each = |count: usize, part: &dyn Fn(usize) -> String, joint| {
        (0..count).map(part).collect::<Vec<_>>().join(joint)
    };
    let wide = |body: String| {
        let names = each(64, &|index| format!("\"p{index}\""), " ");
        hoa("0 t", &format!("State: 0 {body}")).replace("1 \"a\"", &format!("64 {names}"))
    };
    let streett = each(30, &|pair| format!("(Fin({}) | Inf({}))", 2 * pair, 2 * pair + 1), " & ");
    let dead_ends = each(16, &|index| format!(" State: {}", index + 1), "");
    let loops = each(60, &|set| format!("[t] 0 {{{set}}}"), " ");
    let sandbox = Sandbox::new();
    for (text, cause) in [
        (wide(each(17, &|index| format!("[{index}] {index}"), " ") + &dead_ends), "more than 65536 groups"),
        (
            wide(format!("[{}] 0", each(32, &|index| format!("{index}&{}", index + 32), "|"))),
            "decision diagram",
        ),
        (hoa(&format!("60 {streett}"), &format!("State: 0 {loops}")), "too many cases"),
        (hoa(&format!("65 {}", each(65, &|set| format!("Inf({set})"), "&")), ""), "more than 64 sets"),
    ] {
        sandbox.write("large.hoa", text);
        sandbox.run("minimize large.hoa").ends(2, &["large.hoa:", cause]);
    }
}
