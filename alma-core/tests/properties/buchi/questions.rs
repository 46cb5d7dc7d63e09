//! Questions on the automata themselves, against the same questions on their M2MAs.

use alma_core::buchi::{Nba, State};
use alma_core::format::{Automaton, Text, ba};
use alma_core::words::{Alphabet, Letter, split_lasso};
use alma_core::{Error, Limits, Random};
use proptest::prelude::*;

use crate::naive::{PlainNba, alphabet, plain_nba};

/// Both ways give the first of the shortest words, so even the witnesses are equal.
fn assert_same_answers(a: &Nba, b: &Nba) {
    let limits = Limits::default();
    let [first, second] = [a, b].map(|nba| nba.to_m2ma(&limits).unwrap());
    let accepted = a.accepted_word(&limits).unwrap().map(|witness| witness.word);
    assert_eq!(accepted, first.shortest_word(&limits).unwrap());
    assert_eq!(a.missing_word(b, &limits).unwrap(), first.missing_word(&second, &limits).unwrap());
    assert_eq!(
        a.distinguishing_word(b, &limits).unwrap(),
        first.distinguishing_word(&second, &limits).unwrap()
    );
}

fn as_file(nba: &Nba) -> Automaton {
    let mut text = Vec::new();
    ba::write(nba, &mut text).unwrap();
    Automaton::parse(&Text::new("nba", String::from_utf8(text).unwrap()), None).unwrap()
}

proptest! {
    #![proptest_config(crate::cases(300))]

    #[test]
    fn answers_match_those_of_the_models(a in plain_nba(6), b in plain_nba(6)) {
        assert_same_answers(&a.packed(), &b.packed());
    }

    /// Equal languages on unlike automata, and languages one transition apart, take the complete search.
    #[test]
    fn answers_match_on_languages_that_are_close(plain in plain_nba(5), dropped in any::<prop::sample::Index>()) {
        let limits = Limits::default();
        let twin = Nba::from_lassos(&plain.packed().to_m2ma(&limits).unwrap(), &limits).unwrap();
        assert_same_answers(&plain.packed(), &twin);
        let mut smaller = plain.clone();
        smaller.transitions.remove(dropped.index(plain.transitions.len()));
        assert_same_answers(&smaller.packed(), &twin);
    }

    #[test]
    fn reduction_keeps_the_language_of_larger_automata(plain in plain_nba(30), seed in any::<u64>()) {
        let (reduced, mut random) = (plain.packed().reduced(), Random::new(seed));
        for _ in 0..100 {
            let [stem, cycle] = [0, 1].map(|least| {
                (0..least + random.below(6)).map(|_| Letter(random.below(2) as u32)).collect::<Vec<_>>()
            });
            prop_assert_eq!(reduced.accepts(&stem, &cycle), plain.has_final_run(State(0), &stem, &cycle));
        }
    }
}

/// Simulation works on blocks of 32 letters, and on runs of those.
#[test]
fn reduction_keeps_the_language_over_many_letters() {
    const LETTERS: usize = 400;
    let mut random = Random::new(1);
    for _ in 0..20 {
        let mut transitions = Vec::new();
        for _ in 0..300 {
            let [source, target] = [(); 2].map(|()| random.below(4) as u32);
            let letter = Letter(random.below(LETTERS) as u32);
            transitions.push((State(source), letter, State(target)));
            // Of three copies, the first is whole and the others lack a transition or two.
            for copy in [4, 8, 12].into_iter().filter(|&copy| copy == 4 || random.below(300) > 0) {
                transitions.push((State(copy + source), letter, State(copy + target)));
            }
        }
        transitions.swap_remove(0);
        let [initial, finals] = [0, 3].map(|state| [0, 4, 8, 12].map(|copy| State(copy + state)));
        let letters = Alphabet::new((0..LETTERS).map(|letter| format!("l{letter}"))).unwrap();
        let nba = Nba::new(letters, 16, &initial, &finals, &transitions).unwrap();
        let reduced = nba.reduced();
        assert_eq!(reduced.states(), 4);
        let lassos = nba.accepted_lassos(transitions.len());
        let mut lassos = lassos.iter().map(|word| split_lasso(word, Letter(LETTERS as u32)).unwrap());
        assert!(lassos.all(|(stem, cycle)| reduced.accepts(stem, cycle)));
    }
}

/// Simulation alone would need 100 MB for this ring.
#[test]
fn copies_of_a_state_are_merged_in_little_memory() {
    const STATES: u32 = 30_000;
    let ring = |states: u32| {
        let step = |state| (State(state), Letter(u32::from(state % 30 > 0)), State((state + 1) % states));
        let finals: Vec<_> = (0..states).step_by(30).map(State).collect();
        Nba::new(
            alphabet(2),
            states as usize,
            &[State(0)],
            &finals,
            &(0..states).map(step).collect::<Vec<_>>(),
        )
    };
    let mut limits = Limits::default();
    (limits.max_memory_mb, limits.max_states) = (5, 5_000);
    assert_eq!(ring(STATES).unwrap().to_m2ma(&limits).unwrap().dimension(), 30 * 30 + 30 + 1);
}

/// Infinitely many a, and an a as the `place`-th letter before some b. Its M2MA takes 2^`place` sets.
fn far_back(place: u32) -> PlainNba {
    let (a, b, last) = (Letter(0), Letter(1), place + 1);
    let mut transitions = vec![(0, a, 0), (0, b, 0), (0, a, 1), (place, b, last)];
    transitions.extend((1..place).flat_map(|state| [a, b].map(|letter| (state, letter, state + 1))));
    transitions
        .extend([last, last + 1].into_iter().flat_map(|state| [(state, a, last + 1), (state, b, last)]));
    let transitions =
        transitions.into_iter().map(|(source, letter, target)| (State(source), letter, State(target)));
    PlainNba { states: last as usize + 2, finals: vec![State(last + 1)], transitions: transitions.collect() }
}

#[test]
fn a_model_is_compared_with_an_automaton_that_has_none() {
    let mut limits = Limits::default();
    limits.max_states = 2_000;
    let large = as_file(&far_back(14).packed());
    assert!(matches!(large.minimal(&limits), Err(Error::Limit(_))));
    let steps =
        [0, 1].map(|state| [(State(state), Letter(0), State(1)), (State(state), Letter(1), State(0))]);
    let many_a = Nba::new(alphabet(2), 2, &[State(0)], &[State(1)], steps.as_flattened()).unwrap();
    let model = Automaton::of_model("model", many_a.to_m2ma(&limits).unwrap());

    assert_eq!(model.missing_word(&large, &limits).unwrap(), None);
    for (witness, first_accepts) in
        [(large.missing_word(&model, &limits), false), (model.distinguishing_word(&large, &limits), true)]
    {
        let witness = witness.unwrap().unwrap();
        assert_eq!(
            (witness.alphabet.spell(&witness.word), witness.first_accepts),
            ("$ a".into(), first_accepts)
        );
    }
}
