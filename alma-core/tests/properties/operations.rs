use alma_core::m2ma::{Evidence, Operation};
use alma_core::words::{Letter, Word, split_lasso};
use alma_core::{Limits, Random, generate};
use proptest::prelude::*;

use crate::naive::{alphabet, plain, plain_nba, words};

type Language<'a> = &'a dyn Fn(&[Letter]) -> bool;
type Connective = fn(bool, bool) -> bool;

const OPERATIONS: [(Operation, Connective); 4] = [
    (Operation::And, |a, b| a & b),
    (Operation::Or, |a, b| a | b),
    (Operation::Xor, |a, b| a ^ b),
    (Operation::Minus, |a, b| a & !b),
];

/// A witness is wanted, and as short as the first wanted word among all short ones.
fn assert_shortest(witness: Option<Word>, all: &[Word], wanted: impl Fn(&[Letter]) -> bool) {
    assert!(witness.iter().all(|word| wanted(word)));
    let within_reach = witness.map(|word| word.len()).filter(|&length| length <= all.last().unwrap().len());
    assert_eq!(within_reach, all.iter().find(|word| wanted(word)).map(Vec::len));
}

/// Holds every operation on two models against the languages that they stand for.
fn assert_operations(
    [first, second]: [&alma_core::M2ma; 2],
    [a, b]: [Language; 2],
    counts: impl Fn(&[Letter]) -> bool,
    all: &[Word],
) {
    let limits = Limits::default();
    for (operation, connective) in OPERATIONS {
        let combined = first.combine(operation, second, &limits).unwrap();
        assert!(
            all.iter().all(|word| combined.accepts(word) == connective(a(word), b(word))),
            "{operation:?}"
        );
        assert_eq!(combined.dimension(), combined.reversed().minimized(&limits).unwrap().dimension());
    }
    let complement = first.complement(&limits).unwrap();
    assert!(all.iter().all(|word| complement.accepts(word) == (counts(word) && !a(word))));
    assert_shortest(first.shortest_word(&limits).unwrap(), all, a);
    let difference = first.distinguishing_word(second, &limits).unwrap();
    assert!(difference.iter().all(|witness| witness.first_accepts == a(&witness.word)));
    assert_shortest(difference.map(|witness| witness.word), all, |word| a(word) != b(word));
    assert_shortest(first.missing_word(second, &limits).unwrap().map(|witness| witness.word), all, |word| {
        b(word) && !a(word)
    });
}

proptest! {
    #![proptest_config(crate::cases(150))]

    #[test]
    fn operations_on_finite_words_match_brute_force(a in plain(2, 4), b in plain(2, 4)) {
        assert_operations([&a.packed(), &b.packed()], [&|word| a.accepts(word), &|word| b.accepts(word)], |_| true, &words(2, 7));
    }

    #[test]
    fn operations_on_infinite_words_match_brute_force(a in plain_nba(3), b in plain_nba(3)) {
        let [first, second] = [&a, &b].map(|nba| nba.packed().to_m2ma(&Limits::default()).unwrap());
        let is_lasso = |word: &[Letter]| split_lasso(word, Letter(2)).is_some();
        assert_operations([&first, &second], [&|word| a.accepts(word), &|word| b.accepts(word)], is_lasso, &words(3, 5));
    }
}

#[test]
fn a_result_has_the_weakest_evidence_of_its_operands() {
    let (model, limits) = (generate::m2ma(&alphabet(2), 4, &mut Random::new(1)), Limits::default());
    let [exact, tested] = [Evidence::Exact, Evidence::Tested].map(|it| model.clone().with_evidence(it));
    for (operation, _) in OPERATIONS {
        assert_eq!(exact.combine(operation, &exact, &limits).unwrap().evidence(), Evidence::Exact);
        assert_eq!(exact.combine(operation, &tested, &limits).unwrap().evidence(), Evidence::Tested);
    }
    assert_eq!(tested.complement(&limits).unwrap().evidence(), Evidence::Tested);
}

#[test]
fn inclusion_needs_no_product_for_equal_or_unlike_models() {
    let mut limits = Limits::default();
    limits.max_memory_mb = 1;
    let [a, b] = [1, 2].map(|seed| generate::m2ma(&alphabet(2), 400, &mut Random::new(seed)));
    assert_eq!(a.missing_word(&a, &limits).unwrap(), None);
    for (first, second) in [(&a, &b), (&b, &a)] {
        let witness = first.missing_word(second, &limits).unwrap().map(|witness| witness.word);
        assert_shortest(witness, &words(2, 7), |word| second.accepts(word) && !first.accepts(word));
    }
}
