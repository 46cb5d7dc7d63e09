//! NFAs against brute force, and the files of other tools.

mod ba;
mod dialects;
mod dot;
mod other_formats;

use alma_core::buchi::State;
use alma_core::nfa::Nfa;
use alma_core::words::Letter;
use alma_core::{Error, Limits, M2ma};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::naive::{alphabet, words};

/// Names that mean something in one format or another.
const ODD_LETTERS: [&str; 30] = [
    "a",
    ",",
    "a,b",
    "-",
    "->",
    "client->server",
    "%",
    "%41",
    "a%",
    "&#45;",
    "&amp;",
    "\"",
    "\\",
    "\\n",
    "x\\\\y",
    "in/out",
    "|",
    "(0,1)",
    "(",
    "]",
    "<br/>",
    "{x}",
    "0.5",
    "é#",
    "²",
    "\\N",
    "\\T",
    "\\lambda",
    "ε",
    "&nbsp;",
];

fn odd_letters(count: usize) -> impl Strategy<Value = Vec<&'static str>> {
    proptest::sample::subsequence(&ODD_LETTERS[..], count).prop_shuffle()
}

fn written(write: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn assert_same_language(a: &M2ma, b: &M2ma) {
    assert_eq!(a.alphabet().names(), b.alphabet().names());
    assert_eq!(a.distinguishing_word(b, &Limits::default()).unwrap(), None);
}

type Transition = (State, Letter, State);

/// The initial states, final states and transitions of an automaton with five states and two letters.
fn parts() -> impl Strategy<Value = (Vec<State>, Vec<State>, Vec<Transition>)> {
    let state = || (0..5u32).prop_map(State);
    (vec(state(), 0..3), vec(state(), 0..4), vec((state(), (0..2u32).prop_map(Letter), state()), 0..16))
}

fn paths(from: State, word: &[Letter], finals: &[State], transitions: &[Transition]) -> usize {
    let Some((&first, rest)) = word.split_first() else { return finals.contains(&from).into() };
    let targets = (0..5).map(State).filter(|&target| transitions.contains(&(from, first, target)));
    targets.map(|target| paths(target, rest, finals, transitions)).sum()
}

proptest! {
    #![proptest_config(crate::cases(400))]

    #[test]
    fn an_nfa_and_its_m2ma_accept_the_words_that_have_a_path((initial, finals, transitions) in parts()) {
        let nfa = Nfa::new(alphabet(2), 5, &initial, &finals, &transitions).unwrap();
        let model = nfa.to_m2ma(&Limits::default()).unwrap();
        for word in words(2, 6) {
            let expected = initial.iter().any(|&start| paths(start, &word, &finals, &transitions) > 0);
            prop_assert_eq!((nfa.accepts(&word), model.accepts(&word)), (expected, expected));
        }
    }
}

/// `length` states from `first` on, each of which goes to the next on both letters.
fn chain(first: u32, length: u32) -> impl Iterator<Item = Transition> {
    (first..first + length).flat_map(|at| [0, 1].map(|letter| (State(at), Letter(letter), State(at + 1))))
}

fn waiting(state: u32) -> [Transition; 2] {
    [0, 1].map(|letter| (State(state), Letter(letter), State(state)))
}

fn dimension(initial: &[u32], finals: &[u32], transitions: &[Transition]) -> Result<usize, Error> {
    let states = |numbers: &[u32]| numbers.iter().copied().map(State).collect::<Vec<_>>();
    let mut limits = Limits::default();
    limits.max_states = 1000;
    let nfa = Nfa::new(alphabet(2), 200, &states(initial), &states(finals), transitions)?;
    Ok(nfa.to_m2ma(&limits)?.minimized(&limits)?.dimension())
}

#[test]
fn an_unambiguous_nfa_is_not_determinized() {
    // The 40th letter is b and the 40th from the end is a: exponential in both directions.
    let (a, b) = (Letter(0), Letter(1));
    let mut transitions: Vec<_> = chain(0, 39).chain(waiting(40)).chain(chain(41, 39)).collect();
    transitions.extend([(State(39), b, State(40)), (State(40), a, State(41))]);
    assert_eq!(dimension(&[0], &[80], &transitions).unwrap(), 81);
}

#[test]
fn an_ambiguous_nfa_is_determinized_in_the_direction_that_is_cheap() {
    let mut twice: Vec<_> = waiting(0).into_iter().chain(chain(1, 39)).chain(chain(51, 39)).collect();
    twice.extend([1, 51].map(|first| (State(0), Letter(0), State(first))));
    assert_eq!(dimension(&[0], &[40, 90], &twice).unwrap(), 41);
    let reversed: Vec<_> = twice.iter().map(|&(source, letter, target)| (target, letter, source)).collect();
    assert_eq!(dimension(&[40, 90], &[0], &reversed).unwrap(), 41);
}

#[test]
fn determinization_stops_at_the_limit() {
    // Two a's, 40 letters apart, anywhere.
    let mut transitions: Vec<_> = waiting(0).into_iter().chain(chain(1, 39)).chain(waiting(41)).collect();
    transitions.extend([(State(0), Letter(0), State(1)), (State(40), Letter(0), State(41))]);
    let error = dimension(&[0], &[41], &transitions).unwrap_err();
    assert!(matches!(&error, Error::Limit(message) if message.contains("limits.max_states")), "{error}");
}
