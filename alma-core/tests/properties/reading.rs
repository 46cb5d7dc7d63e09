//! Listing, counting and drawing words, and telling faults apart, against brute force.

mod regex;

use std::collections::BTreeMap;

use alma_core::gf2::{BitMatrix, BitVector};
use alma_core::m2ma::Operation;
use alma_core::regex::Regex;
use alma_core::words::{Alphabet, Word, letter_of_character};
use alma_core::{Error, Limits, M2ma, Random, generate};
use proptest::prelude::*;

use crate::naive::{self, plain};

const LONGEST: usize = 5;

fn model_of(pattern: &str, letters: &str) -> M2ma {
    let alphabet = Alphabet::finite(letters.chars().map(letter_of_character)).unwrap();
    Regex::parse(pattern).unwrap().to_m2ma(&alphabet, &Limits::default()).unwrap()
}

proptest! {
    #![proptest_config(crate::cases(64))]

    #[test]
    fn words_are_listed_in_order_and_counted(plain in plain(3, 5)) {
        let model = plain.packed();
        let limits = Limits::default();
        let accepted: Vec<_> = naive::words(3, LONGEST).into_iter().filter(|word| plain.accepts(word)).collect();
        let listed = model.accepted_words(&limits)?.map(Result::unwrap);
        prop_assert_eq!(&listed.take_while(|word| word.len() <= LONGEST).collect::<Vec<_>>(), &accepted);
        for length in 0..=LONGEST {
            let expected: Vec<_> = accepted.iter().filter(|word| word.len() == length).cloned().collect();
            let listed: Result<Vec<_>, _> = model.accepted_words(&limits)?.of_length(length).collect();
            prop_assert_eq!(&listed?, &expected);
            prop_assert_eq!(model.count_words(length, &limits)?.to_u64(), Some(expected.len() as u64));
            let drawn = model.random_words(length, Random::new(1), &limits)?.next().transpose()?;
            prop_assert!(drawn.map_or(expected.is_empty(), |word| expected.contains(&word)));
        }
    }

    #[test]
    fn witnesses_are_distinct_and_true(first in plain(2, 5), second in plain(2, 5), has_room: bool) {
        let mut limits = Limits::default();
        limits.max_states = if has_room { limits.max_states } else { 1 };
        let witnesses = first.packed().distinguishing_words(&second.packed(), 5, &limits)?;
        let shortest = naive::words(2, 9).into_iter().find(|word| first.accepts(word) != second.accepts(word));
        prop_assert_eq!(witnesses.first().map(|witness| witness.word.len()), shortest.map(|word| word.len()));
        for (place, witness) in witnesses.iter().enumerate() {
            prop_assert_eq!(first.accepts(&witness.word), witness.first_accepts);
            prop_assert_eq!(second.accepts(&witness.word), !witness.first_accepts);
            prop_assert!(witnesses[..place].iter().all(|earlier| earlier.word != witness.word));
        }
    }

    #[test]
    fn a_description_knows_whether_the_language_is_finite(plain in plain(2, 4), has_dfa: bool) {
        let mut limits = Limits::default();
        limits.max_states = if has_dfa { limits.max_states } else { 1 };
        // With dimension d, a word of d letters or more shows that there are ever longer ones.
        let lengths = naive::words(2, 8).into_iter().filter(|word| plain.accepts(word)).map(|word| word.len());
        let expected = match lengths.max() {
            None => "No word is accepted".into(),
            Some(4..) => "is infinite".into(),
            Some(longest) => format!("its longest word has {longest} letter"),
        };
        let description = plain.packed().describe(&limits)?;
        prop_assert!(description.contains(&expected), "{}", description);
    }
}

#[test]
fn rare_words_are_drawn_uniformly() {
    // Ten words among 4³⁰, nine of which share their first letter.
    let model = model_of("a{30}|b[a-c]{2}d{27}", "abcd");
    let mut tally = BTreeMap::<Word, usize>::new();
    for word in model.random_words(30, Random::new(0), &Limits::default()).unwrap().take(5000) {
        *tally.entry(word.unwrap()).or_default() += 1;
    }
    assert_eq!(tally.len(), 10);
    assert!(tally.values().all(|times| (420..580).contains(times)), "{:?}", tally.values());
}

/// The lowest bit of a shift register of 32 bits, into which `b` feeds a one. Its DFA has 2³² states.
fn checksum_bit() -> M2ma {
    const POLYNOMIAL: u32 = 0xEDB8_8320;
    let matrix = |feeds: bool| {
        let entry = |row: usize, column: usize| match (row, column) {
            (32, 32) => true,
            (_, 32) => false,
            (32, _) => feeds && POLYNOMIAL >> column & 1 == 1,
            (0, _) => POLYNOMIAL >> column & 1 == 1,
            _ => column + 1 == row,
        };
        BitMatrix::from_fn(33, 33, entry).into()
    };
    let matrices = vec![matrix(false), matrix(true)];
    M2ma::new(naive::alphabet(2), BitVector::unit(33, 32), matrices, &[0, 1], BitVector::unit(33, 0)).unwrap()
}

#[test]
fn a_checksum_is_listed_and_counted_without_its_dfa() {
    let model = checksum_bit();
    let limits = Limits::default();
    let expected: Vec<_> = naive::words(2, 10).into_iter().filter(|word| model.accepts(word)).collect();
    let listed = model.accepted_words(&limits).unwrap().take(expected.len()).map(Result::unwrap);
    assert!(!expected.is_empty() && listed.eq(expected));
    // The bit is a linear function of the letters that is not zero, so it is 1 on half of the words.
    assert_eq!(model.count_words(120, &limits).unwrap().to_string(), (1u128 << 119).to_string());
}

#[test]
fn a_dense_model_can_be_drawn_from_where_it_cannot_be_counted() {
    let model = generate::m2ma(&naive::alphabet(2), 60, &mut Random::new(1));
    let mut limits = Limits::default();
    limits.max_states = 10_000;
    assert!(matches!(model.count_words(50, &limits), Err(Error::Limit(_))));
    let word = model.random_words(50, Random::new(0), &limits).unwrap().next().unwrap().unwrap();
    assert!(word.len() == 50 && model.accepts(&word));
}

/// The witnesses as text, each after `+` if the first accepts it and `-` if the second does.
fn faults(first: &M2ma, second: &M2ma, most: usize) -> Vec<String> {
    let witnesses = first.distinguishing_words(second, most, &Limits::default()).unwrap();
    let mut texts = Vec::new();
    for witness in witnesses {
        let sign = if witness.first_accepts { '+' } else { '-' };
        texts.push(format!("{sign} {}", witness.alphabet.spell(&witness.word).replace(' ', "")));
    }
    texts
}

#[test]
fn one_fault_has_one_witness() {
    let letters = "0123456789_-";
    for (first, second, witness) in [
        ("-?[0-9]+", "-?(0|[1-9][0-9]*)", "+ 00"),
        ("[0-9]{1,9}", "[0-9]{1,40}", "- 0000000000"),
        ("[0-9][0-9_]{1,30}", "[0-9]{2,31}", "+ 0_"),
        ("-?(0|[1-9][0-9]*)", "0|[1-9][0-9]*", "+ -0"),
        ("(0|[1-9][0-9]*)(_[0-9]+)?", "(0|[1-9][0-9]*)(_[0-9]*)?", "- 0_"),
        ("[0-9]{6,}", "[0-9]{3,}", "- 000"),
    ] {
        assert_eq!(faults(&model_of(first, letters), &model_of(second, letters), 10), [witness]);
    }
}

#[test]
fn each_fault_is_shown_before_any_is_shown_again() {
    let letters = "0123456789.";
    let address = |octet: &str| model_of(&format!(r"({octet})(\.({octet})){{3}}"), letters);
    let right = address("25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]");
    let wrong = address("25[0-4]|2[0-4][0-9]|[01]?[0-9]?[0-9]");
    assert_eq!(faults(&right, &wrong, 2), ["- 00.0.0.0", "+ 255.0.0.0"]);

    let letters = "01.+aflnu";
    let first = model_of(r"\+?[01]+(\.[01]+)?|nan|null", letters);
    let mut found = faults(&first, &model_of(r"[01]+(\.[01]*)?", letters), 10);
    found.sort();
    assert_eq!(found, ["+ +0", "+ nan", "+ null", "- 0."]);
}

#[test]
fn a_wrong_transition_of_an_automaton_without_a_sink_is_one_fault() {
    let remainders = |wrong: &[(usize, usize)]| {
        let matrix = |digit: usize| {
            let next =
                |state: usize| (10 * state + digit + usize::from(wrong.contains(&(state, digit)))) % 23;
            BitMatrix::from_fn(23, 23, |state, target| target == next(state)).into()
        };
        let digits = Alphabet::new((0..10).map(|digit| digit.to_string())).unwrap();
        let matrix_of: Vec<_> = (0..10).collect();
        let matrices = (0..10).map(matrix).collect();
        M2ma::new(digits, BitVector::unit(23, 0), matrices, &matrix_of, BitVector::unit(23, 1)).unwrap()
    };
    assert_eq!(faults(&remainders(&[]), &remainders(&[(5, 3)]), 10).len(), 1);
    assert_eq!(faults(&remainders(&[]), &remainders(&[(5, 3), (17, 8), (20, 3)]), 10).len(), 3);
}

#[test]
fn models_without_dfas_have_witnesses_too() {
    let extra = model_of("aab|b{7}", "ab");
    let changed = checksum_bit().combine(Operation::Xor, &extra, &Limits::default()).unwrap();
    let words: Vec<_> =
        faults(&checksum_bit(), &changed, 10).iter().map(|text| text[2..].to_owned()).collect();
    assert_eq!(words, ["aab", "bbbbbbb"]);
}
