//! Oracles that slip, that are noisy, and that change, learned through the library.

use std::cell::Cell;
use std::rc::Rc;

use alma_core::Random;
use alma_run::{Config, Event, Function, Outcome, Run, Status};

fn learn(settings: &[&str], oracle: impl FnMut(&[&str]) -> bool + 'static) -> Outcome {
    let config = Config::read(None, &[&["alphabet=ab"], settings].concat()).unwrap();
    Run::new(&config).function(Function::new(oracle)).learn().unwrap()
}

fn count(word: &[&str], letter: &str) -> usize {
    word.iter().filter(|&&other| other == letter).count()
}

fn one_modulo_three(word: &[&str]) -> bool {
    count(word, "b") % 3 == 1
}

/// Wrong on the call of this number, and only then.
fn slipping(slip: u64) -> impl FnMut(&[&str]) -> bool {
    let mut calls = 0;
    move |word| {
        calls += 1;
        one_modulo_three(word) != (calls == slip)
    }
}

const FEW: [&str; 3] = ["equivalence.tests=100", "equivalence.max_pumped_length=25", "check.tests=20"];

#[test]
fn one_slip_wherever_it_falls_gives_no_wrong_model() {
    let right = learn(&FEW, one_modulo_three);
    let mut failures = 0;
    for slip in 1..=right.report.oracle_queries {
        match learn(&FEW, slipping(slip)).into_model() {
            Ok(model) => assert!(
                model.distinguishing_word(right.model.as_ref().unwrap(), &right.limits).unwrap().is_none()
            ),
            Err(failure) => {
                assert_eq!(failure.status, Status::Oracle, "{failure}");
                assert!(
                    failure.message.contains("The word: ") && failure.message.contains("votes"),
                    "{failure}"
                );
                failures += 1;
            }
        }
    }
    assert!(failures > 100);
}

#[test]
fn the_run_after_a_slip_is_right_with_the_same_cache() {
    for slip in (1..40).chain([70, 110, 150]) {
        let folder = tempfile::tempdir().unwrap();
        let cache = format!("cache.path={}", folder.path().join("cache").display());
        let settings = [&FEW[..], &[&cache]].concat();
        learn(&settings, slipping(slip));
        assert_eq!(learn(&settings, one_modulo_three).into_model().unwrap().dimension(), 3, "slip {slip}");
    }
}

#[test]
fn only_a_bound_that_was_asked_again_is_called_proven() {
    for ask_again in [true, false] {
        let report =
            learn(&["equivalence.tests=100", &format!("check.ask_again={ask_again}")], one_modulo_three)
                .report;
        assert_eq!((report.is_bound_proven, report.summary().contains("proven")), (ask_again, ask_again));
    }
}

#[test]
fn votes_learn_through_noise() {
    for seed in 0..5 {
        let mut random = Random::new(seed);
        let noisy = move |word: &[&str]| one_modulo_three(word) != (random.below(50) == 0);
        assert_eq!(
            learn(&["votes=5", "equivalence.tests=30000"], noisy).into_model().unwrap().dimension(),
            3
        );
    }
}

#[test]
fn a_start_model_saves_queries_and_never_misleads() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("earlier.json");
    let settings = ["equivalence.tests=3000", &format!("start={}", path.display())];
    let version = |bound| move |word: &[&str]| count(word, "a") < bound && count(word, "b") % 2 == 1;
    let first = learn(&settings[..1], version(20));
    first.write_model(Some(&path)).unwrap();
    assert!(first.report.equivalence_queries > 1);

    let again = learn(&settings, version(20)).report;
    assert_eq!((again.dimension, again.equivalence_queries), (Some(40), 1));
    assert_eq!(learn(&settings, version(23)).into_model().unwrap().dimension(), 46);
    assert_eq!(learn(&settings, one_modulo_three).into_model().unwrap().dimension(), 3);
    let other_letters = [&settings[..], &["alphabet=bc"]].concat();
    assert_eq!(learn(&other_letters, one_modulo_three).into_model().unwrap().dimension(), 3);
}

#[test]
fn the_complete_test_is_announced_and_finds_what_tests_miss() {
    let secret = |word: &[&str]| word.concat() == "abbabaab";
    let few = ["equivalence.tests=5", "check.tests=0"];
    assert_eq!(learn(&few, secret).report.dimension, Some(1));

    let config =
        Config::read(None, &["alphabet=ab", few[0], few[1], "equivalence.extra_dimensions=8"]).unwrap();
    let is_announced = Rc::new(Cell::new(false));
    let flag = is_announced.clone();
    let watch = move |event: Event| {
        flag.set(flag.get() || matches!(event, Event::Notice(text) if text.contains("words")))
    };
    let report = Run::new(&config).function(Function::new(secret)).watch(watch).learn().unwrap().report;
    assert_eq!((report.dimension, report.tested.unwrap().extra_dimensions), (Some(9), Some(8)));
    assert!(is_announced.get());

    let refused = learn(&["equivalence.extra_dimensions=60"], secret);
    assert!(refused.report.oracle_queries < 10);
    let failure = refused.failure.unwrap();
    assert!(failure.status == Status::Limit && failure.message.contains("limits.max_complete_words"));
}

#[test]
fn the_report_counts_the_letters_that_the_oracle_read() {
    let letters = Rc::new(Cell::new(0));
    let counter = letters.clone();
    let counting = move |word: &[&str]| {
        counter.set(counter.get() + word.len() as u64);
        one_modulo_three(word)
    };
    assert_eq!(learn(&["equivalence.tests=500"], counting).report.oracle_letters, letters.get());
}

#[test]
fn a_time_takes_the_place_of_a_budget() {
    let report = learn(&["equivalence.seconds=0.05"], one_modulo_three).report;
    assert_eq!((report.dimension, report.settings.unwrap().equivalence.tests), (Some(3), None));
    let bounded = learn(&["equivalence.seconds=1000", "equivalence.tests=50"], one_modulo_three).report;
    assert_eq!(bounded.tested.unwrap().tests, 50);
}

#[test]
fn a_run_that_is_stopped_while_it_grows_gets_the_hint() {
    let (config, context) = (Config::read(None, &["alphabet=ab"]).unwrap(), alma_run::Context::default());
    let stop = context.stop.clone();
    let watch = move |event: Event| {
        if matches!(event, Event::Queried(learner) if learner.hypothesis().dimension() > 20) {
            stop.interrupt();
        }
    };
    let balanced = Function::new(|word| count(word, "a") == count(word, "b"));
    let failure =
        Run::new(&config).function(balanced).context(&context).watch(watch).learn().unwrap().failure.unwrap();
    assert!(failure.status == Status::Interrupted && failure.message.contains("may not be regular"));
}

#[test]
fn a_function_reads_spaces_and_line_ends_as_themselves() {
    let words_end_in_a_line_end = |word: &[&str]| word.concat().ends_with("a \n");
    let model = learn(&["alphabet=\"a \\n\"", "equivalence.tests=500"], words_end_in_a_line_end)
        .into_model()
        .unwrap();
    assert!(model.accepts(&model.alphabet().parse("a a %20 %0A").unwrap()) && model.dimension() == 4);
}

/// The notices of a run that ends at dimension 200, each with the dimension that the model then had.
fn warnings(oracle: impl FnMut(&[&str]) -> bool + 'static) -> Vec<(u64, String)> {
    let settings =
        ["alphabet=ab", "limits.max_dimension=200", "equivalence.tests=5000", "check.ask_again=false"];
    let config = Config::read(None, &settings).unwrap();
    let progress = std::sync::Arc::<alma_run::Progress>::default();
    let (sender, receiver) = std::sync::mpsc::channel();
    let run = Run::new(&config).function(Function::new(oracle)).progress(&progress);
    let watch = move |event: Event| {
        if let Event::Notice(text) = event {
            let dimension = progress.dimension();
            sender.send((dimension, text.to_owned())).unwrap();
        }
    };
    run.watch(watch).learn().unwrap();
    receiver.try_iter().filter(|(_, text)| text.contains("may not be regular")).collect()
}

#[test]
fn a_language_that_keeps_growing_gets_one_early_warning() {
    let is_balanced = |word: &[&str]| {
        let step =
            |depth: u32, letter: &&str| if *letter == "a" { Some(depth + 1) } else { depth.checked_sub(1) };
        word.iter().try_fold(0, step) == Some(0)
    };
    let [(dimension, text)] = &warnings(is_balanced)[..] else { panic!("there should be one warning") };
    assert!(*dimension < 100 && text.contains(&format!("\n  a×{}\n", dimension - 1)), "{text}");

    let low_bit_of_adler =
        |word: &[&str]| word.concat().bytes().fold(1, |sum, byte| (sum + u32::from(byte)) % 65521) % 2 == 1;
    assert_eq!(warnings(low_bit_of_adler).len(), 1);
}

#[test]
fn a_usual_bound_and_a_linear_checksum_get_no_warning() {
    assert_eq!(warnings(|word| word.len() <= 100), []);
    let step =
        |sum: u32, bit: &&str| (sum >> 1) ^ if (sum & 1 == 1) == (*bit == "a") { 0 } else { 0xEDB8_8320 };
    assert_eq!(warnings(move |word| word.iter().fold(!0, step) & 1 == 1), []);
}

#[test]
fn the_summary_names_unused_letters_and_what_to_set() {
    let report = learn(&["alphabet=abcd", "equivalence.tests=500"], |word| {
        word.concat().starts_with("ab") && word.len() == 2
    })
    .report;
    assert_eq!(report.tested.as_ref().unwrap().unused_letters, ["c", "d"]);
    let summary = report.summary();
    for phrase in [
        "500 guided tests",
        "holds the letters `c` or `d`",
        "equivalence.dictionary, or raise equivalence.tests.",
    ] {
        assert!(summary.contains(phrase), "{summary}");
    }
    let summary = learn(&["equivalence.tests=500"], one_modulo_three).report.summary();
    assert!(!summary.contains("No accepted word"), "{summary}");
    let summary = learn(&["equivalence.tests=500"], |_| false).report.summary();
    assert!(summary.contains("accepts nothing") && summary.contains("equivalence.examples"), "{summary}");
}

#[test]
fn a_dictionary_supplies_a_keyword_that_the_summary_hinted_at() {
    let is_number = |word: &[&str]| {
        let text = word.concat();
        let unsigned = text.strip_prefix('-').unwrap_or(&text);
        matches!(unsigned, "inf" | "infinity") || unsigned.parse::<u8>().is_ok()
    };
    let settings = ["alphabet=01-finty", "equivalence.tests=3000", "equivalence.max_pumped_length=25"];
    let without = learn(&settings, is_number).report;
    assert!(without.tested.unwrap().unused_letters.contains(&"y".into()));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("keywords.txt");
    let key = format!("equivalence.dictionary={}", path.display());
    let settings = [&settings[..], &[&key]].concat();
    std::fs::write(&path, "infinity\nfifty\n").unwrap();
    let model = learn(&settings, is_number).into_model().unwrap();
    let accepts = |text| model.accepts(&model.alphabet().parse(text).unwrap());
    assert!(accepts("infinity") && accepts("-infinity") && !accepts("fifty"));

    std::fs::write(&path, "infinity\nnan\n").unwrap();
    let config = Config::read(None, &settings).unwrap();
    let Err(failure) = Run::new(&config).function(Function::new(is_number)).learn() else {
        panic!("`a` is no letter")
    };
    assert!(failure.message.contains("keywords.txt:2: unknown letter `a`"), "{failure}");
    assert!(Config::read(None, &[&key, "equivalence.sampler=uniform"]).is_err());
}
