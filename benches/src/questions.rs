//! Each question on each kind of file, at two sizes. Where the job is linear, ten times the size should
//! cost about ten times as much.

use std::fs;

use crate::host::Host;
use crate::{Result, duration, heading};

/// Each is asked of the file `INPUT`. `TWIN` is a copy of it, and `PART` accepts only some of its words.
const ANY_WORDS: &[&str] = &["empty INPUT", "equiv INPUT TWIN", "includes INPUT PART"];
const FINITE_WORDS: &[&str] = &[
    "query INPUT a",
    "minimize INPUT -o out.json",
    "complement INPUT -o out.json",
    "combine and INPUT TWIN -o out.json",
    "export INPUT --to finite-hoa",
];
/// The M2MA of a ring's lassos has a quadratic dimension, so it is not made.
const INFINITE_WORDS: &[&str] = &["query INPUT $", "export INPUT --to hoa"];

struct Family {
    name: &'static str,
    extension: &'static str,
    flags: &'static str,
    /// The text of the file with so many states.
    text: fn(usize) -> String,
    /// Takes some words out of such a text's language.
    part: fn(&str) -> String,
    further_questions: &'static [&'static str],
    smaller_size: usize,
}

/// `a` goes round, and `b` stays. The last state accepts.
fn ring(states: usize, transition: impl Fn(usize, &str, usize) -> String) -> String {
    let of_state = |state| transition(state, "a", (state + 1) % states) + &transition(state, "b", state);
    (0..states).map(of_state).collect()
}

fn dot(states: usize) -> String {
    let edges = ring(states, |source, letter, target| format!("s{source} -> s{target} [label={letter}]\n"));
    format!("digraph {{\n__start0 -> s0\n{edges}s{} [shape=doublecircle]\n}}\n", states - 1)
}

/// The letter that is so far from the end is `a`.
fn dot_nfa(states: usize) -> String {
    let chain: String = (2..states).map(|to| format!("s{} -> s{to} [label=\"a, b\"]\n", to - 1)).collect();
    let start = "__start0 -> s0\ns0 -> s0 [label=\"a, b\"]\ns0 -> s1 [label=a]";
    format!("digraph {{\n{start}\n{chain}s{} [shape=doublecircle]\n}}\n", states - 1)
}

fn ba(states: usize) -> String {
    let edges = ring(states, |source, letter, target| format!("{letter},[{source}]->[{target}]\n"));
    format!("[0]\n{edges}[{}]\n", states - 1)
}

fn ba_without_a_loop(text: &str) -> String {
    text.replace("b,[5]->[5]", "")
}

fn hoa(states: usize) -> String {
    let state = |state: usize| {
        let mark = if state + 1 == states { " {0}" } else { "" };
        format!("State: {state}{mark} [0] {} [!0] {state}\n", (state + 1) % states)
    };
    let body: String = (0..states).map(state).collect();
    format!("HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0) --BODY--\n{body}--END--\n")
}

fn ltl(states: usize) -> String {
    format!("X[{states}]a")
}

const FAMILIES: [Family; 6] = [
    Family {
        name: "DFA in DOT",
        extension: "dot",
        flags: "",
        text: dot,
        part: |text| text.replace("s5 -> s5 [label=b]", ""),
        further_questions: FINITE_WORDS,
        smaller_size: 10_000,
    },
    Family {
        name: "NFA in DOT",
        extension: "dot",
        flags: "",
        text: dot_nfa,
        part: |text| text.replace("s5 [label=\"a, b\"]", "s5 [label=a]"),
        further_questions: &["minimize INPUT -o out.json"],
        smaller_size: 10_000,
    },
    Family {
        name: "DFA in BA",
        extension: "ba",
        flags: " --from finite-ba",
        text: ba,
        part: ba_without_a_loop,
        further_questions: &[],
        smaller_size: 10_000,
    },
    Family {
        name: "Büchi in BA",
        extension: "ba",
        flags: "",
        text: ba,
        part: ba_without_a_loop,
        further_questions: INFINITE_WORDS,
        smaller_size: 10_000,
    },
    Family {
        name: "Büchi in HOA",
        extension: "hoa",
        flags: "",
        text: hoa,
        part: |text| text.replace("[!0] 5\n", "\n"),
        further_questions: INFINITE_WORDS,
        smaller_size: 10_000,
    },
    Family {
        name: "X[n]a",
        extension: "ltl",
        flags: "",
        text: ltl,
        part: |text| text.replace('a', "(a & Xa)"),
        further_questions: INFINITE_WORDS,
        smaller_size: 900,
    },
];

pub fn tenfold(host: &Host) -> Result {
    heading("File | Command | States | Cost | Cost at ten times the states | Ratio of times");
    for family in &FAMILIES {
        let sizes = [family.smaller_size, 10 * family.smaller_size];
        let name = |role: &str, size: usize| format!("{role}{size}.{}", family.extension);
        for size in sizes {
            let text = (family.text)(size);
            let part = (family.part)(&text);
            assert_ne!(part, text);
            for (role, text) in [("INPUT", &text), ("TWIN", &text), ("PART", &part)] {
                fs::write(host.file(&name(role, size)), text)?;
            }
        }
        for question in ANY_WORDS.iter().chain(family.further_questions) {
            let [smaller, larger] = sizes.map(|size| {
                let with_file = |command: String, role| command.replace(role, &name(role, size));
                let command = ["INPUT", "TWIN", "PART"].into_iter().fold(question.to_string(), with_file);
                host.best(3, &(command + family.flags), "")
            });
            let (smaller, larger) = (smaller?, larger?);
            print!("| {} | {} | {} |", family.name, question.split(' ').next().unwrap_or_default(), sizes[0]);
            for cost in [&smaller, &larger] {
                print!(" {}, {} MB |", duration(cost.seconds), cost.megabytes);
            }
            println!(" {:.0} |", larger.seconds / smaller.seconds);
        }
    }
    Ok(())
}
