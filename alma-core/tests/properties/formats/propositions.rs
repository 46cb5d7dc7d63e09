//! More propositions than can have a letter for each valuation.

use alma_core::format::{Text, alma, hoa, json};
use alma_core::{Limits, M2ma};
use proptest::collection::vec;
use proptest::prelude::*;

use super::{assert_equivalent, hoa_text, model, written};

type Terms = Vec<Vec<(usize, bool)>>;

fn terms() -> impl Strategy<Value = Terms> {
    vec(vec((0..40usize, any::<bool>()), 1..4), 1..6)
}

fn holds(terms: &Terms, valuation: u64) -> bool {
    terms.iter().any(|term| term.iter().all(|&(name, holds)| (valuation >> name & 1 == 1) == holds))
}

fn sign(holds: bool) -> &'static str {
    if holds { "" } else { "!" }
}

/// "Infinitely often `label`", over the propositions `p{name}` in the given order.
fn infinitely_often(label: &str, names: &[usize]) -> String {
    let quoted: String = names.iter().map(|name| format!(" \"p{name}\"")).collect();
    let header = format!("Start: 0 AP: {}{quoted} Acceptance: 1 Inf(0)", names.len());
    hoa_text(&header, &format!("State: 0 [t] 0 [{label}] 0 {{0}}"))
}

fn label(terms: &Terms, names: &[usize]) -> String {
    let literal = |&(name, holds): &(usize, bool)| {
        format!("{}{}", sign(holds), names.iter().position(|&other| other == name).unwrap())
    };
    terms
        .iter()
        .map(|term| term.iter().map(literal).collect::<Vec<_>>().join("&"))
        .collect::<Vec<_>>()
        .join(" | ")
}

fn accepts_forever(model: &M2ma, valuation: u64, count: usize) -> bool {
    let literals: Vec<_> =
        (0..count).rev().map(|name| format!("{}p{name}", sign(valuation >> name & 1 == 1))).collect();
    model.accepts(&model.alphabet().parse(&format!("$ {}", literals.join("&"))).unwrap())
}

/// The model of the text, and what comes back from each format.
fn copies(text: &str) -> [M2ma; 4] {
    let (original, nba) = (model(text), hoa::read(&Text::new("test", text)).unwrap());
    let texts = [
        written(|out| json::write(&original, out)),
        written(|out| alma::write_m2ma(&original, out)),
        written(|out| hoa::write(&nba, out)),
    ];
    let [first, second, third] = texts.map(|text| model(&text));
    [original, first, second, third]
}

proptest! {
    #![proptest_config(crate::cases(60))]

    #[test]
    fn typed_valuations_mean_what_the_label_says(terms in terms(), valuations in vec(any::<u64>(), 20)) {
        let names: Vec<_> = (0..64).collect();
        for copy in copies(&infinitely_often(&label(&terms, &names), &names)) {
            for &valuation in &valuations {
                prop_assert_eq!(accepts_forever(&copy, valuation, 64), holds(&terms, valuation));
            }
        }
    }

    #[test]
    fn automata_compare_whatever_the_order_of_their_propositions(
        first in terms(),
        second in terms(),
        shuffled in Just((0..50).collect::<Vec<usize>>()).prop_shuffle(),
    ) {
        let over = |terms: &Terms, names: &[usize]| model(&infinitely_often(&label(terms, names), names));
        let in_order: Vec<_> = (0..40).collect();
        assert_equivalent(&over(&first, &in_order), &over(&first, &shuffled));

        let (ours, theirs) = (over(&first, &in_order), over(&[first, second].concat(), &shuffled));
        prop_assert!(theirs.missing_word(&ours, &Limits::default()).unwrap().is_none());
        if let Some(witness) = ours.missing_word(&theirs, &Limits::default()).unwrap() {
            let spelled = witness.alphabet.spell(&witness.word);
            let verdicts = [&ours, &theirs].map(|model| model.accepts(&model.alphabet().parse(&spelled).unwrap()));
            prop_assert_eq!(verdicts, [false, true]);
        }
    }
}

#[test]
fn two_small_sets_of_propositions_may_make_a_large_one() {
    let all = (0..12).map(|index| index.to_string()).collect::<Vec<_>>().join("&");
    let [low, high] = [0..12, 12..24].map(|names| model(&infinitely_often(&all, &names.collect::<Vec<_>>())));
    let witness = low.missing_word(&high, &Limits::default()).unwrap().unwrap();
    let literals: Vec<_> = (0..24).map(|name| format!("{}p{name}", sign(name >= 12))).collect();
    assert_eq!(witness.alphabet.spell(&witness.word), format!("$ {}", literals.join("&")));
}

#[test]
fn a_label_with_no_short_sum_of_products_survives_every_format() {
    let step = |index: usize| format!("Alias: @odd{index} @odd{0}&!{index} | !@odd{0}&{index} ", index - 1);
    let aliases: String = (1..64).map(step).collect();
    let text = infinitely_often("@odd63", &(0..64).collect::<Vec<_>>());
    for copy in copies(&text.replace("Start:", &format!("Alias: @odd0 0 {aliases} Start:"))) {
        assert_eq!(copy.alphabet().size(), 3);
        for valuation in [0, 1, 1 << 63, 0b111 << 30, u64::MAX] {
            assert_eq!(accepts_forever(&copy, valuation, 64), valuation.count_ones() % 2 == 1);
        }
    }
}

#[test]
fn a_typed_valuation_may_leave_out_only_what_does_not_matter() {
    let model = model(&infinitely_often("3&!19", &(0..20).collect::<Vec<_>>()));
    let verdict = |text| model.alphabet().parse(text).map(|word| model.accepts(&word)).ok();
    let typed = ["$ !p19&p3", "$ p19", "$ p3", "$ p3&!p19&p3", "$ p19&q"];
    assert_eq!(typed.map(verdict), [Some(true), Some(false), None, None, None]);
}

#[test]
fn parallel_transitions_count_as_one_where_they_would_make_too_many_groups() {
    let (names, labels): (Vec<_>, Vec<_>) = (0..64).map(|index| (index, index.to_string())).unzip();
    let [parallel, single] = ["] 0 {0} [", " | "].map(|joint| infinitely_often(&labels.join(joint), &names));
    assert_equivalent(&model(&parallel), &model(&single));
}
