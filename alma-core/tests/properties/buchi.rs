mod questions;

use alma_core::buchi::{Nba, State, Suba};
use alma_core::oracle::{Block, Membership, NbaOracle, SubaOracle};
use alma_core::words::{Alphabet, Letter, Trie, Words, split_lasso};
use alma_core::{Dfa, Limits, M2ma, Random, generate};
use proptest::prelude::*;

use crate::learning::learn_exactly;
use crate::naive::{alphabet, plain_nba, words};

fn short_words() -> Words {
    words(3, 6).into_iter().collect()
}

proptest! {
    #![proptest_config(crate::cases(250))]

    #[test]
    fn membership_and_the_lasso_automata_match_brute_force(plain in plain_nba(5)) {
        let (nba, limits, words) = (plain.packed(), Limits::default(), short_words());
        let expected = words.iter().map(|word| plain.accepts(word)).collect();
        let (dfa, model) = (nba.to_dfa(&limits).unwrap(), nba.to_m2ma(&limits).unwrap());
        prop_assert_eq!(&NbaOracle::new(nba.clone()).answers(&words).unwrap(), &expected);
        prop_assert_eq!(&NbaOracle::new(nba.reduced()).answers(&words).unwrap(), &expected);
        prop_assert_eq!(&model.accepts_all(&words), &expected);
        prop_assert!(words.iter().all(|word| dfa.accepts(word) == model.accepts(word)));
        prop_assert!(model.uneven_spellings(1, &limits).unwrap().is_empty());
        // Hopcroft's algorithm and the vectors of the minimal M2MA must arrive at one size.
        prop_assert_eq!(dfa.states(), Dfa::of(&model, &limits).unwrap().0.states());
        // The learner gets there too, from blocks of queries to the automaton itself.
        prop_assert_eq!(learn_exactly(&model, &mut NbaOracle::new(nba)).hypothesis().to_m2ma().accepts_all(&words), expected);
    }

    #[test]
    fn the_way_back_to_a_buchi_automaton_keeps_the_language(plain in plain_nba(4)) {
        let limits = Limits::default();
        let model = plain.packed().to_m2ma(&limits).unwrap();
        let back = Nba::from_lassos(&model, &limits).unwrap();
        prop_assert_eq!(back.to_m2ma(&limits).unwrap().distinguishing_word(&model, &limits).unwrap(), None);
        prop_assert!(back.states() <= 5 * plain.states);
        let words = short_words();
        prop_assert_eq!(NbaOracle::new(back).answers(&words).unwrap(), words.iter().map(|word| plain.accepts(word)).collect());
    }

    #[test]
    fn the_probes_are_accepted_and_expose_the_empty_model(plain in plain_nba(6)) {
        let (nba, limits) = (plain.packed(), Limits::default());
        let (model, lassos) = (nba.to_m2ma(&limits).unwrap(), nba.accepted_lassos(100));
        prop_assert!(lassos.iter().all(|word| plain.accepts(word)));
        prop_assert_eq!(lassos.is_empty(), model.shortest_word(&limits).unwrap().is_none());
        let mut oracle = NbaOracle::new(nba);
        prop_assert!(oracle.counterexamples(&model).is_empty());
        let missed = oracle.counterexamples(&M2ma::empty(model.alphabet()));
        prop_assert!(lassos.iter().all(|word| missed.contains(word)));
    }

    #[test]
    fn a_suba_is_right_and_a_refusal_has_its_witness(plain in plain_nba(4)) {
        let (nba, limits) = (plain.packed(), Limits::default());
        match Suba::new(&nba, &limits) {
            Ok(suba) => {
                let (mut oracle, words) = (SubaOracle::new(suba, &limits).unwrap(), short_words());
                let expected = words.iter().map(|word| plain.accepts(word)).collect();
                prop_assert_eq!(&oracle.m2ma().accepts_all(&words), &expected);
                prop_assert_eq!(oracle.answers(&words).unwrap(), expected);
            }
            Err(error) => {
                let message = error.to_string();
                let between = |start, end| message.split_once(start).unwrap().1.split(end).next().unwrap();
                let word = nba.lasso_alphabet().parse(between("the word ", ",")).unwrap();
                let (stem, cycle) = split_lasso(&word, Letter(2)).unwrap();
                let states = [between("from states ", " "), between(" and ", " ")].map(|number| State(number.parse::<u32>().unwrap() - 1));
                prop_assert!(states[0] != states[1] && states.iter().all(|&state| plain.has_final_run(state, stem, cycle)));
            }
        }
    }
}

#[test]
fn both_constructions_agree_on_random_subas() {
    let limits = Limits::default();
    for seed in 0..60 {
        let states = 1 + seed as usize % 9;
        let nba = generate::suba(&alphabet(3), states, &mut Random::new(seed)).unwrap();
        assert_eq!(nba.trimmed().states(), states);
        let unfolded = Suba::new(&nba, &limits).unwrap().to_m2ma(&limits).unwrap();
        assert_eq!(unfolded.dimension(), states + 2 * states * states);
        assert_eq!(unfolded.distinguishing_word(&nba.to_m2ma(&limits).unwrap(), &limits).unwrap(), None);
    }
}

#[test]
fn sets_of_more_than_64_states_work() {
    let cycle = (0..70).map(|state| (State(state), Letter(u32::from(state > 0)), State((state + 1) % 70)));
    let nba = Nba::new(alphabet(2), 70, &[State(0)], &[State(66)], &cycle.collect::<Vec<_>>()).unwrap();
    // (a b^(n-1))^ω needs dimension n² + n + 1, as in the paper's Table 2.
    assert_eq!(nba.to_m2ma(&Limits::default()).unwrap().dimension(), 70 * 70 + 70 + 1);
}

#[test]
fn a_large_automaton_answers_blocks_from_its_model() {
    let cycle =
        (0..70).map(|state| (State(state), Letter(u32::from(state % 7 > 0)), State((state + 1) % 70)));
    let nba = Nba::new(alphabet(2), 70, &[State(0)], &[State(66)], &cycle.collect::<Vec<_>>()).unwrap();
    let mut oracle = NbaOracle::new(nba);
    let model = oracle.m2ma(&Limits::default()).unwrap().clone();
    let root = Trie::default();
    let block = Block { table: 0, prefixes: root.nodes(), suffixes: root.nodes(), rows: &[0], columns: &[0] };
    assert!(oracle.block(&block).unwrap().is_some());
    assert_eq!(learn_exactly(&model, &mut oracle).hypothesis().dimension(), 7 * 7 + 7 + 1);
}

#[test]
fn large_automata_give_the_models_of_their_languages() {
    let (limits, mut random) = (Limits::default(), Random::new(1));
    for _ in 0..10 {
        // Twelve blocks of eight states, each of which can lead on to the next.
        let mut transitions = Vec::new();
        for state in 0..96 {
            let block = state / 8 * 8;
            let mut add = |target: usize, letter: usize| {
                transitions.push((State(state as u32), Letter(letter as u32), State(target as u32 % 96)))
            };
            add(block + (state + 1) % 8, random.below(3));
            if state % 8 == 3 && state < 88 {
                add(block + 8, random.below(3));
            } else if state % 8 == 5 {
                add(block + random.below(8), random.below(3));
            }
        }
        let finals: Vec<_> = (0..96).step_by(11).chain([95]).map(State).collect();
        let nba = Nba::new(alphabet(3), 96, &[State(0)], &finals, &transitions).unwrap();
        assert!(nba.reduced().states() > 64);
        let model = nba.to_m2ma(&limits).unwrap();
        assert!(model.uneven_spellings(1, &limits).unwrap().is_empty());
        assert_eq!(NbaOracle::new(nba.clone()).counterexamples(&model), Vec::<Vec<Letter>>::new());
        assert_eq!(
            Nba::from_lassos(&model, &limits).unwrap().distinguishing_word(&nba, &limits).unwrap(),
            None
        );
    }
}

/// An automaton over two letters, which a long path of a third letter leads into and out of. It stays above 64 states.
fn padded(states: usize, transitions: &[(State, Letter, State)], finals: &[State]) -> Nba {
    let first = states as u32;
    let mut transitions = transitions.to_vec();
    transitions.extend((first..first + 70).map(|state| (State(state), Letter(2), State(state + 1))));
    transitions.push((State(first + 70), Letter(0), State(0)));
    transitions.push((State(0), Letter(2), State(first)));
    Nba::new(alphabet(3), states + 71, &[State(0)], finals, &transitions).unwrap()
}

#[test]
fn factored_profiles_agree_with_the_search_of_runs() {
    let limits = Limits::default();
    let mut random = Random::new(2);
    let mut large = 0;
    for _ in 0..25 {
        let mut state = || State(random.below(4) as u32);
        let transitions: Vec<_> = (0..7).map(|index| (state(), Letter(index % 2), state())).collect();
        let finals = [state()];
        let nba = padded(4, &transitions, &finals);
        large += usize::from(nba.reduced().states() > 64);

        // The short lassos, with the third letter standing for the whole path.
        let path = [vec![Letter(2); 71], vec![Letter(0)]].concat();
        let stretch = |letter: Letter| if letter == Letter(2) { path.clone() } else { vec![letter] };
        let lassos: Words = words(4, 5)
            .into_iter()
            .map(|word| word.into_iter().flat_map(stretch).collect::<Vec<_>>())
            .collect();
        let dfa = nba.to_dfa(&limits).unwrap();
        let expected = NbaOracle::new(nba).answers(&lassos).unwrap();
        assert!(lassos.iter().map(|word| dfa.accepts(word)).eq(expected.iter()));
    }
    assert!(large >= 10, "only {large} automata stayed large");
}

proptest! {
    #![proptest_config(crate::cases(40))]

    #[test]
    fn the_lower_bound_is_never_too_high(plain in plain_nba(5)) {
        let (nba, limits) = (plain.packed(), Limits::default());
        let bound = nba.dimension_lower_bound(&limits).unwrap();
        prop_assert!((1..=nba.to_m2ma(&limits).unwrap().dimension()).contains(&bound));
    }
}

/// (a b^(n-1))^ω
fn one_loop(states: u32) -> Nba {
    let step = |state| (State(state), Letter(u32::from(state > 0)), State((state + 1) % states));
    let transitions: Vec<_> = (0..states).map(step).collect();
    Nba::new(alphabet(2), states as usize, &[State(0)], &[State(0)], &transitions).unwrap()
}

#[test]
fn the_lower_bound_finds_most_of_a_small_dimension() {
    let bound = one_loop(8).dimension_lower_bound(&Limits::default()).unwrap();
    assert!((8 * 8..=8 * 8 + 8 + 1).contains(&bound), "{bound}");
}

#[test]
fn a_structured_target_takes_few_equivalence_queries() {
    let limits = Limits::default();
    let mut helped = 0;
    for seed in 0..12 {
        let nba = generate::suba(&alphabet(3), 18, &mut Random::new(seed)).unwrap();
        let mut oracle = NbaOracle::new(nba.clone());
        let model = oracle.m2ma(&limits).unwrap().clone();
        let cells = 5 * model.dimension().pow(2);
        if cells < 1 << 17 {
            continue;
        }
        let mut learner = learn_exactly(&model, &mut oracle);
        assert_eq!(learner.hypothesis().to_m2ma().distinguishing_word(&model, &limits).unwrap(), None);
        assert!(learner.equivalence_queries() < 40, "{} queries", learner.equivalence_queries());
        assert!(learner.membership_queries() as f64 <= 1.3 * cells as f64);
        // This compares the inverse with the cells that the automaton itself gives.
        learner.confirm_table(&mut NbaOracle::new(nba)).unwrap();
        helped += 1;
    }
    assert!(helped >= 3, "only {helped} targets were large");
}

/// The state that waits simulates the one that accepts, but must not stand in for it forever.
#[test]
fn a_run_that_waits_does_not_hide_one_that_accepts() {
    let [a, b, c, d] = [0, 1, 2, 3].map(Letter);
    let [start, waiting, accepting] = [0, 1, 2].map(State);
    let mut transitions = vec![(start, a, waiting), (waiting, b, waiting)];
    for letter in [a, c] {
        transitions.extend([
            (waiting, letter, waiting),
            (waiting, letter, accepting),
            (accepting, letter, accepting),
        ]);
    }
    // A long branch keeps the automaton above 64 states.
    transitions.extend((3..73).map(|state| (State(state), b, State(state + 1))));
    transitions.extend([(start, b, State(3)), (State(73), d, State(73))]);
    let nba = Nba::new(
        Alphabet::new(["a", "b", "c", "d"]).unwrap(),
        74,
        &[start],
        &[accepting, State(73)],
        &transitions,
    )
    .unwrap();
    let model = nba.to_m2ma(&Limits::default()).unwrap();
    assert!(model.accepts(&[Letter(4), a]));
    assert!(model.uneven_spellings(1, &Limits::default()).unwrap().is_empty());
}
