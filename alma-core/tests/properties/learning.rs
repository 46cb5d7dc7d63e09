use alma_core::equivalence::{Counterexample, Equivalence, Exact, Pac, Sampler, TestSettings, Tests};
use alma_core::gf2::{BitMatrix, BitVector, SparseMatrix};
use alma_core::learn::Learner;
use alma_core::m2ma::Minimization;
use alma_core::oracle::{M2maOracle, Membership};
use alma_core::words::{Letter, Word, Words};
use alma_core::{Dfa, Error, Limits, M2ma, Random, generate};
use proptest::prelude::*;

use crate::naive::{Plain, alphabet, plain, words};

fn target() -> impl Strategy<Value = Plain> {
    prop_oneof![plain(1, 7), plain(2, 5), plain(3, 3)]
}

/// Automata of dimensions m and n that agree on the words shorter than m + n are equivalent.
fn assert_minimal_and_equivalent(model: &M2ma, target: &Plain) {
    assert_eq!(model.dimension(), target.minimal_dimension());
    assert_eq!(*model.initial(), BitVector::unit(model.dimension(), 0));
    for word in words(target.matrices.len(), 2 * target.initial.len() - 1) {
        assert_eq!(model.accepts(&word), target.accepts(&word), "{word:?}");
    }
}

pub fn learn_exactly(target: &M2ma, oracle: &mut dyn Membership) -> Learner {
    let limits = Limits::default();
    let mut learner = Learner::new(target.alphabet(), &limits);
    let mut exact = Exact::new(Minimization::of(target.clone(), &limits).unwrap(), &limits);
    learner.learn(oracle, &mut exact, None).unwrap();
    assert_eq!(learner.hypothesis().dimension(), exact.dimension());
    learner
}

proptest! {
    #![proptest_config(crate::cases(400))]

    #[test]
    fn minimization_matches_brute_force(target in target()) {
        let minimal = target.packed().minimized(&Limits::default()).unwrap();
        assert_minimal_and_equivalent(&minimal, &target);
        prop_assert_eq!(Dfa::of(&minimal, &Limits::default()).unwrap().0.states(), target.residuals().len());
    }

    #[test]
    fn exact_learning_matches_brute_force(target in target()) {
        let learner = learn_exactly(&target.packed(), &mut |word: &[Letter]| target.accepts(word));
        assert_minimal_and_equivalent(&learner.hypothesis().to_m2ma(), &target);
        let (prefixes, suffixes, cells) = learner.observation_table();
        for (row, column) in (0..cells.rows()).flat_map(|row| (0..cells.columns()).map(move |column| (row, column))) {
            prop_assert_eq!(cells.get(row, column), target.accepts(&[&prefixes[row][..], &suffixes[column]].concat()));
        }
    }

    #[test]
    fn both_samplers_learn_small_targets(target in target(), uniform: bool) {
        let (limits, mut settings) = (Limits::default(), TestSettings::default());
        (settings.tests, settings.max_length) = (2000, 10);
        settings.sampler = if uniform { Sampler::Uniform } else { Sampler::Guided };
        let mut learner = Learner::new(target.packed().alphabet(), &limits);
        learner.learn(&mut M2maOracle::new(target.packed()), &mut Tests::new(settings, &limits), None).unwrap();
        assert_minimal_and_equivalent(&learner.hypothesis().to_m2ma(), &target);
    }
}

/// Only the last three letters matter.
#[test]
fn a_long_counterexample_gives_short_columns() {
    let mut random = Random::new(1);
    let mut oracle = |word: &[Letter]| word.iter().nth_back(2) != Some(&Letter(1));
    for _ in 0..20 {
        let mut learner = Learner::new(&alphabet(2), &Limits::default());
        learner.suggest(&mut oracle, &[Word::new()]).unwrap();
        let mut word: Word = (0..200).map(|_| Letter(random.below(2) as u32)).collect();
        word[197] = Letter(1);
        learner.refine(&mut oracle, &Counterexample { word: word.clone(), accepted: false }).unwrap();
        assert!(!learner.hypothesis().accepts(&word));
        assert!(learner.hypothesis().columns().iter().all(|column| column.len() <= 2));
    }
}

/// On a dense target, nearly every suffix of a counterexample would do as a column.
#[test]
fn of_many_suffixes_that_work_a_short_one_is_taken() {
    let target = generate::m2ma(&alphabet(2), 12, &mut Random::new(3));
    let mut oracle = M2maOracle::new(target.clone());
    let mut learner = Learner::new(&alphabet(2), &Limits::default());
    learner.suggest(&mut oracle, &words(2, 2)).unwrap();
    assert!((1..=7).contains(&learner.hypothesis().dimension()));
    for word in random_words(2).iter().filter(|word| word.len() >= 30) {
        let counterexample = Counterexample { word: word.to_vec(), accepted: target.accepts(word) };
        learner.refine(&mut oracle, &counterexample).unwrap();
    }
    assert_same_answers(&learner.hypothesis().to_m2ma(), &target);
    assert!(learner.hypothesis().columns().iter().all(|column| column.len() < 12));
}

#[test]
fn the_corner_cases_are_learned() {
    let shift = vec![vec![false, true], vec![false, false]];
    let targets = [
        ("the empty language", vec![true, false], vec![false, false], 1),
        ("no initial state", vec![false, false], vec![true, true], 1),
        ("only the empty word, not minimal", vec![true, false], vec![true, false], 1),
        ("a rejected empty word, one letter", vec![true, false], vec![false, true], 2),
    ];
    for (name, initial, finals, dimension) in targets {
        let target = Plain { initial, matrices: vec![shift.clone()], finals };
        let model =
            learn_exactly(&target.packed(), &mut M2maOracle::new(target.packed())).hypothesis().to_m2ma();
        assert_eq!(model.dimension(), dimension, "{name}");
        assert_minimal_and_equivalent(&model, &target);
    }
}

fn random_words(letters: usize) -> Words {
    let mut random = Random::new(5);
    (0..300)
        .map(|length| (0..length % 40).map(|_| Letter(random.below(letters) as u32)).collect::<Word>())
        .collect()
}

fn assert_same_answers(model: &M2ma, target: &M2ma) {
    let words = random_words(target.alphabet().size());
    assert!(model.accepts_all(&words).iter().eq(words.iter().map(|word| target.accepts(word))));
}

#[test]
fn dense_targets_take_few_queries() {
    for (letters, dimension) in [(1, 200), (2, 33), (3, 64), (2, 65), (3, 700)] {
        let target = generate::m2ma(&alphabet(letters), dimension, &mut Random::new(3));
        let learner = learn_exactly(&target, &mut M2maOracle::new(target.clone()));
        assert_same_answers(&learner.hypothesis().to_m2ma(), &target);
        let cells = letters * learner.hypothesis().dimension().pow(2);
        assert!(
            learner.membership_queries() as f64 <= 1.2 * cells as f64,
            "{letters} letters, dimension {dimension}"
        );
    }
}

/// With two ones a row, the states fill up, and the oracle changes to dense vectors on the way.
#[test]
fn sparse_targets_are_learned() {
    for ones in [1, 2] {
        let mut random = Random::new(4);
        let mut matrix = |_| {
            let mut matrix = SparseMatrix::new(400);
            (0..400).for_each(|_| matrix.push_row((0..ones).map(|_| random.below(400) as u32)));
            matrix.into()
        };
        let (matrices, finals) =
            ([0, 1].map(&mut matrix).to_vec(), (0..400).map(|index| index % 3 == 0).collect());
        let target = M2ma::new(alphabet(2), BitVector::unit(400, 7), matrices, &[0, 1], finals).unwrap();
        assert_same_answers(
            &learn_exactly(&target, &mut M2maOracle::new(target.clone())).hypothesis().to_m2ma(),
            &target,
        );
        assert_same_answers(&target.clone().minimized(&Limits::default()).unwrap(), &target);
    }
}

#[test]
fn a_hypothesis_that_passes_few_tests_is_still_minimal() {
    for seed in 0..300 {
        let target = generate::m2ma(&alphabet(2), 12, &mut Random::new(seed));
        let (limits, mut settings) = (Limits::default(), TestSettings::default());
        (settings.tests, settings.seed) = (2, seed);
        let mut learner = Learner::new(target.alphabet(), &limits);
        learner.learn(&mut M2maOracle::new(target), &mut Tests::new(settings, &limits), None).unwrap();
        let model = learner.hypothesis().to_m2ma();
        assert_eq!(model.dimension(), model.minimized(&limits).unwrap().dimension());
    }
}

#[test]
fn a_false_counterexample_is_an_error() {
    let mut learner = Learner::new(&alphabet(2), &Limits::default());
    let claim = Counterexample { word: vec![Letter(1)], accepted: true };
    let error = learner.refine(&mut |_: &[Letter]| false, &claim).unwrap_err();
    assert!(matches!(error, Error::FalseCounterexample { accepted: false, .. }));
}

#[test]
fn the_pac_guarantee_sets_the_number_of_tests() {
    let (limits, mut settings) = (Limits::default(), TestSettings::default());
    (settings.tests, settings.pac) = (0, Some(Pac { epsilon: 0.01, delta: 0.05 }));
    let mut tests = Tests::new(settings, &limits);
    Learner::new(&alphabet(2), &limits).learn(&mut |_: &[Letter]| true, &mut tests, None).unwrap();
    // The least n with exp(-0.01 n) <= 0.05 / 2.
    assert_eq!(tests.total(), 369);
}

/// Two dense automata side by side, of which the second is reached or seen as given.
fn with_second_part(is_reached: bool, is_seen: bool) -> M2ma {
    let [first, second] = [1, 2].map(|seed| generate::m2ma(&alphabet(2), 150, &mut Random::new(seed)));
    let matrix = |letter: usize| {
        let parts = [&first, &second].map(|part| part.matrices()[letter].to_dense());
        let entry = |row: usize, column: usize| {
            row / 150 == column / 150 && parts[row / 150].get(row % 150, column % 150)
        };
        BitMatrix::from_fn(300, 300, entry).into()
    };
    let initial = (0..300).map(|index| index == 0 || index == 150 && is_reached).collect();
    let finals = first.finals().iter().chain(second.finals().iter().map(|bit| bit && is_seen)).collect();
    M2ma::new(alphabet(2), initial, vec![matrix(0), matrix(1)], &[0, 1], finals).unwrap()
}

#[test]
fn putting_off_minimization_changes_nothing() {
    for (is_reached, is_seen) in [(true, true), (true, false), (false, true)] {
        let (target, limits) = (with_second_part(is_reached, is_seen), Limits::default());
        let expected = learn_exactly(&target, &mut M2maOracle::new(target.clone()));
        let mut exact = Exact::of(target.clone(), &limits).unwrap();
        assert_eq!(exact.dimension(), 300);
        let mut learner = Learner::new(target.alphabet(), &limits);
        learner.learn(&mut M2maOracle::new(target), &mut exact, None).unwrap();
        assert_eq!(exact.dimension(), if is_reached && is_seen { 300 } else { 150 });
        assert_eq!(learner.hypothesis().to_m2ma(), expected.hypothesis().to_m2ma());
        assert_eq!(learner.membership_queries(), expected.membership_queries());
    }
}

#[test]
fn a_table_of_full_size_is_no_proof_for_another_model() {
    let (target, limits) = (with_second_part(true, true), Limits::default());
    let learner = learn_exactly(&target, &mut M2maOracle::new(target.clone()));
    // It agrees on all basis words, and differs in one entry that only a frontier word reads.
    let model = learner.hypothesis().to_m2ma();
    let mut matrices: Vec<_> = model.matrices().iter().map(|matrix| matrix.to_dense().into_owned()).collect();
    matrices[1].flip(299, 7);
    let matrices = matrices.into_iter().map(Into::into).collect();
    let other =
        M2ma::new(alphabet(2), model.initial().clone(), matrices, &[0, 1], model.finals().clone()).unwrap();
    let mut exact = Exact::of(other.clone(), &limits).unwrap();
    let found = exact.counterexamples(learner.hypothesis(), &mut M2maOracle::new(target)).unwrap();
    assert_ne!(other.accepts(&found[0].word), model.accepts(&found[0].word));
}
