use std::collections::BTreeSet;

use alma_core::buchi::{Nba, State};
use alma_core::format::{Text, ba};
use alma_core::nfa::Nfa;
use alma_core::words::Alphabet;
use alma_core::{Dfa, Limits, M2ma};
use proptest::prelude::*;

use super::{assert_same_language, odd_letters, parts, written};

/// An initial state, transitions and accepting states, by name.
type Reading<'a> = (&'a str, BTreeSet<[&'a str; 3]>, BTreeSet<&'a str>);

/// RABIT skips lines that start with `%`, and takes transitions until a line does not fall into four
/// pieces at `,`, `-` and `>`. After that, it takes each line without a comma as an accepting state.
fn as_rabit_reads(text: &str) -> Reading<'_> {
    let mut lines = text.lines().filter(|line| !line.starts_with('%')).peekable();
    let initial = lines.next().unwrap();
    let pieces = |line| str::split(line, [',', '-', '>']).collect::<Vec<_>>();
    let transitions = std::iter::from_fn(|| lines.next_if(|line| pieces(line).len() == 4).map(pieces));
    let transitions = transitions.map(|pieces| [pieces[0], pieces[1], pieces[3]]).collect();
    (initial, transitions, lines.filter(|line| !line.contains(',')).collect())
}

/// FORKLIFT takes each later line with an arrow as three names, and any other as an accepting state.
fn as_forklift_reads(text: &str) -> Reading<'_> {
    let (transitions, finals): (BTreeSet<_>, _) = text.lines().skip(1).partition(|line| line.contains("->"));
    let names = |line| str::split(line, "->").flat_map(|side| side.split(',')).collect::<Vec<_>>();
    let transitions = transitions.into_iter().map(|line| names(line).try_into().unwrap());
    (text.lines().next().unwrap(), transitions.collect(), finals)
}

/// Checks that both tools, and this one, see one initial state and the same lines after it.
fn as_both_read(text: &str) -> Text {
    let (_, transitions, finals) = as_rabit_reads(text);
    assert_eq!(as_rabit_reads(text), as_forklift_reads(text), "{text}");
    assert_eq!(1 + transitions.len() + finals.len(), text.lines().count(), "{text}");
    assert!(!finals.is_empty() && text.lines().nth(1).unwrap().contains("->"), "{text}");
    Text::new("test", text)
}

fn lassos(text: &str) -> M2ma {
    ba::read(&Text::new("test", text)).unwrap().to_m2ma(&Limits::default()).unwrap()
}

proptest! {
    #![proptest_config(crate::cases(200))]

    #[test]
    fn buchi_automata_mean_the_same_to_every_reader(letters in odd_letters(2), (initial, finals, transitions) in parts()) {
        let limits = Limits::default();
        let nba = Nba::new(Alphabet::new(letters).unwrap(), 5, &initial, &finals, &transitions).unwrap();
        let read = ba::read(&as_both_read(&written(|out| ba::write(&nba, out)))).unwrap();
        assert_same_language(&read.to_m2ma(&limits).unwrap(), &nba.to_m2ma(&limits).unwrap());
    }

    #[test]
    fn dfas_mean_the_same_to_every_reader(letters in odd_letters(2), (initial, finals, transitions) in parts()) {
        let limits = Limits::default();
        let nfa = Nfa::new(Alphabet::new(letters).unwrap(), 5, &initial, &finals, &transitions).unwrap();
        let model = nfa.to_m2ma(&limits).unwrap();
        let text = written(|out| ba::write_dfa(&Dfa::of(&model, &limits).unwrap().0, out));
        assert_same_language(&ba::read_finite(&as_both_read(&text)).unwrap().to_m2ma(&limits).unwrap(), &model);
    }
}

#[test]
fn comments_say_nothing() {
    let expected = lassos("[0]\na,[0]->[1]\nb,[1]->[0]\n[1]");
    for text in [
        "% a note\n[0]\na,[0]->[1]\nb,[1]->[0]\n[1]",
        "% from a, then b -> back\n[0]\na,[0]->[1]\n%c,[0]->[1]\nb,[1]->[0]\n[1]\n",
        "[0] % the start\na,[0]->[1] % on, and -> on\nb,[1]->[0]\n% the end",
    ] {
        assert_same_language(&lassos(text), &expected);
    }
}

#[test]
fn commas_stay_in_letters_and_states() {
    for (text, letter) in [
        ("(0,1),[0]->[0]", "(0,1)"),
        ("0,1,[0]->[0]", "0,1"),
        ("put(k,v),p->p", "put(k,v)"),
        ("a,[0,1]->[0,1]", "a"),
        ("a,p,1->p,1", "a"),
        ("(0,1),(p,q)->(p,q)", "(0,1)"),
        ("(,[0]->[0]", "("),
        ("client->server,[0]->[0]", "client->server"),
        ("a % b,p->p", "a_%_b"),
    ] {
        let nba = ba::read(&Text::new("test", text)).unwrap();
        assert_eq!((nba.alphabet().names(), nba.states()), (&[letter.to_owned()][..], 1), "{text}");
    }
}

#[test]
fn a_line_with_two_meanings_is_refused() {
    for (text, phrase) in [
        ("0,1,p->p", "test:1: it is unclear which comma"),
        ("# note\na,p->p", "test:1: this would be an initial state"),
        ("a,p->p\nthe end", "test:2: this would be an accepting state"),
        ("a b,p->p\na_b,p->p", "test:2: the letters \"a b\" and \"a_b\" are the same"),
    ] {
        let error = ba::read(&Text::new("test", text)).unwrap_err().to_string();
        assert!(error.contains(phrase), "{error}");
    }
}

#[test]
fn the_first_release_wrote_letters_that_look_like_comments() {
    let nba = ba::read(&Text::new("test", "[0]\n%,[1]->[2]\na,[1]->[2]\n%,[0]->[0]\n[0]\n[2]\n")).unwrap();
    let alphabet = Alphabet::new(["%", "a"]).unwrap();
    let only = [(State(0), alphabet.letter("%").unwrap(), State(0))];
    let expected = Nba::new(alphabet, 1, &[State(0)], &[State(0)], &only).unwrap();
    assert_same_language(
        &nba.to_m2ma(&Limits::default()).unwrap(),
        &expected.to_m2ma(&Limits::default()).unwrap(),
    );
}
