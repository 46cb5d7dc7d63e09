//! The formats of CADP, Mata and JFLAP, and those that are only named.

use alma_core::format::{Automaton, Kind, Text};
use alma_core::{Limits, M2ma, Result};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::naive::words;

fn read(text: &str, kind: Option<Kind>) -> Result<M2ma> {
    Automaton::parse(&Text::new("test", text), kind)?.to_m2ma(&Limits::default())
}

/// The accepted words of up to three letters, by length and then by name, with `; ` between them.
#[track_caller]
pub fn language(text: &str, kind: Option<Kind>) -> String {
    let model = read(text, kind).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let accepted = words(model.alphabet().size(), 3).into_iter().filter(|word| model.accepts(word));
    let mut spelled: Vec<_> = accepted.map(|word| (word.len(), model.alphabet().spell(&word))).collect();
    spelled.sort();
    let spelled = spelled.iter().map(|(length, word)| if *length == 0 { "ε" } else { word });
    spelled.collect::<Vec<_>>().join("; ")
}

#[track_caller]
pub fn refusal(text: &str, kind: Option<Kind>) -> String {
    read(text, kind).expect_err(text).to_string()
}

/// A file of JFLAP whose state 0 is initial, and whose state 1 is final.
fn jflap(transitions: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?><!--A comment.--><structure>&#13;\n\
         <type>fa</type><automaton><state id=\"0\" name=\"q0\"><x>1.0</x><initial/></state>\n\
         <state id=\"1\"><final/></state><state id=\"2\"/>\n{transitions}</automaton></structure>"
    )
}

fn transition(from: usize, read: &str, to: usize) -> String {
    format!("<transition>\n<from>{from}</from><to>{to}</to><read>{read}</read></transition>")
}

const STATES: usize = 6;

/// Whether a word over 0 and 1 leads from state 0 to one of the `finals`. The letter 2 is the empty word.
fn accepts_naively(transitions: &[(usize, usize, usize)], finals: &[usize], word: &[usize]) -> bool {
    let mut reached = vec![(0, 0)];
    let mut done = 0;
    while let Some(&(state, position)) = reached.get(done) {
        for &(source, letter, target) in transitions {
            let next = (target, position + usize::from(letter != 2));
            if source == state
                && (letter == 2 || word.get(position) == Some(&letter))
                && !reached.contains(&next)
            {
                reached.push(next);
            }
        }
        done += 1;
    }
    finals.iter().any(|&state| reached.contains(&(state, word.len())))
}

proptest! {
    #![proptest_config(crate::cases(500))]

    #[test]
    fn moves_on_the_empty_word_are_removed(
        transitions in vec((0..STATES, prop_oneof![0..3usize, Just(2)], 0..STATES), 0..14),
        finals in vec(0..STATES, 1..3),
    ) {
        let mut text = "@NFA-explicit\n%Alphabet-enum 0 1\n%Epsilon 2\n%Initial q0\n".to_owned();
        text.extend(finals.iter().map(|state| format!("%Final q{state}\n")));
        text.extend(transitions.iter().map(|(source, letter, target)| format!("q{source} {letter} q{target}\n")));
        let model = read(&text, None).unwrap();
        for word in words(2, 5) {
            let letters: Vec<_> = word.iter().map(|letter| letter.index()).collect();
            prop_assert_eq!(model.accepts(&word), accepts_naively(&transitions, &finals, &letters));
        }
    }
}

#[test]
fn an_aldebaran_file_stands_for_its_traces() {
    let with = |action: &str| format!("des (1,2,3)\n(1, {action}, 0)\n(0,\"put(x, 2)\",2)\n");
    for (action, kind, expected) in [
        ("get", None, "ε; get; get put(x,_2)"),
        ("\"tau\"", None, "ε; put(x,_2)"),
        ("i", None, "ε; put(x,_2)"),
        ("\"i\"", Some(Kind::AutWeak), "ε; put(x,_2)"),
        ("\"i\"", Some(Kind::AutStrong), "ε; i; i put(x,_2)"),
    ] {
        assert_eq!(language(&with(action), kind), expected);
    }
    for (text, cause) in [
        (with("\"i\""), "`--from aut-weak`"),
        (with("\"a"), "test:2: this label has no closing quote"),
        (with("a").replace("(1,2,3)", "(1,3,3)"), "expected transition 3 of the 3"),
        (with("a").replace("(1,2,3)", "(1,1,3)"), "test:3: expected the end of the file"),
        (with("a").replace("(1,2,3)", "(1,2,2)"), "test:3: 2 is out of range"),
        (with("a").replace("(1,2,3)", "(1,2)"), "test:1: expected `des"),
    ] {
        assert!(refusal(&text, None).contains(cause), "{}", refusal(&text, None));
    }
}

#[test]
fn mata_is_read_with_its_keys_and_formulas() {
    let with =
        |keys: &str| format!("# A comment.\n@NFA-explicit\np a q # another\nq \"b c\" \\\n r\n{keys}\n");
    for (keys, expected) in [
        ("%Initial p\n%Final r", "a b_c"),
        ("%Alphabet-auto\n%Initial p | q\n%Final q\n%Final r", "ε; a; b_c; a b_c"),
        ("%Initial p\n%Final !p & !r", "a"),
        ("%Initial p\n%Final true", "ε; a; a b_c"),
        ("%Initial p\n%Final r\n%Epsilon a", "b_c"),
        ("%Initial p\n%Final q\n%Alphabet-utf\np [x-y] q", "a; x; y"),
        ("%Initial p\n%Final", ""),
    ] {
        assert_eq!(language(&with(keys), None), expected, "{keys}");
    }
    assert_eq!(language("@NFA\n%States p q\n%Initial p\n%Final q\np () q\np a q", None), "ε; a");
    for (text, cause) in [
        (with("%Final r"), "no line `%Initial`"),
        (with("%Initial p\n%Finals r"), "test:7: `%Finals` is no key"),
        (with("%Initial p & q"), "expected a list of states"),
        (with("%Initial p\n%Alphabet-enum a"), "`b c` is not in the file's alphabet"),
        (with("%Initial p\np q"), "expected a transition"),
        (with("%Initial p\n@NFA-explicit"), "a second section"),
        ("@NFA-bits\n%Initial p\np (a1 & !a2) q".into(), "mintermizes"),
    ] {
        assert!(refusal(&text, None).contains(cause), "{}", refusal(&text, None));
    }
}

#[test]
fn jflap_reads_strings() {
    for (transitions, expected) in [
        (transition(0, "ab", 2) + &transition(2, "", 1), "a b"),
        (transition(0, "&lt; &#36;", 1), "< %20 $"),
        (transition(0, "[1-3]", 1), "1; 2; 3"),
        (transition(0, "a,b", 1), "a , b"),
    ] {
        assert_eq!(language(&jflap(&transitions), None), expected);
    }
    let good = jflap(&transition(0, "a", 1));
    for (text, cause) in [
        (jflap(&transition(0, "a", 7)), "test:4: expected the id of a state in `<to>`"),
        (good.replace(">fa<", ">pda<"), "a pushdown automaton"),
        (good.replace("<initial/>", ""), "no initial state"),
        (good.replace("id=\"2\"", "id=\"1\""), "the same id"),
        (good.replace("</read>", "</red>"), "test:5: this is not well-formed XML"),
        (good.replace("</structure>", ""), "the file ends here"),
        (jflap(&"<a>".repeat(100_000)), "not well-formed XML"),
    ] {
        assert!(refusal(&text, None).contains(cause), "{}", refusal(&text, None));
    }
}

#[test]
fn a_format_that_is_not_read_is_named_with_a_way_to_convert_it() {
    for (text, name, remedy) in [
        ("/* Fa */\nnever { /* a,b -> c */\naccept_all:\n skip\n}", "a never claim", "autfilt"),
        ("DRA v2 explicit\nStates: 1\n", "ltl2dstar", "autfilt"),
        ("1 1\n0 1 0 -1\n0 t\n-1\n", "LBTT", "autfilt"),
        ("Ops f:2 a:0\nAutomaton A\nTransitions\nf(p,q) -> q\n", "Timbuk", ".mata"),
        ("@DFA 1\n0 a 1\n", "FAdo", "dotFormat"),
        ("0 1 a a\n1 2 b b 0.5\n2\n", "OpenFst", "fstdraw"),
        ("DFA for formula with free variables: A\nInitial state: 0\n", "MONA", "mona -gw"),
        ("<?xml version=\"1.0\"?>\n<Structure label-on=\"Transition\"></Structure>", "GOAL", "HOA"),
        ("{\"states\": [], \"transitions\": {}}", "JSON", "DOT"),
    ] {
        let message = refusal(text, None);
        assert!(message.contains("which is not read") && message.contains(name), "{message}");
        assert!(message.contains(remedy), "{message}");
    }
    // The letters of an M2MA may look like the start of any of these.
    for letters in ["never {", "@DFA 1", "des (", "@NFA-explicit", "<structure>", "0 1 2"] {
        let matrices = "1\n".repeat(letters.split(' ').count());
        assert!(read(&format!("{letters}\n1\n1\n{matrices}"), None).is_ok(), "{letters}");
    }
}
