//! What guided tests claim and what they cost, against brute force.

use std::collections::HashSet;

use alma_core::equivalence::{
    Counterexample, Equivalence, Outcome, Pac, TestContext, TestSettings, TestSource, Tests,
};
use alma_core::learn::{Hypothesis, Learner};
use alma_core::oracle::{M2maOracle, Membership};
use alma_core::words::{Alphabet, Letter, Word, Words, split_lasso};
use alma_core::{Error, Limits, M2ma, Random, Result};
use proptest::prelude::*;

use crate::naive::{Plain, alphabet, plain, plain_nba, words};

fn settings(tests: u64, seed: u64) -> TestSettings {
    let mut settings = TestSettings::default();
    (settings.tests, settings.seed, settings.max_length, settings.max_pumped_length) =
        (tests, seed, 4, Some(4));
    settings
}

fn learn(
    alphabet: &Alphabet,
    oracle: &mut dyn Membership,
    settings: TestSettings,
) -> Result<(M2ma, Outcome)> {
    let limits = Limits::default();
    let (mut learner, mut tests) = (Learner::new(alphabet, &limits), Tests::new(settings, &limits));
    learner.learn(oracle, &mut tests, None)?;
    Ok((learner.hypothesis().to_m2ma(), tests.latest().clone()))
}

/// A small automaton with one exception, which few tests see: so most models are wrong, and each claim is
/// near its edge.
fn with_exception(base: &Plain, exception: &[Letter]) -> Plain {
    let (old, new) = (base.initial.len(), base.initial.len() + exception.len() + 1);
    let matrix = |(letter, rows): (usize, &Vec<Vec<bool>>)| {
        let entry = |i: usize, j: usize| match i.checked_sub(old) {
            None => j < old && rows[i][j],
            Some(place) => j == i + 1 && exception[place].index() == letter,
        };
        (0..new).map(|i| (0..new).map(|j| entry(i, j)).collect()).collect()
    };
    let extended =
        |vector: &[bool], one| vector.iter().copied().chain((old..new).map(|i| i == one)).collect();
    Plain {
        initial: extended(&base.initial, old),
        matrices: base.matrices.iter().enumerate().map(matrix).collect(),
        finals: extended(&base.finals, new - 1),
    }
}

/// Checks each query's words.
struct Watched<F> {
    tests: Tests,
    budget: usize,
    truth: F,
}

impl<F: Fn(&[Letter]) -> bool> Equivalence for Watched<F> {
    fn counterexamples(
        &mut self,
        hypothesis: &Hypothesis,
        _: &mut dyn Membership,
    ) -> Result<Vec<Counterexample>> {
        let mut asked = HashSet::<Word>::new();
        let mut oracle = |word: &[Letter]| {
            assert!(asked.insert(word.to_vec()), "{word:?} is tested twice");
            (self.truth)(word)
        };
        let found = self.tests.counterexamples(hypothesis, &mut oracle)?;
        assert!(asked.len() <= self.budget && asked.len() as u64 == self.tests.latest().tests);
        Ok(found)
    }
}

proptest! {
    #![proptest_config(crate::cases(600))]

    #[test]
    fn every_claim_is_true(
        base in plain(2, 3),
        exception in proptest::collection::vec((0..2u32).prop_map(Letter), 0..7),
        tests in prop_oneof![0..30u64, 0..300u64],
        extra in 0..5u32,
        in_blocks: bool,
        seed: u64,
    ) {
        let (target, mut settings) = (with_exception(&base, &exception), settings(tests, seed));
        settings.extra_dimensions = extra;
        let (mut blocks, mut single) = (M2maOracle::new(target.packed()), |word: &[Letter]| target.accepts(word));
        let oracle: &mut dyn Membership = if in_blocks { &mut blocks } else { &mut single };
        let (model, outcome) = learn(&alphabet(2), oracle, settings).unwrap();
        let wrong = words(2, 10).into_iter().find(|word| model.accepts(word) != target.accepts(word));
        let ruled_out = outcome.extra_dimensions.unwrap();
        prop_assert!(ruled_out >= extra);
        if let Some(shortest) = wrong {
            prop_assert!(outcome.all_words_up_to < Some(shortest.len()));
            let dimension = target.packed().minimized(&Limits::default()).unwrap().dimension();
            prop_assert!(dimension > model.dimension() + ruled_out as usize);
        }
    }

    #[test]
    fn the_claim_on_short_lassos_is_true(nba in plain_nba(4), tests in 0..200u64, seed: u64) {
        let mut settings = settings(tests, seed);
        settings.lassos = true;
        let (model, outcome) = learn(nba.packed().lasso_alphabet(), &mut |word: &[Letter]| nba.accepts(word), settings).unwrap();
        for word in words(3, outcome.all_words_up_to.unwrap().min(6)) {
            prop_assert!(split_lasso(&word, Letter(2)).is_none() || model.accepts(&word) == nba.accepts(&word));
        }
    }

    #[test]
    fn a_query_keeps_to_its_budget_and_repeats_no_word(target in plain(2, 6), tests in 0..600usize, seed: u64) {
        let (limits, truth) = (Limits::default(), |word: &[Letter]| target.accepts(word));
        let mut settings = TestSettings::default();
        (settings.tests, settings.seed, settings.max_pumped_length) = (tests as u64, seed, Some(30));
        let mut watched = Watched { tests: Tests::new(settings, &limits), budget: tests, truth };
        Learner::new(&alphabet(2), &limits).learn(&mut { truth }, &mut watched, None).unwrap();
    }
}

/// Accepts every word, and has a budget.
struct Budgeted {
    left: u64,
}

impl Membership for Budgeted {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        self.left = self.left.checked_sub(words.len() as u64).expect("the budget is overdrawn");
        for index in 0..words.len() {
            answer(index, true);
        }
        Ok(())
    }

    fn words_left(&self) -> Option<u64> {
        Some(self.left)
    }
}

#[test]
fn tests_end_with_the_budget_and_claim_only_what_they_finished() {
    for (left, is_enough) in [(10, false), (100, false), (600, false), (3000, true)] {
        let mut settings = settings(20, 0);
        settings.extra_dimensions = 8;
        settings.pac = Some(Pac { epsilon: 0.01, delta: 0.05 });
        let (_, outcome) = learn(&alphabet(2), &mut Budgeted { left }, settings).unwrap();
        assert_eq!(outcome.passed_pac, is_enough);
        assert_eq!(outcome.extra_dimensions == Some(8), is_enough);
        assert!(1 << outcome.all_words_up_to.unwrap() <= left);
    }
}

#[test]
fn a_source_that_makes_up_a_letter_is_refused() {
    struct Stray;
    impl TestSource for Stray {
        fn next_word(&mut self, _: &TestContext, _: &mut Random, word: &mut Word) -> bool {
            word.push(Letter(2));
            true
        }
    }
    let limits = Limits::default();
    let mut tests = Tests::new(settings(100, 0), &limits);
    tests.add_source(Box::new(Stray));
    let learned = Learner::new(&alphabet(2), &limits).learn(&mut |_: &[Letter]| true, &mut tests, None);
    assert!(matches!(learned, Err(Error::Invalid(_))));
}

/// Both keywords are too long to guess, and the second shows only after the first and some digits.
#[test]
fn a_dictionary_finds_keywords_that_no_other_source_does() {
    let letters = Alphabet::new("0123456789aeghilnoprsv".chars()).unwrap();
    let mut is_version = |word: &[Letter]| {
        let text = letters.spell(word).replace(' ', "");
        let digits = text.strip_prefix("version").map(|rest| rest.strip_suffix("alphaone").unwrap_or(rest));
        digits.is_some_and(|digits| !digits.is_empty() && digits.chars().all(|c| c.is_ascii_digit()))
    };
    for (pieces, dimension) in [(&[][..], 1), (&["version"], 9), (&["pre", "alphaone", "version"], 17)] {
        let mut settings = TestSettings::default();
        settings.tests = 3000;
        settings.dictionary = pieces.iter().map(|piece| letters.parse(piece).unwrap()).collect();
        assert_eq!(learn(&letters, &mut is_version, settings).unwrap().0.dimension(), dimension);
    }
}

#[test]
fn pumping_finds_a_bound_unless_it_is_kept_shorter() {
    for (most, dimension) in [(None, 300), (Some(200), 1)] {
        let mut settings = TestSettings::default();
        (settings.tests, settings.max_pumped_length) = (500, most);
        let mut is_short = |word: &[Letter]| {
            assert!(word.len() <= most.unwrap_or(usize::MAX));
            word.len() < 300
        };
        assert_eq!(learn(&alphabet(2), &mut is_short, settings).unwrap().0.dimension(), dimension);
    }
}

#[test]
fn a_complete_test_past_the_limits_is_refused_before_any_test() {
    let (mut settings, mut asked) = (TestSettings::default(), 0);
    settings.extra_dimensions = u32::MAX;
    let mut counting = |_: &[Letter]| {
        asked += 1;
        true
    };
    assert!(matches!(learn(&alphabet(2), &mut counting, settings), Err(Error::Limit(_))));
    assert!(asked < 10);
}
