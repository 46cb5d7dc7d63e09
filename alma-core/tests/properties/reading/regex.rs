//! Regular expressions in both directions, against the matcher of `regex-automata`.

use alma_core::format::{Automaton, Text};
use alma_core::regex::Regex;
use alma_core::words::{Alphabet, Letter, letter_of_character};
use alma_core::{Error, Limits, M2ma};
use proptest::prelude::*;
use regex_automata::nfa::thompson::pikevm::PikeVM;

use super::model_of;
use crate::naive::{self, plain};

/// Compares a model with a pattern on all short words.
fn assert_matches(model: &M2ma, pattern: &str, letters: &str, longest: usize) {
    let matcher = PikeVM::new(&format!(r"\A(?:{pattern})\z")).unwrap();
    let mut cache = matcher.create_cache();
    let letters: Vec<_> = letters.chars().collect();
    for word in naive::words(letters.len(), longest) {
        let text: String = word.iter().map(|letter| letters[letter.index()]).collect();
        assert_eq!(model.accepts(&word), matcher.is_match(&mut cache, &text), "{pattern} on {text:?}");
    }
}

fn patterns(atoms: &'static [&'static str]) -> impl Strategy<Value = String> {
    let operators = prop::sample::select(&["*", "+", "?", "*?", "{2}", "{0,2}", "{2,3}", "{2,}"][..]);
    prop::sample::select(atoms).prop_map(String::from).prop_recursive(4, 12, 3, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            prop::collection::vec(inner.clone(), 2..4).prop_map(|parts| format!("({})", parts.join("|"))),
            (inner, operators.clone()).prop_map(|(body, operator)| format!("(?:{body}){operator}")),
        ]
    })
}

const PLAIN_ATOMS: &[&str] = &["a", "b", "c", "[ab]", "[bc]", "ab", "()"];
const ODD_ATOMS: &[&str] = &[
    "a",
    "é",
    r"\n",
    r"\r",
    ".",
    "(?s:.)",
    "[^a]",
    r"\w",
    r"(?-u:\w)",
    r"\s",
    r"\pL",
    "(?i:É)",
    "z",
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"\b",
    r"\B",
    r"(?-u:\b)",
    r"\b{start}",
    r"\b{end-half}",
];

proptest! {
    #![proptest_config(crate::cases(40))]

    #[test]
    fn anchors_flags_and_classes_are_read_as_rust_reads_them(pattern in patterns(ODD_ATOMS)) {
        assert_matches(&model_of(&pattern, "aé \n\r"), &pattern, "aé \n\r", 4);
    }

    #[test]
    fn a_pattern_comes_back_with_its_language(pattern in patterns(PLAIN_ATOMS)) {
        let model = model_of(&pattern, "abc");
        prop_assume!(model.dimension() <= 12);
        assert_matches(&model, &model.to_regex(&Limits::default())?, "abc", 6);
    }

    #[test]
    fn any_small_model_has_a_pattern(plain in plain(2, 3)) {
        assert_matches(&plain.packed(), &plain.packed().to_regex(&Limits::default())?, "ab", 8);
    }

    #[test]
    fn any_characters_can_be_written(
        mut characters in prop::collection::vec(prop_oneof![prop::char::range('\0', '\u{A1}'), any::<char>()], 1..12),
        first in prop::char::range(' ', 'z'),
        run in 0..40usize,
    ) {
        characters.extend((first..='~').take(run));
        characters.sort_unstable();
        characters.dedup();
        // The language is one word, or else any of its letters but the first.
        let escaped: Vec<_> = characters.iter().map(|&character| format!(r"\x{{{:X}}}", character as u32)).collect();
        let letters: String = characters.iter().collect();
        for pattern in [escaped[..escaped.len().min(8)].concat(), escaped[1..].join("|")] {
            let model = model_of(&pattern, &letters);
            let written = model.to_regex(&Limits::default())?;
            assert_matches(&model, &written, &letters, 1);
            let read = Automaton::of_regex(&Text::new("test", &written), model.alphabet(), &Limits::default())?;
            prop_assert_eq!(read.minimal(&Limits::default())?.distinguishing_word(&model, &Limits::default())?, None);
        }
    }
}

#[test]
fn repeated_parts_that_may_be_empty_match_as_in_rust() {
    for part in ["a?", "a?b?", "a|b*", "(ab)?|c", "(a{0,2}b?){2}", "()", r"a?\b", "^|a", r"[^\s\S]*"] {
        for count in ["{2}", "{0,3}", "{2,3}", "{2,}", "?", "+"] {
            for pattern in [format!("({part}){count}"), format!("(c({part}){count}a?)*b?")] {
                assert_matches(&model_of(&pattern, "abc"), &pattern, "abc", 5);
            }
        }
    }
}

/// With a transition from each copy into each later one, this would pass the limit on transitions.
#[test]
fn many_copies_of_an_optional_part_make_a_small_nfa() {
    assert_eq!(model_of("[ab]?{5000}", "abc").dimension(), 5001);
}

#[test]
fn spellings_with_two_readings_are_refused() {
    for (pattern, cause) in [
        ("a?+a", "possessive"),
        ("a{1,2}+", "possessive"),
        (r"\<a\>", "characters in Python"),
        ("[a[b]c]", "inside a class"),
        ("[+--]", "operations in Rust"),
        ("[a&&b]", "operations in Rust"),
        ("(?x)[a ]", "counts in Python"),
        ("(?=a)a", "combine and"),
        (r"a\Z", r"\z"),
        ("a{,3}", "{0,3}"),
        (r"(a)\1", "backreferences"),
    ] {
        let error = Regex::parse(pattern).unwrap_err();
        assert!(error.message.contains(cause), "{pattern}: {error}");
    }
    assert_matches(&model_of("[a-c&&[^b]](?:a?)+", "abc"), "[ac]a*", "abc", 3);
}

#[test]
fn letters_must_be_characters_of_finite_words() {
    let regex = Regex::parse("ab").unwrap();
    for (names, cause) in [(["a", "b", "ab"], "`ab` has several"), (["a", "b", "$"], "infinite")] {
        let alphabet = Alphabet::new(names).unwrap();
        assert!(regex.to_m2ma(&alphabet, &Limits::default()).unwrap_err().to_string().contains(cause));
        assert!(M2ma::empty(&alphabet).to_regex(&Limits::default()).unwrap_err().to_string().contains(cause));
    }
    let prices = Alphabet::finite(['$', ' '].map(letter_of_character)).unwrap();
    let model = Regex::parse(r"\$ ").unwrap().to_m2ma(&prices, &Limits::default()).unwrap();
    assert!(model.accepts(&[Letter(0), Letter(1)]));
    assert_eq!(model.to_regex(&Limits::default()).unwrap(), r"\$[ ]");
}

#[test]
fn a_huge_repetition_meets_a_limit() {
    let regex = Regex::parse("((a{1000}){1000}){1000}").unwrap();
    assert!(matches!(regex.to_m2ma(&naive::alphabet(1), &Limits::default()), Err(Error::Limit(_))));
}

/// Patterns as people write them. Only their languages reach the search.
#[test]
fn patterns_are_about_as_short_as_those_of_people() {
    let digits = "0123456789";
    for (pattern, others) in [
        ("([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?", ":"),
        ("M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})", "IVXLCDM"),
        ("#([0-9a-f]{3}){1,2}", "#abcdef"),
        ("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", "abcdef-"),
        (r"[a-c0-9]+(\.[a-c0-9]+)*@([a-c0-9]([a-c0-9-]{0,20}[a-c0-9])?\.)+[a-c]{2,}", "abc.@-"),
        ("[ab]*a[ab]{20}", "ab"),
        ("[a-c]*(abc|cab)[a-c]*", "abc"),
    ] {
        let written = model_of(pattern, &format!("{digits}{others}")).to_regex(&Limits::default()).unwrap();
        assert!(2 * written.len() <= 3 * pattern.len(), "{written} for {pattern}");
    }
}
