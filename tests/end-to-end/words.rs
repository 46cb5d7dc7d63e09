//! `describe`, `words`, `count`, `equiv --witnesses`, and regular expressions as files.

use crate::sandbox::Sandbox;

/// `number.json` is the model of an integer without leading zeros.
fn with_number() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("number.regex", "^-?(0|[1-9]\\d*)$\r\n");
    sandbox.run("export number.regex --alphabet 0-9+- -o number.json").succeeds();
    sandbox
}

#[test]
fn words_are_listed_drawn_and_counted() {
    let sandbox = with_number();
    assert_eq!(
        sandbox.run("words number.json --count 12").succeeds().replace('\n', ","),
        "0,1,2,3,4,5,6,7,8,9,1 0,1 1,"
    );
    assert_eq!(sandbox.run("words number.json --count 4 --rejected").succeeds(), "\n+\n-\n0 0\n");
    assert_eq!(sandbox.run("count number.json --length 40").succeeds(), format!("99{}\n", "0".repeat(38)));
    assert_eq!(sandbox.run("count number.json --length 2 --rejected").succeeds(), "44\n");

    let drawn = |seed: u8| {
        sandbox.run(&format!("words number.json -n 20 --length 60 --random --seed {seed}")).succeeds()
    };
    assert!(drawn(1) == drawn(1) && drawn(1) != drawn(2));
    assert_eq!(sandbox.run_with_input("query number.json", drawn(1)).succeeds(), "accepted\n".repeat(20));
    assert_eq!(
        sandbox.run("words number.json --length 0 --random").ends(0, &["no word of length 0"]).out,
        ""
    );
    sandbox.run("words number.json --random").ends(2, &["--length"]);
    sandbox.run("count number.json --length 99999999999").ends(4, &["at most"]);
}

#[test]
fn the_words_of_a_buchi_automaton_are_lassos() {
    let sandbox = Sandbox::new();
    sandbox.write("often-a.ba", "a,p->q\nb,p->p\na,q->q\nb,q->p\nq\n");
    sandbox.write("all.ba", "a,p->p\nb,p->p\n");
    assert_eq!(sandbox.run("words often-a.ba --count 2").ends(0, &["lassos"]).out, "$ a\na $ a\n");
    assert_eq!(sandbox.run("words often-a.ba --count 1 --rejected").succeeds(), "$ b\n");
    assert!(sandbox.run("describe often-a.ba").succeeds().contains("(b)^ω"));
    assert!(sandbox.run("equiv often-a.ba all.ba --witnesses 3").ends(1, &[]).out.contains("witness: $ b\n"));
    sandbox.run("export often-a.ba --to regex").ends(2, &["infinite"]);
    sandbox.write("a.regex", "a*");
    sandbox.run("equiv often-a.ba a.regex").ends(2, &["a.regex", "infinite"]);
}

#[test]
fn each_witness_says_which_side_accepts_it() {
    let sandbox = with_number();
    sandbox.write("guess.regex", r"\+?\d+|-[1-9]\d*");
    let run = sandbox.run("equiv number.json guess.regex --witnesses 9").ends(1, &[]);
    let mut found: Vec<_> = run.out.split("witness: ").skip(1).collect();
    found.sort_unstable();
    let expected = [("+ 0", "guess.regex"), ("- 0", "number.json"), ("0 0", "guess.regex")];
    assert_eq!(found, expected.map(|(word, side)| format!("{word}\n  only {side} accepts it\n")));
    assert_eq!(sandbox.run("equiv number.regex number.json --witnesses 9").succeeds(), "equivalent\n");
    assert_eq!(
        sandbox.run("equiv number.json guess.regex").ends(1, &[]).out,
        "not equivalent: guess.regex accepts the witness, and number.json rejects it\nwitness: 0 0\n"
    );
}

#[test]
fn a_description_has_the_facts() {
    let sandbox = with_number();
    let description = sandbox.run("describe number.json").succeeds();
    for fact in [
        "dimension 4",
        "5 states",
        "  1 2 3 4 5 6 7 8 9\n",
        "holds any of these: +",
        "ε",
        "infinite",
        "-?(0|[1-9][0-9]*)",
    ] {
        assert!(description.contains(fact), "no {fact:?} in: {description}");
    }
    sandbox.write(
        "door.dot",
        "digraph { __start0 -> 0; 0 -> 1 [label=open]; 1 -> 2 [label=shut]; 2 [shape=doublecircle] }",
    );
    let description = sandbox.run("describe door.dot").succeeds();
    assert!(description.contains("it has 1 word,") && description.contains("1 -> 2   shut"), "{description}");
    sandbox.run("export door.dot -o door.regex").ends(2, &["`open` has several"]);
}

#[test]
fn a_pattern_is_read_wherever_an_automaton_is() {
    let sandbox = with_number();
    sandbox.run_with_input("equiv - number.json --from regex", "-?[1-9][0-9]*|-?0").succeeds();
    sandbox.write("verbose.regex", "(?x) -?  # the sign\n ( 0 | [1-9] \\d* )\n");
    sandbox.run("equiv number.json verbose.regex").succeeds();
    sandbox.write("ab.regex", "[ab]{2}");
    sandbox.write("c.regex", "c");
    sandbox.run("combine or ab.regex c.regex -o both.regex").ends(0, &["a b c"]);
    assert_eq!(sandbox.read("both.regex"), "[ab]{2}|c\n");
    assert_eq!(sandbox.run("query both.regex ab bc").succeeds(), "accepted\nrejected\n");
    assert_eq!(
        sandbox.run("count ab.regex --length 2 --alphabet 'a x'").ends(0, &["also names b"]).out,
        "1\n"
    );
    sandbox.run("--plugin m2ma --input ab.regex -o learned.regex").succeeds();
    assert_eq!(sandbox.read("learned.regex"), "[ab]{2}\n");
}

#[test]
fn a_pattern_that_could_be_misread_is_refused() {
    let sandbox = with_number();
    sandbox.run("words number.regex").ends(2, &["--alphabet"]);
    sandbox.run("words number.json --alphabet 01").ends(2, &["--from regex"]);
    for (content, causes) in [
        ("\n0(1", ["bad.regex:2", "character 2"]),
        ("0\n1\n", ["bad.regex:2", "one line"]),
        ("01 \n", ["bad.regex:1", "white space"]),
        ("\n", ["bad.regex", "empty"]),
    ] {
        sandbox.write("bad.regex", content);
        sandbox.run("words bad.regex").ends(2, &causes);
    }
}

#[test]
fn a_model_without_a_short_pattern_is_not_lost() {
    let sandbox = Sandbox::new();
    sandbox.run("generate m2ma --dimension 30 -o dense.txt").succeeds();
    sandbox.run("--plugin m2ma --input dense.txt -o dense.regex").ends(4, &["too large", "dense.regex.json"]);
    assert!(!sandbox.path("dense.regex").exists());
    sandbox.run("equiv dense.txt dense.regex.json").succeeds();
}
