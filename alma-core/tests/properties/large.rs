//! Large sparse automata, whose vectors are lists of ones, against the same questions on packed vectors.

use alma_core::format::Automaton;
use alma_core::gf2::{BitVector, SparseMatrix};
use alma_core::ltl::Formula;
use alma_core::m2ma::{Minimization, Operation, Witness};
use alma_core::words::{Alphabet, Letter, Word};
use alma_core::{Dfa, Limits, M2ma, Random};

/// Just past the dimension from which lists are tried.
const STATES: usize = 2100;

/// An automaton that starts in the `initial` states, with the targets of each state on each letter.
fn automaton(
    alphabet: &Alphabet,
    states: usize,
    initial: &[usize],
    mut targets: impl FnMut(usize, usize) -> Vec<usize>,
    is_final: impl Fn(usize) -> bool,
) -> M2ma {
    let matrix = |letter| {
        let mut matrix = SparseMatrix::new(states);
        for state in 0..states {
            matrix.push_row(targets(state, letter).into_iter().map(|target| target as u32));
        }
        matrix.into()
    };
    let matrices = (0..alphabet.size()).map(matrix).collect();
    let matrix_of: Vec<_> = (0..alphabet.size() as u32).collect();
    let initial: BitVector = (0..states).map(|state| initial.contains(&state)).collect();
    M2ma::new(alphabet.clone(), initial, matrices, &matrix_of, (0..states).map(is_final).collect()).unwrap()
}

/// `a` goes round, `b` stays, and each state whose number is `period - 1` modulo `period` accepts.
fn ring(states: usize, period: usize) -> M2ma {
    let step = |state, letter| vec![if letter == 0 { (state + 1) % states } else { state }];
    automaton(&letters(), states, &[0], step, |state| state % period == period - 1)
}

fn letters() -> Alphabet {
    Alphabet::new(["a", "b"]).unwrap()
}

/// The lassos u $ v in which u has `stem` letters.
fn lassos(stem: usize, accepts_empty_cycle: bool) -> M2ma {
    let step = |state: usize, letter| match (letter == 2, state == stem) {
        (true, true) | (false, false) => vec![(state + 1).min(stem + 2)],
        _ => vec![],
    };
    let is_final = |state| state == stem + 2 || (accepts_empty_cycle && state == stem + 1);
    automaton(&letters().with_dollar().unwrap(), stem + 3, &[0], step, is_final)
}

/// A path on `a`, with some further transitions near it, whose paths may cancel.
fn tangled(random: &mut Random) -> M2ma {
    let step = |state: usize, letter| {
        let near = (state + STATES - 3 + random.below(7)) % STATES;
        let mut targets = if letter == 0 { vec![(state + 1) % STATES] } else { vec![] };
        targets.extend((random.below(if letter == 0 { 700 } else { 20 }) == 0).then_some(near));
        targets
    };
    automaton(&letters(), STATES, &[3, 5], step, |state| state == 40 || state == 1500)
}

/// An NFA of the words with an `a` that `states - 2` letters follow, of which every `period`-th is `a` too.
/// With the period 0, they may be any. It is deterministic backwards.
fn a_before_the_end(states: usize, period: usize) -> M2ma {
    let last = states - 1;
    let step = |state: usize, letter| match (state, letter) {
        (0, 0) => vec![0, 1],
        (0, _) => vec![0],
        (_, 1) if state.is_multiple_of(period) => vec![],
        _ => (state < last).then_some(state + 1).into_iter().collect(),
    };
    automaton(&letters(), states, &[0], step, |state| state == last)
}

fn examples() -> Vec<M2ma> {
    let random = &mut Random::new(1);
    let scattered = |_, _| vec![random.below(STATES)];
    let scattered = automaton(&letters(), STATES, &[7], scattered, |state| state % 300 == 1);
    vec![
        ring(STATES, STATES),
        ring(2 * STATES, STATES),
        ring(STATES, 7),
        ring(STATES, 2 * STATES),
        ring(21, 21),
        a_before_the_end(STATES, 0),
        scattered,
        tangled(random),
        tangled(random),
    ]
}

fn read(model: &M2ma) -> Automaton {
    Automaton::of_model("test", model.clone())
}

fn packed_minimal(model: &M2ma) -> M2ma {
    Minimization::of(model.clone(), &Limits::default()).unwrap().minimal().clone()
}

#[test]
fn the_witnesses_are_those_of_packed_vectors() {
    let limits = Limits::default();
    let lassos = vec![lassos(STATES, false), lassos(STATES, true), lassos(STATES + 1, false)];
    for family in [examples(), lassos] {
        for (first, second) in family.iter().zip(family.iter().cycle().skip(1)) {
            let accepted = read(first).accepted_word(&limits).unwrap();
            assert_eq!(accepted.map(|witness| witness.word), first.shortest_word(&limits).unwrap());
            assert_eq!(
                read(first).distinguishing_word(&read(second), &limits).unwrap(),
                first.distinguishing_word(second, &limits).unwrap()
            );
        }
    }
}

#[test]
fn a_missing_word_is_that_of_packed_vectors() {
    let limits = Limits::default();
    // The first difference of a pair is missing on one side only, so the two orders take different ways.
    let rings = [ring(STATES, STATES), ring(STATES, 7), ring(STATES, 3), ring(2 * STATES, 21)];
    for first in &rings {
        for second in &rings {
            let missing = read(first).missing_word(&read(second), &limits).unwrap();
            assert_eq!(
                missing,
                packed_minimal(first).missing_word(&packed_minimal(second), &limits).unwrap()
            );
        }
    }
}

#[test]
fn minimizing_gives_the_dimension_and_language_of_packed_vectors() {
    let limits = Limits::default();
    for model in examples() {
        let (minimal, twin) = (model.clone().minimized(&limits).unwrap(), packed_minimal(&model));
        assert_eq!(minimal.dimension(), twin.dimension());
        assert!(minimal.initial().ones().eq([0]));
        assert_eq!(minimal.distinguishing_word(&model, &limits).unwrap(), None);
        if let Some(dfa) = Dfa::of_large_deterministic(&model, &limits).unwrap() {
            assert_eq!(dfa.states(), Dfa::of(&twin, &limits).unwrap().0.states());
        }
    }
}

#[test]
fn one_word_gets_the_answer_of_a_batch() {
    let random = &mut Random::new(2);
    let word = |length| (0..length).map(|_| Letter(u32::from(random.below(30) == 0))).collect();
    let words: Vec<Word> = (0..60).chain([STATES - 1, STATES + 20]).map(word).collect();
    for model in examples() {
        let answers = model.accepts_all(&words.iter().collect());
        assert!(words.iter().map(|word| model.accepts(word)).eq(answers.iter()));
    }
}

#[test]
fn a_long_word_is_read_from_both_ends() {
    let random = &mut Random::new(3);
    let model = a_before_the_end(STATES, 0);
    for length in (STATES - 1..2 * STATES).step_by(100) {
        let word: Word = (0..length).map(|_| Letter(random.below(2) as u32)).collect();
        assert_eq!(model.accepts(&word), word[length + 1 - STATES] == Letter(0));
    }
}

#[test]
fn inclusion_of_nfas_that_are_deterministic_backwards_takes_linear_memory() {
    const LENGTH: usize = 21_000;
    let mut limits = Limits::default();
    limits.max_memory_mb = 30;
    let [any, some] = [0, 5].map(|period| read(&a_before_the_end(LENGTH, period)));
    assert_eq!(any.missing_word(&any, &limits).unwrap(), None);
    assert_eq!(any.missing_word(&some, &limits).unwrap(), None);
}

/// Packed, a basis of any of these would need 100 MB.
#[test]
fn questions_about_a_dfa_take_linear_memory() {
    const LENGTH: usize = 21_000;
    let mut limits = Limits::default();
    limits.max_memory_mb = 30;
    let (once, twice, sevenths) = (ring(LENGTH, LENGTH), ring(2 * LENGTH, LENGTH), ring(7, 7));
    let length = |witness: Option<Witness>| witness.map(|witness| witness.word.len());
    assert_eq!(length(read(&once).accepted_word(&limits).unwrap()), Some(LENGTH - 1));
    assert_eq!(length(read(&once).distinguishing_word(&read(&twice), &limits).unwrap()), None);
    assert_eq!(length(read(&sevenths).missing_word(&read(&twice), &limits).unwrap()), None);
    assert_eq!(length(read(&once).missing_word(&read(&sevenths), &limits).unwrap()), Some(6));
    let longer = ring(LENGTH + 1, LENGTH);
    assert_eq!(length(read(&once).missing_word(&read(&longer), &limits).unwrap()), Some(2 * LENGTH));
    let stem = read(&lassos(LENGTH, false));
    assert_eq!(length(stem.accepted_word(&limits).unwrap()), Some(LENGTH + 2));

    assert_eq!(twice.clone().minimized(&limits).unwrap().dimension(), LENGTH);
    assert_eq!(Dfa::of_minimal(&once, &limits).unwrap().states(), LENGTH);
    let both = twice.combine(Operation::And, &sevenths, &limits).unwrap();
    assert_eq!(length(read(&both).distinguishing_word(&read(&once), &limits).unwrap()), None);
}

#[test]
fn a_long_deterministic_formula_is_translated_and_compared() {
    let limits = Limits::default();
    let nba = |text: &str| Formula::parse(text).unwrap().to_nba(&limits).unwrap();
    let (far, same, farther) = (nba("X[3000]a"), nba("X[1000]X[2000]a"), nba("X[3000](a & Xa)"));
    assert_eq!(far.states(), 3002);
    assert_eq!(far.distinguishing_word(&same, &limits).unwrap(), None);
    assert_eq!(far.missing_word(&farther, &limits).unwrap(), None);
    assert!(farther.missing_word(&far, &limits).unwrap().is_some());
}
