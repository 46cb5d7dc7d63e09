//! Machines through JSON and DOT, and as pictures.

use alma_core::Limits;
use alma_core::draw::{Fold, MachinePicture, Style};
use alma_core::format::machine::{kind_of, read, write_dot, write_json};
use alma_core::format::{Automaton, Text};
use alma_core::m2ma::Evidence;
use alma_core::machine::{LinearMachine, Machine, MachineKind, output_name};
use alma_core::words::Alphabet;
use proptest::prelude::*;
use proptest::sample::subsequence;

use super::{LETTERS, delay_line, kind, machine, output_bits};

const AWKWARD_INPUTS: [&str; 12] =
    ["a/b", "\"", "\\", "\\n", "%2F", "a,b", "ε", "&amp;", "{x}", "a|b", "%20", "\\N"];
const AWKWARD_OUTPUTS: [&str; 14] =
    ["", "%", " ", "not found", "a / b", " a", "x|y", "a->b", "\"q\"", "\\", "%20", "a\nb", "&lt;", "%22}"];

fn json_of(machine: &LinearMachine) -> Text {
    let mut bytes = Vec::new();
    write_json(machine, &mut bytes).unwrap();
    Text::decode("model.json", bytes).unwrap()
}

fn dot_of(machine: &LinearMachine) -> Text {
    let mut bytes = Vec::new();
    let explicit = machine.to_machine(&Limits::default()).unwrap();
    write_dot(&explicit, machine.output_coding().bits(), &mut bytes).unwrap();
    Text::decode("model.dot", bytes).unwrap()
}

fn assert_comes_back(machine: LinearMachine) {
    let limits = Limits::default();
    let machine = machine.with_evidence(Evidence::Tested);
    for file in [json_of(&machine), dot_of(&machine)] {
        assert_eq!(kind_of(&file), Some(machine.kind()));
        let back = read(&file, None, &limits).unwrap();
        assert_eq!(json_of(&back).content(), json_of(&machine).content(), "{}", file.content());
        let refusal = Automaton::parse(&file, None).unwrap_err().to_string();
        assert!(refusal.contains("machine, which gives outputs"), "{refusal}");
    }
}

proptest! {
    #![proptest_config(crate::cases(200))]

    #[test]
    fn a_machine_comes_back_from_its_files(machine in kind().prop_flat_map(machine), bits in output_bits()) {
        assert_comes_back(machine.to_linear(bits, &Limits::default()).unwrap());
    }

    #[test]
    fn awkward_names_come_back_and_can_be_drawn(
        plain in kind().prop_flat_map(machine),
        inputs in subsequence(&AWKWARD_INPUTS[..], LETTERS),
        outputs in subsequence(&AWKWARD_OUTPUTS[..], 4),
    ) {
        let limits = Limits::default();
        let alphabet = Alphabet::new(inputs).unwrap();
        let states = 0..plain.states();
        let transitions = states.clone().flat_map(|state| alphabet.letters().map(move |letter| (state, letter)));
        let targets = transitions.map(|(state, letter)| plain.target(state, letter) as u32).collect();
        let indices = states.flat_map(|state| plain.outputs_of(state)).copied().collect();
        let names = outputs.into_iter().map(output_name).collect();
        let machine = Machine::new(plain.kind(), alphabet, names, targets, indices).unwrap();
        let linear = machine.to_linear(None, &limits).unwrap();

        let picture = MachinePicture::new(&linear, &Style::default(), &Fold::default(), &limits).unwrap();
        let svg = picture.drawn(&limits).unwrap().svg;
        let document = roxmltree::Document::parse(&svg).unwrap();
        let drawn_states = document.descendants().filter(|node| node.attribute("class") == Some("state"));
        assert_eq!(drawn_states.count(), machine.minimal().states());
        assert_comes_back(linear);
    }
}

#[test]
fn sparse_matrices_come_back_from_json() {
    let file = json_of(&delay_line(300));
    assert!(file.content().contains("\"ones\""));
    assert_eq!(read(&file, None, &Limits::default()).unwrap().matrices(), delay_line(300).matrices());
}

fn foreign(kind: MachineKind, body: &str) -> alma_core::Result<LinearMachine> {
    read(&Text::new("other.dot", format!("digraph g {{\n{body}\n}}")), Some(kind), &Limits::default())
}

#[test]
fn other_tools_spellings_of_one_machine_agree() {
    let mealy = [
        r#"q -> q [label="a/x y"]; q -> p [label="b/z"]; p -> q [label="a/z"]; p -> q [label="b/z"]; __start0 -> p"#,
        r#"__start0 -> p; p -> q [label="a, b / z"]; q -> q [label="a / x y"]; q -> p [label="b / z"]"#,
        r#"__start0 -> p; p -> q [label=<a | b<br/>z>]; q -> q [label=<a<br/>x y>]; q -> p [label=<b<br/>z>]"#,
        r#"__start0 -> p; p -> q [label="a/z\nb/z"]; q -> q [label="a/x%20y"]; q -> p [label="b/z"]"#,
    ];
    for body in mealy {
        let machine = foreign(MachineKind::Mealy, body).unwrap();
        let word = machine.alphabet().parse("b a b a a").unwrap();
        assert_eq!(machine.outputs(&word).unwrap(), ["z", "x%20y", "z", "z", "x%20y"], "{body}");
    }
    let moore = [
        r#"p [shape=record, label="p|off"]; q [shape=record, label="q|on/1"]"#,
        r#"p [shape=record, label="{ p | off }"]; q [shape=record, label="{ q | on/1 }"]"#,
        r#"p [label="0 / off"]; q [label="1 / on/1"]"#,
    ];
    for states in moore {
        let edges = r#"__start0 -> p; p -> q [label="a, b"]; q -> q [label="a"]; q -> p [label="b"]"#;
        let machine = foreign(MachineKind::Moore, &format!("{states}; {edges}")).unwrap();
        let output = |word| machine.outputs(&machine.alphabet().parse(word).unwrap()).unwrap().concat();
        assert_eq!(["", "b", "b a", "a b"].map(output), ["off", "on/1", "on/1", "off"], "{states}");
    }
}

#[test]
fn a_graph_that_is_no_such_machine_is_refused_with_the_cause() {
    use MachineKind::{Mealy, Moore};
    let cases = [
        (Mealy, r#"__start0 -> p; p -> q [label="a/x"]"#, "`q` has no edge for the input `a`"),
        (Mealy, r#"__start0 -> p; p -> p [label="a/x"]; p -> p [label="a/y"]"#, "two different edges"),
        (
            Mealy,
            r#"__start0 -> p; __start1 -> q; p -> q [label="a/x"]; q -> p [label="a/y"]"#,
            "2 states are marked",
        ),
        (Mealy, r#"__start0 -> p; p -> p [label="a"]"#, "`input/output`"),
        (Moore, r#"__start0 -> p; p -> p [label="a/x"]"#, "`p` has no output"),
    ];
    for (kind, body, cause) in cases {
        let error = foreign(kind, body).unwrap_err().to_string();
        assert!(error.starts_with("other.dot") && error.contains(cause), "{error}");
    }
}
