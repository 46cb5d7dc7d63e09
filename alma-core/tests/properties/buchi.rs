use alma_core::buchi::{Nba, State, Suba};
use alma_core::oracle::{Membership, NbaOracle, SubaOracle};
use alma_core::words::{Letter, Words, split_lasso};
use alma_core::{Dfa, Limits, Random, generate};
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
        let back = Nba::from_lassos(&plain.packed().to_m2ma(&Limits::default()).unwrap(), &Limits::default()).unwrap();
        let words = short_words();
        prop_assert_eq!(NbaOracle::new(back).answers(&words).unwrap(), words.iter().map(|word| plain.accepts(word)).collect());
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
