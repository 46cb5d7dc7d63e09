//! The store of answers, seen through whole runs: slips, budgets, and what the report counts.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

use alma_core::machine::MachineKind;
use alma_run::oracle::SystemUnderLearning;
use alma_run::{Config, Event, Function, Outcome, Run, Status};

type Language = fn(&str) -> bool;

fn one_modulo_three(word: &str) -> bool {
    word.matches('b').count() % 3 == 1
}

/// Learns from a function that is also told the number of its call, and checks the report's count of them.
fn learn(settings: &[&str], mut oracle: impl FnMut(&str, u64) -> bool + 'static) -> Outcome {
    let config = Config::read(None, &[&["alphabet=ab"], settings].concat()).unwrap();
    let calls = Rc::new(Cell::new(0));
    let counter = calls.clone();
    let function = Function::new(move |word| {
        counter.set(counter.get() + 1);
        oracle(&word.concat(), counter.get())
    });
    let outcome = Run::new(&config).function(function).learn().unwrap();
    assert_eq!(outcome.report.oracle_queries, calls.get());
    outcome
}

fn are_equal(one: &Outcome, other: &Outcome) -> bool {
    let [model, other] = [one, other].map(|outcome| outcome.model.as_ref().unwrap());
    model.distinguishing_word(other, &one.limits).unwrap().is_none()
}

/// Tries a slip at each call of a run, on some small languages.
fn try_every_slip(more_settings: &[&str]) {
    let targets: [(Language, &str, usize); 4] = [
        (|word| word == "abbabaabba", "abbabaabba", 11),
        (|word| word == "bab" || word == "aabb", "bab\naabb", 6),
        (str::is_empty, "a", 1),
        (|word| word.ends_with("aba"), "aba", 4),
    ];
    for (language, examples, dimension) in targets {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("examples.txt");
        std::fs::write(&path, examples).unwrap();
        let examples = format!("equivalence.examples={}", path.display());
        let few_tests =
            [&examples, "equivalence.tests=60", "equivalence.max_pumped_length=25", "check.tests=0"];
        let settings = [&few_tests, more_settings].concat();
        let right = learn(&settings, move |word, _| language(word));
        assert_eq!(right.report.dimension, Some(dimension));
        for slip in 1..=right.report.oracle_queries {
            let outcome = learn(&settings, move |word, call| language(word) != (call == slip));
            match &outcome.failure {
                None => assert!(are_equal(&outcome, &right), "dimension {dimension}, slip {slip}"),
                Some(failure) => assert_eq!(failure.status, Status::Oracle, "slip {slip}: {failure}"),
            }
        }
    }
}

#[test]
fn every_single_slip_in_the_table_ends_in_the_right_model_or_in_status_3() {
    try_every_slip(&[]);
}

#[test]
fn every_single_slip_in_sifting_ends_in_the_right_model_or_in_status_3() {
    try_every_slip(&["budget=100000"]);
}

/// Learns a counter that `b` resets, and that shows when it reaches 3. The run of one number has a wrong last output.
fn learn_counter(kind: MachineKind, slip: u64) -> Outcome {
    let runs = Cell::new(0);
    let system = SystemUnderLearning::from_words(kind, move |word| {
        runs.set(runs.get() + 1);
        let output = |length: usize| {
            let count = word[..length].iter().rev().take_while(|&&letter| letter == "a").count();
            let slips = runs.get() == slip && length == word.len();
            u8::from((count % 4 == 3) != slips).to_string()
        };
        let first = if kind == MachineKind::Mealy { 1 } else { word.len() };
        (first..=word.len()).map(output).collect()
    });
    // Enough tests that several show each fault: a slip on the only one that does looks like a pass.
    let config = Config::read(None, &["alphabet=ab", "equivalence.tests=200", "check.tests=0"]).unwrap();
    Run::new(&config).system(system).learn().unwrap()
}

#[test]
fn every_single_slip_of_a_system_ends_in_the_right_machine_or_in_status_3() {
    for kind in [MachineKind::Mealy, MachineKind::Moore] {
        let right = learn_counter(kind, 0);
        assert_eq!(right.report.states, Some(4));
        for slip in 1..=right.report.oracle_queries {
            match learn_counter(kind, slip).into_machine() {
                Ok(machine) => {
                    let difference =
                        machine.distinguishing_word(right.machine.as_ref().unwrap(), &right.limits);
                    assert_eq!(difference.unwrap(), None, "{kind}, slip {slip}");
                }
                Err(failure) => assert_eq!(failure.status, Status::Oracle, "{kind}, slip {slip}: {failure}"),
            }
        }
    }
}

#[test]
fn a_sifted_language_that_is_not_regular_gets_the_warning() {
    let config = Config::read(None, &["alphabet=ab", "budget=3000"]).unwrap();
    let notices = Rc::new(RefCell::new(String::new()));
    let shared = notices.clone();
    let watch = move |event: Event| {
        if let Event::Notice(notice) = event {
            shared.borrow_mut().push_str(notice);
        }
    };
    let is_balanced = Function::new(|word| 2 * word.concat().matches('a').count() == word.len());
    Run::new(&config).function(is_balanced).watch(watch).learn().unwrap();
    assert_eq!(notices.borrow().matches("may not be regular").count(), 1);
}

#[test]
fn a_sifted_run_resumes_from_its_cache() {
    let folder = tempfile::tempdir().unwrap();
    let cache = format!("cache.path={}", folder.path().join("cache").display());
    let [first, resumed] = [(); 2].map(|()| {
        learn(&["budget=5000", "equivalence.tests=500", "check.tests=50", &cache], |word, _| {
            one_modulo_three(word)
        })
    });
    assert!(are_equal(&first, &resumed) && resumed.failure.is_none());
    // Only the cache's sample is asked, and what the model rests on.
    assert!(resumed.report.cache_hits > 500 && resumed.report.oracle_queries < 60);
}

#[test]
fn a_budget_of_200_words_is_enough_for_three_states() {
    let right = learn(&["equivalence.tests=500"], |word, _| one_modulo_three(word));
    for seed in 0..20 {
        let outcome = learn(&["budget=200", &format!("seed={seed}")], |word, _| one_modulo_three(word));
        assert!(outcome.failure.is_none() && are_equal(&outcome, &right), "seed {seed}");
        assert!(outcome.report.is_bound_proven && (150..=200).contains(&outcome.report.oracle_queries));
    }
}

#[test]
fn no_budget_is_exceeded_and_a_finished_run_claims_only_what_it_did() {
    let ends_in_ab: Language = |word| word.ends_with("ab");
    let is_periodic: Language = |word| word.split_once('$').is_some_and(|(_, period)| !period.contains('a'));
    let demanding = ["equivalence.extra_dimensions=6", "equivalence.epsilon=0.001", "equivalence.delta=0.1"];
    let cases = [
        (ends_in_ab, &[][..]),
        (ends_in_ab, &["votes=3"]),
        (ends_in_ab, &demanding),
        (is_periodic, &["words=lasso"]),
    ];
    for (language, settings) in cases {
        for budget in (1..60).chain([100, 200, 400]) {
            let asked = Rc::new(RefCell::new(HashMap::new()));
            let log = asked.clone();
            let outcome = learn(&[settings, &[&format!("budget={budget}")]].concat(), move |word, _| {
                log.borrow_mut().insert(word.to_string(), language(word));
                language(word)
            });
            let context = format!("budget {budget} with {settings:?}");
            assert!(outcome.report.oracle_queries <= budget, "{context}");
            if let Some(failure) = outcome.failure {
                assert!(failure.status == Status::Limit && failure.message.contains("budget"), "{failure}");
                assert!(budget < 400, "{context}");
                continue;
            }
            let model = outcome.model.unwrap();
            for (word, &accepted) in asked.borrow().iter() {
                assert_eq!(
                    model.accepts(&model.alphabet().parse(word).unwrap()),
                    accepted,
                    "{context}: {word}"
                );
            }
            let tested = outcome.report.tested.unwrap();
            assert!(tested.pac.is_none() && tested.extra_dimensions < Some(6), "{context}");
            if let Some(length) = tested.all_words_up_to.filter(|_| model.alphabet().dollar().is_none()) {
                let short_words = asked.borrow().keys().filter(|word| word.len() <= length).count();
                assert_eq!(short_words, (2 << length) - 1, "{context}");
            }
        }
    }
}

#[test]
fn a_budget_of_time_ends_tests_that_would_take_minutes() {
    let outcome = learn(&["budget=2s"], |word, _| {
        std::thread::sleep(Duration::from_millis(1));
        one_modulo_three(word)
    });
    assert!(outcome.report.oracle_queries <= 2000);
    assert_eq!(outcome.into_model().unwrap().dimension(), 3);
}

#[test]
fn the_last_change_is_the_cost_of_the_right_model() {
    let report = learn(&["equivalence.tests=2000"], |word, _| one_modulo_three(word)).report;
    let last_change = report.last_change;
    assert!(last_change.oracle_letters > 0 && last_change.oracle_queries + 2000 < report.oracle_queries);

    // An oracle that lies from that word on can no longer keep the learner from reaching the same dimension.
    let settings = ["equivalence.tests=2000", "limits.max_dimension=3"];
    let lying = move |word: &str, call| one_modulo_three(word) != (call > last_change.oracle_queries);
    let later = learn(&settings, lying).report;
    assert_eq!((later.dimension, later.last_change), (Some(3), last_change));
}

#[test]
fn a_sifted_state_that_resembles_the_sink_is_found_and_accepted_tests_are_counted() {
    let is_number = |text: &str| text == "0" || (!text.starts_with('0') && text.parse::<u128>().is_ok());
    for seed in 0..8 {
        let is_version = Function::new(move |word| {
            let text = word.concat();
            let parts: Vec<_> = text.split('.').collect();
            parts.len() == 3
                && parts.iter().all(|part| is_number(&part[..part.len().min(30)]) && !part.contains('v'))
        });
        let settings = ["alphabet=0123456789.v", "budget=5000", &format!("seed={seed}")];
        let outcome = Run::new(&Config::read(None, &settings).unwrap()).function(is_version).learn().unwrap();
        assert!(outcome.report.tested.as_ref().unwrap().accepted > 0);
        let model = outcome.into_model().unwrap();
        assert!(model.accepts(&model.alphabet().parse("1.0.1").unwrap()), "seed {seed}");
    }
}
