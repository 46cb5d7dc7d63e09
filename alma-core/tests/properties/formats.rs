mod conditions;
mod propositions;
mod round_trips;

use alma_core::format::{Automaton, Kind, Text, alma, ba, hoa, json};
use alma_core::words::Alphabet;
use alma_core::{Limits, M2ma, Random, generate};
use proptest::prelude::*;

use crate::naive::{alphabet, plain, plain_nba};

fn written(write: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn model(text: &str) -> M2ma {
    let automaton = Automaton::parse(&Text::new("test", text), None).unwrap();
    let kind = if automaton.kind == Kind::Suba { Kind::Nba } else { automaton.kind };
    Automaton::parse(&Text::new("test", text), Some(kind)).unwrap().to_m2ma(&Limits::default()).unwrap()
}

fn assert_equivalent(a: &M2ma, b: &M2ma) {
    assert_eq!(a.distinguishing_word(b, &Limits::default()).unwrap(), None);
}

proptest! {
    #![proptest_config(crate::cases(100))]

    #[test]
    fn models_survive_both_formats(plain in plain(3, 6)) {
        let automaton = plain.packed();
        prop_assert_eq!(&model(&written(|out| json::write(&automaton, out))), &automaton);
        assert_equivalent(&model(&written(|out| alma::write_m2ma(&automaton, out))), &automaton);
    }

    #[test]
    fn buchi_automata_survive_text_and_ba(plain in plain_nba(4)) {
        let (nba, expected) = (plain.packed(), plain.packed().to_m2ma(&Limits::default()).unwrap());
        assert_equivalent(&model(&written(|out| alma::write_buchi(&nba, None, out))), &expected);
        assert_equivalent(&model(&written(|out| ba::write(&nba.reduced(), out))), &expected);
    }
}

#[test]
fn long_rows_are_read_by_words_and_by_entries_alike() {
    for dimension in [63, 64, 65, 129, 300] {
        let automaton = generate::m2ma(&alphabet(2), dimension, &mut Random::new(1));
        let text = written(|out| alma::write_m2ma(&automaton, out));
        assert_eq!(model(&text), automaton);
        assert_eq!(model(&text.replace(" 1 1 1 1 1 ", " 1 1\t1  1 1 ")), automaton);
    }
}

#[test]
fn letters_that_look_like_syntax_are_letters() {
    for letters in [
        vec!["0", "1"],
        vec!["7"],
        vec!["a,b->c", "x//y"],
        vec!["{x}", "\""],
        vec!["HOA:", "/*"],
        vec!["{"],
        vec!["/*", "é"],
    ] {
        let automaton = generate::m2ma(&Alphabet::new(letters).unwrap(), 3, &mut Random::new(2));
        assert_eq!(model(&written(|out| alma::write_m2ma(&automaton, out))), automaton);
    }
}

/// Found by fuzzing: such a letter was taken from BA, but its model could not be read back.
#[test]
fn a_letter_that_would_not_come_back_from_a_file_is_refused() {
    assert!(ba::read(&Text::new("test", "x//,p->p")).unwrap_err().to_string().contains("end with `//`"));
    assert!(Alphabet::new(["a\u{200B}"]).is_err());
}

fn hoa_text(header: &str, body: &str) -> String {
    format!("HOA: v1 {header} --BODY-- {body} --END--")
}

#[test]
fn every_way_of_writing_hoa_means_the_same() {
    let both_infinitely_often = [
        hoa_text(
            "States: 1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 2 Inf(0)&Inf(1)",
            "State: 0 [t] 0 [0] 0 {0} [1] 0 {1} [0&1] 0 {0 1}",
        ),
        hoa_text(
            "Start: 0 AP: 2 \"b\" \"a\" Acceptance: 3 (Inf(2)) & t & Inf(0) | f",
            "State: 0 \"s\" 0 0 {0} 0 {2 1} 0 {0 2}",
        ),
        hoa_text(
            "Alias: @a 0 Alias: @b !(!1) /* x /* y */ z */ AP: 2 \"a\" \"b\" Start: 7 Acceptance: 1 Inf(!0) own: 1 \"x\"",
            "State: 7 {0} [@a] 3 [t] 7 State: 3 [@b] 7 [t] 3 {0}",
        ),
        hoa_text(
            "Start: 0 Start: 1 Start: 2 AP: 3 \"a\" \"b\" \"unused\" Acceptance: 2 Inf(0)&Inf(1)",
            "State: [0] 0 {0} 0 1 2 State: [1] 1 {1} 0 1 2 State: [t] 2 0 1 2",
        ),
    ];
    let expected = model(&both_infinitely_often[0]);
    assert!(expected.accepts(&expected.alphabet().parse("$ a&!b b&!a").unwrap()));
    assert!(!expected.accepts(&expected.alphabet().parse("a&b $ a&!b").unwrap()));
    for text in &both_infinitely_often {
        assert_equivalent(&model(text), &expected);
        let nba = hoa::read(&Text::new("test", text)).unwrap();
        assert_equivalent(&model(&written(|out| hoa::write(&nba, out))), &expected);
    }
}

#[test]
fn a_state_without_its_line_is_refused() {
    for (header, body, missing) in [
        ("Start: 0", "State: 0 [t] 1 [t] 1", 1),
        ("Start: 0 Start: 4", "State: 0 [t] 0", 4),
        ("States: 3 Start: 0", "State: 0 [t] 2 [t] 0 State: 2", 1),
    ] {
        let text = Text::new("test", hoa_text(&format!("{header} Acceptance: 0 t"), body));
        let error = hoa::read(&text).unwrap_err().to_string();
        assert!(error.contains(&format!("the body lacks `State: {missing}`")), "{error}");
    }
}

#[test]
fn constant_conditions_and_missing_parts_of_hoa() {
    let shortest = |header| {
        model(&hoa_text(header, "State: 0 [t] 0"))
            .shortest_word(&Limits::default())
            .unwrap()
            .map(|word| word.len())
    };
    assert_eq!(shortest("Start: 0 Acceptance: 0 t"), Some(2));
    assert_eq!(shortest("Start: 0 Acceptance: 0 f"), None);
    assert_eq!(shortest("Acceptance: 0 t"), None);
}

#[test]
fn odd_propositions_survive_as_letters() {
    let text = hoa_text(r#"Start: 0 AP: 3 "x >= 2" "a&!\"b" "$" Acceptance: 0 t"#, "State: 0 [0 | 2] 0");
    let exported = written(|out| hoa::write(&hoa::read(&Text::new("test", &text)).unwrap(), out));
    assert!(exported.contains(r#"AP: 3 "x >= 2" "a&!\"b" "$""#), "{exported}");
    assert_equivalent(&model(&exported), &model(&text));
}
