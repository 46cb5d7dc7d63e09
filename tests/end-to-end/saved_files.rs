//! Every text format, in the forms in which people save files.

use crate::sandbox::Sandbox;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn forms(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
    let each_line = |change: fn(&str) -> String| {
        clean.lines().map(|line| change(line) + "\n").collect::<String>().into_bytes()
    };
    vec![
        ("a byte-order mark and CRLF", marked.clone().into_bytes()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(clean, u16::to_le_bytes)),
        ("CR", clean.replace('\n', "\r").into_bytes()),
        ("tabs", clean.replace(' ', "\t").into_bytes()),
        ("no-break spaces", clean.replace(' ', "\u{A0}").into_bytes()),
        ("indentation", each_line(|line| format!("  \t{line} "))),
        ("comments after the data", each_line(|line| format!("{line} // it's \"1 2"))),
        ("colour codes", each_line(|line| format!("\u{1B}[1;32m{line}\u{1B}[0m"))),
        ("no last newline", clean.trim_end().into()),
        ("legacy bytes in a comment", [b"// B\xFCchi\n", clean.as_bytes()].concat()),
    ]
}

#[test]
fn every_form_gives_the_same_result() {
    let sandbox = Sandbox::new();
    let suba = "2\nα 字\n2\n3\n1 α 2\n2 字 1\n1 α 1\n";
    sandbox.write("suba.txt", suba);
    sandbox.run("export suba.txt --output model.json").succeeds();
    let samples = [
        ("minimize file", "α 字\n2\n1 0\n0 1\n1 0\n1 1\n0 1\n".into()),
        ("minimize file", suba.into()),
        ("--plugin nba --input file", format!("25\n100\n5\n{suba}")),
        ("minimize file", "[p q]\nα, [p q] -> [r]\n字,[r]->[p q]\n[r]\n".into()),
        ("minimize file", sandbox.read("response.hoa")),
        ("minimize file --from ltl", "G(request ->\n F grant)\n".into()),
        (
            "minimize file",
            "digraph g {\n__start0 -> p;\np -> p [label=\"α, 字\"];\np [shape=doublecircle];\n}\n".into(),
        ),
        ("minimize file", sandbox.read("model.json")),
        ("--plugin @example_mq --input file", "MQ1\n25\n100\n5\nα 字\n".into()),
        ("convert file --from suba -a", format!("2\n{suba}{suba}")),
        ("convert file --from dba -a", "25\n100\n5\na b\n1\n3 3 1 1\n".into()),
        (
            "--config file",
            "plugin = \"nba\" # built in\nalphabet = [\"α\", \"字\"]\n[oracle]\ninput = 'suba.txt'\n".into(),
        ),
        (
            "--plugin nba --input suba.txt --eq approximate --tests 1 --set check.tests=0 --set equivalence.examples=file",
            "α $ α α 字 α\n".into(),
        ),
        ("stats file", "index,states,dimension,dfa_states,status\n1,2,3,4,ok\n2,2,5,8,ok\n".into()),
        ("stats file", "2 3 4\n2 5 8\n".into()),
    ];
    for (arguments, clean) in samples {
        sandbox.write("file", &clean);
        let expected = sandbox.run(arguments).succeeds();
        for (form, bytes) in forms(&clean) {
            sandbox.write("file", bytes);
            let run = sandbox.run(arguments);
            assert!(run.status == Some(0) && run.out == expected, "{form}, of:\n{clean}\n{}", run.err);
        }
    }
    for (form, bytes) in forms("$ α 字\nα $ α\n") {
        assert_eq!(
            sandbox.run_with_input("query suba.txt", bytes).succeeds(),
            "accepted\nrejected\n",
            "{form}"
        );
    }
}

#[test]
fn what_is_ambiguous_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("latin1.txt", b"a \xE9\n1\n1\n1\n0\n");
    sandbox.run("minimize latin1.txt").ends(2, &["latin1.txt:1:", "not UTF-8"]);
    sandbox.write("latin1.toml", b"alphabet = ['\xE9']\n");
    sandbox.run("--config latin1.toml").ends(2, &["latin1.toml:1:", "not UTF-8"]);
    sandbox.write("glued.txt", "a b// letters\n1\n1\n1\n0\n");
    sandbox.run("minimize glued.txt").ends(2, &["glued.txt:1:", "put a space"]);
}

#[test]
fn a_model_remembers_whether_it_was_proven_or_tested() {
    let sandbox = Sandbox::new();
    let has_note = |model: &str| {
        sandbox.run(&format!("export {model} --to hoa")).ends(0, &[]).err.contains("approximate model")
    };
    for (mode, evidence) in [("exact", "exact"), ("approximate --tests 2000", "tested")] {
        sandbox.run(&format!("--plugin nba --input abbb.txt --eq {mode} --output model.json")).succeeds();
        assert_eq!(sandbox.json("model.json")["evidence"], evidence);
        sandbox.run("minimize model.json --output model.txt").succeeds();
        assert!(sandbox.read("model.txt").starts_with(&format!("// evidence: {evidence}\n")));
        assert_eq!(has_note("model.txt"), evidence == "tested");
    }
    sandbox.run("--plugin nba --input abbb.txt --set limits.max_dimension=3 --output part.json").ends(4, &[]);
    assert_eq!(sandbox.json("part.json")["evidence"], "unfinished");
}

#[test]
fn stored_dot_and_receipts_still_open() {
    let sandbox = Sandbox::new();
    sandbox.copy_from("tests/stored");
    for model in ["model-1.dot", "dfa-1.dot"] {
        sandbox.run(&format!("equiv {model} paper.txt")).succeeds();
    }
    let answers = sandbox.run("query escaped-dfa-1.dot 'a &amp;' '&amp; &amp;'").succeeds();
    assert_eq!(answers.split_whitespace().collect::<Vec<_>>(), ["accepted", "rejected"]);
    let joined = sandbox.run("join shard-1.csv").ends(0, &["4 rows"]);
    assert!(
        joined.out == sandbox.read("shard-1.csv") && !joined.err.contains("not proven"),
        "{}",
        joined.err
    );
}
