//! LTL formulas as oracles and as inputs.

use crate::sandbox::Sandbox;

const RESPONSE: &str = "--set 'oracle.formula=G(request -> F grant)'";

#[test]
fn a_formula_is_learned_exactly_however_it_is_given() {
    let sandbox = Sandbox::new();
    sandbox.write("property.ltl", "# every request is granted\r\n[](request => <>grant)\r\n");
    for oracle in [
        format!("--plugin ltl {RESPONSE}"),
        format!("--plugin @ltl {RESPONSE}"),
        format!("--plugin ltl {RESPONSE} --isolate"),
        "--plugin ltl --input property.ltl".into(),
    ] {
        let report = sandbox.report(&format!("{oracle} --output model.json"));
        assert_eq!((&report["status"], &report["check"]["failed"]), (&"exact".into(), &0.into()), "{oracle}");
        sandbox.run("equiv model.json response.hoa").succeeds();
    }
}

#[test]
fn a_formula_works_wherever_an_automaton_does() {
    let sandbox = Sandbox::new();
    sandbox.write("property.ltl", "G(request -> F grant)");
    sandbox.write("stronger.txt", "G(request -> X grant)");
    sandbox.write("absurd.ltl", "GFa & FG!a");
    sandbox.run("equiv property.ltl response.hoa").succeeds();
    sandbox.run("includes property.ltl stronger.txt --from ltl").succeeds();
    sandbox.run("includes stronger.txt property.ltl --from ltl").ends(1, &[]);
    sandbox.run("empty absurd.ltl").succeeds();
    assert_eq!(sandbox.run("query property.ltl '$ request&!grant'").out, "rejected\n");
}

#[test]
fn past_a_limit_the_formula_still_answers_tests() {
    let sandbox = Sandbox::new();
    let limited = "--plugin ltl --set 'oracle.formula=G(a -> XXb)' --set limits.max_states=2";
    sandbox.write("property.ltl", "G(a -> XXb)");
    assert_eq!(sandbox.report(&format!("{limited} --output model.json"))["status"], "approximate");
    sandbox.run("equiv model.json property.ltl").succeeds();
    sandbox.run(&format!("{limited} --eq exact")).ends(4, &["limits.max_states"]);
}

#[test]
fn a_faulty_formula_is_refused_with_its_line() {
    let sandbox = Sandbox::new();
    sandbox.write("two.ltl", "G a\nReady\n");
    sandbox.run("--plugin ltl --input two.ltl").ends(2, &["two.ltl:2:", "only one formula"]);
    sandbox.run("--plugin ltl --set 'oracle.formula=a U'").ends(2, &["oracle.formula", "the formula ends"]);
    sandbox.run("--plugin ltl").ends(2, &["it needs a formula"]);
    sandbox.run(&format!("--plugin ltl {RESPONSE} --input two.ltl")).ends(2, &["not both"]);
}
