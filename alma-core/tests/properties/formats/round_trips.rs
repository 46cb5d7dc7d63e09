//! Whatever is written is recognized, and read back as the same language.

use alma_core::buchi::{Nba, State};
use alma_core::format::alma::{self, TestHints};
use alma_core::format::{Automaton, Kind, Text, ba, dot, hoa, json};
use alma_core::words::{Alphabet, Letter};
use alma_core::{Dfa, Limits, M2ma, Random, generate};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{assert_equivalent, model, written};

/// Letters are put together from these: the syntax of every format.
const PIECES: [&str; 44] = [
    "a",
    "b",
    "0",
    "1",
    "7",
    "-",
    "->",
    ">",
    "<",
    ",",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "\"",
    "'",
    "\\",
    "/",
    "/*",
    "*/",
    "%",
    "%20",
    "#",
    "&",
    "&#45;",
    "!",
    "|",
    ";",
    "=",
    ":",
    "$",
    "ε",
    "é",
    "true",
    "HOA:",
    "--END--",
    "--ABORT--",
    "digraph",
    "put(k,v)",
    "\\n",
    "_",
    "@",
];

fn odd_alphabet() -> impl Strategy<Value = Alphabet> {
    let letter = vec(select(&PIECES[..]), 1..3).prop_map(|pieces| pieces.concat());
    vec(letter, 1..4).prop_filter_map("legal letters", |names| Alphabet::new(names).ok())
}

fn assert_same(read: &M2ma, original: &M2ma) {
    let sorted =
        |model: &M2ma| model.alphabet().names().iter().cloned().collect::<std::collections::BTreeSet<_>>();
    assert_eq!(sorted(read), sorted(original));
    assert_eq!(read.alphabet().dollar().is_some(), original.alphabet().dollar().is_some());
    assert_equivalent(read, original);
}

proptest! {
    #![proptest_config(crate::cases(1000))]

    #[test]
    fn models_with_odd_letters_come_back(alphabet in odd_alphabet(), is_finite: bool, dimension in 1..4usize, seed: u64) {
        let alphabet = if is_finite { Alphabet::finite(alphabet.names()).unwrap() } else { alphabet };
        let limits = Limits::default();
        let original = generate::m2ma(&alphabet, dimension, &mut Random::new(seed));
        let dfa = Dfa::of(&original, &limits).unwrap().0;
        for text in [
            written(|out| alma::write_m2ma(&original, out)),
            written(|out| json::write(&original, out)),
            written(|out| dot::write_m2ma(&original, out)),
            written(|out| dot::write_dfa(&dfa, out)),
            written(|out| hoa::write_dfa(&dfa, out)),
        ] {
            assert_same(&model(&text), &original);
        }
        let text = Text::new("test", written(|out| ba::write_dfa(&dfa, out)));
        assert_same(&Automaton::parse(&text, Some(Kind::FiniteBa)).unwrap().to_m2ma(&limits).unwrap(), &original);
    }

    #[test]
    fn buchi_automata_with_odd_letters_come_back(
        alphabet in odd_alphabet().prop_filter("no `$`", |alphabet| alphabet.dollar().is_none()),
        states in 1..3u32,
        parts in vec((0..2u32, 0..6u32, 0..2u32), 0..6),
    ) {
        let transition = |&(source, letter, target): &(u32, u32, u32)| {
            (State(source % states), Letter(letter % alphabet.size() as u32), State(target % states))
        };
        let transitions: Vec<_> = parts.iter().map(transition).collect();
        let nba = Nba::new(alphabet.clone(), states as usize, &[State(0)], &[State(states - 1)], &transitions).unwrap();
        let original = nba.to_m2ma(&Limits::default()).unwrap();
        for text in [
            written(|out| alma::write_buchi(&nba, None, out)),
            written(|out| alma::write_buchi(&nba, Some(TestHints { max_length: 1, tests: 1, limit: 1 }), out)),
            written(|out| ba::write(&nba, out)),
            written(|out| hoa::write(&nba, out)),
        ] {
            assert_same(&model(&text), &original);
        }
    }
}

#[test]
fn an_alphabet_that_looks_like_a_transition_needs_no_heading() {
    let model = model("put(k,v) client->server\n1\n1\n1\n0\n");
    assert!(model.accepts(&model.alphabet().parse("put(k,v)").unwrap()));
}

#[test]
fn any_number_of_named_letters_comes_back_from_hoa() {
    for count in [2, 16, 17, 64, 65, 300] {
        let alphabet = Alphabet::new((0..count).map(|index| format!("l{index}"))).unwrap();
        let transitions: Vec<_> =
            (0..count).map(|index| (State(index % 2), Letter(index), State(index / 2 % 2))).collect();
        let nba = Nba::new(alphabet, 2, &[State(0)], &[State(0)], &transitions).unwrap();
        let (text, original) =
            (written(|out| hoa::write(&nba, out)), nba.to_m2ma(&Limits::default()).unwrap());
        assert_same(&model(&text), &original);
        // Other tools drop the item that says that the propositions are letters.
        if count <= 64 {
            assert_equivalent(&model(&text.replace("alma-letters: named", "")), &original);
        }
    }
}
