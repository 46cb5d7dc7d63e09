//! Operations and export.

use crate::sandbox::Sandbox;

fn infinitely_often(sandbox: &Sandbox, name: &str) {
    let body = "State: 0 [0] 0 {0} [!0] 0";
    sandbox.write(
        &format!("{name}.hoa"),
        format!("HOA: v1 Start: 0 AP: 1 \"{name}\" Acceptance: 1 Inf(0) --BODY-- {body} --END--"),
    );
}

#[test]
fn buchi_automata_are_matched_by_their_propositions() {
    let sandbox = Sandbox::new();
    ["grant", "request"].into_iter().for_each(|name| infinitely_often(&sandbox, name));
    assert_eq!(sandbox.run("includes response.hoa grant.hoa").succeeds(), "included\n");
    let printed = sandbox.run("includes grant.hoa response.hoa").ends(1, &[]).out;
    assert!(printed.ends_with("witness: $ !grant&!request\nthat is: (!grant&!request)^ω\n"), "{printed}");
    sandbox.run("combine and response.hoa request.hoa --output busy.json").succeeds();
    sandbox.run("combine minus busy.json grant.hoa --output starved.txt").succeeds();
    assert_eq!(sandbox.run("empty starved.txt").succeeds(), "empty\n");
    sandbox.run("complement grant.hoa --output rarely.hoa").succeeds();
    assert_eq!(
        sandbox.run("query rarely.hoa 'grant $ !grant' '$ grant !grant' grant").succeeds(),
        "accepted\nrejected\nrejected\n"
    );
}

#[test]
fn letters_are_matched_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("only-a.txt", "a b\n1\n1\n1\n0\n");
    sandbox.write("swapped.txt", "b a\n1\n1\n0\n1\n");
    sandbox.write("other.txt", "a c\n1\n1\n1\n0\n");
    sandbox.run("equiv only-a.txt swapped.txt").succeeds();
    assert!(
        sandbox
            .run("equiv only-a.txt paper.txt")
            .ends(1, &[])
            .out
            .contains("only-a.txt accepts the witness, and paper.txt rejects it\nwitness: a\n")
    );
    assert!(sandbox.run("empty only-a.txt").ends(1, &[]).out.contains("the empty word"));
    sandbox.run("equiv only-a.txt other.txt").ends(0, &["only the first automaton has b"]);
    sandbox.write("unlike.txt", "c d\n1\n1\n1\n0\n");
    sandbox.run("equiv only-a.txt unlike.txt").ends(2, &["cannot be matched", "share no letter"]);
    sandbox.run("combine or only-a.txt abbb.txt").ends(2, &["infinite words"]);
}

#[test]
fn a_learned_language_goes_back_to_hoa_and_ba() {
    let sandbox = Sandbox::new();
    for (input, output) in
        [("response.hoa", "back.hoa"), ("response.hoa", "back.ba"), ("abbb.txt", "back.ba")]
    {
        sandbox.run(&format!("--plugin nba --input {input} --output model.txt")).succeeds();
        assert!(
            !sandbox.run(&format!("export model.txt --output {output}")).ends(0, &[]).err.contains("warning")
        );
        sandbox.run(&format!("equiv {input} {output}")).succeeds();
    }
    // This accepts `$ a`, but not `a $ a`.
    sandbox.write("uneven.txt", "a $\n3\n0 0 1\n0 0 0\n0 0 1\n0 0 1\n0 1 0\n0 0 0\n0 0 0\n");
    sandbox.run("export uneven.txt --to hoa").ends(0, &["warning: this model does"]);
}

#[test]
fn pictures_carry_vectors_and_keep_letters_as_text() {
    let sandbox = Sandbox::new();
    for format in ["dfa-dot", "dfa-svg"] {
        let picture = sandbox.run(&format!("export paper.txt --to {format}")).succeeds();
        assert!(
            ["100", "010", "101", "001", "111", "110"]
                .iter()
                .all(|vector| picture.contains(&format!("\"{vector}\""))
                    || picture.contains(&format!(">{vector}<")))
        );
    }
    sandbox.write("odd.txt", "<C-v> \" a&!b \\n\n1\n1\n1\n1\n1\n1\n");
    assert!(sandbox.run("export odd.txt --to svg").succeeds().contains(r#">&lt;C-v&gt;, ", a&amp;!b, \n<"#));
    assert!(
        sandbox.run("export odd.txt --to dot").succeeds().contains(r#"label="<C-v>, \", a&amp;!b, \\n""#)
    );
    sandbox.run("generate m2ma --dimension 1000 --output large.json").succeeds();
    let matrices = sandbox.run("export large.json --to svg --draw matrices").succeeds();
    assert!(matrices.contains("1000 × 1000 matrices") && matrices.len() < 1_000_000);
}
