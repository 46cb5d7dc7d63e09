//! Learning systems with outputs, from closures, against machines whose tables are known.

use std::cell::Cell;
use std::rc::Rc;

use alma_core::machine::{LinearMachine, Machine, MachineKind};
use alma_core::words::{Alphabet, Letter};
use alma_core::{Limits, Random};
use alma_run::oracle::SystemUnderLearning;
use alma_run::report::Ending;
use alma_run::{Config, Outcome, Run, Status};

const KINDS: [MachineKind; 2] = [MachineKind::Mealy, MachineKind::Moore];

fn learn(system: SystemUnderLearning, settings: &[&str]) -> Outcome {
    Run::new(&Config::read(None, settings).unwrap()).system(system).learn().unwrap()
}

fn random_machine(kind: MachineKind, states: usize, seed: u64) -> Machine {
    let mut random = Random::new(seed);
    let targets = (0..3 * states).map(|_| random.below(states) as u32).collect();
    let count = if kind == MachineKind::Mealy { 3 * states } else { states };
    // One output is far more common than the others, as an error is in a protocol.
    let outputs = (0..count).map(|_| random.below(6).saturating_sub(3) as u32).collect();
    let names = ["error", "ok", "closed"].map(String::from).to_vec();
    Machine::new(kind, Alphabet::new(["a", "b", "c"]).unwrap(), names, targets, outputs).unwrap()
}

fn by_words(machine: &Machine) -> SystemUnderLearning {
    let machine = machine.clone();
    SystemUnderLearning::from_words(machine.kind(), move |word| {
        let word = machine.alphabet().parse(&word.join(" ")).unwrap();
        machine.outputs(&word).iter().map(|output| output.to_string()).collect()
    })
}

fn by_steps(machine: &Machine) -> SystemUnderLearning {
    let (stepped, read) = (machine.clone(), Rc::new(machine.clone()));
    let step = move |state: &mut usize, name: &str| {
        let letter: Letter = stepped.alphabet().letter(name).unwrap();
        let output = stepped.output_names()[stepped.step_output(*state, letter)].clone();
        *state = stepped.target(*state, letter);
        output
    };
    match machine.kind() {
        MachineKind::Mealy => SystemUnderLearning::mealy(|| 0, step),
        _ => SystemUnderLearning::moore(
            || 0,
            move |state, name| drop(step(state, name)),
            move |&state| read.output_names()[read.outputs_of(state)[0] as usize].clone(),
        ),
    }
}

fn assert_is(model: &LinearMachine, machine: &Machine) {
    assert_eq!(model.to_machine(&Limits::default()).unwrap(), machine.minimal());
}

/// Compares the last outputs of a model with those of a function, on long random words.
fn assert_computes(model: &LinearMachine, last_output: impl Fn(&[&str]) -> String) {
    let mut random = Random::new(7);
    for length in 1..300 {
        let word: Vec<_> =
            (0..length).map(|_| Letter(random.below(model.alphabet().size()) as u32)).collect();
        let names: Vec<_> = word.iter().map(|&letter| model.alphabet().name(letter)).collect();
        assert_eq!(model.outputs(&word).unwrap().pop().unwrap(), last_output(&names));
    }
}

#[test]
fn random_machines_are_learned_by_steps_and_by_words() {
    for seed in 0..12 {
        for kind in KINDS {
            let machine = random_machine(kind, 1 + 2 * seed as usize, seed);
            for system in [by_steps(&machine), by_words(&machine)] {
                let outcome = learn(system, &["alphabet=abc", "equivalence.tests=600", "check.tests=50"]);
                assert_eq!(outcome.report.status, Ending::Approximate);
                assert_eq!(outcome.report.states, Some(machine.minimal().states()));
                assert!(outcome.report.is_bound_proven);
                assert!(outcome.report.last_change.oracle_queries < outcome.report.oracle_queries);
                assert_is(&outcome.into_machine().unwrap(), &machine);
            }
        }
    }
}

#[test]
fn a_machine_of_many_independent_states_stays_with_sifting() {
    let machine = random_machine(MachineKind::Mealy, 150, 1);
    let outcome = learn(by_steps(&machine), &["alphabet=abc", "equivalence.tests=2000"]);
    // The table would take a word for each transition and dimension.
    let dimension = outcome.report.dimension.unwrap() as u64;
    assert!(outcome.report.membership_queries < 3 * dimension * dimension / 4);
    assert_is(&outcome.into_machine().unwrap(), &machine);
}

#[test]
fn the_report_counts_the_resets_and_steps_that_the_system_saw() {
    let (resets, steps) = (Rc::new(Cell::new(0)), Rc::new(Cell::new(0)));
    let (counted_resets, counted_steps) = (resets.clone(), steps.clone());
    let system = SystemUnderLearning::mealy(
        move || {
            counted_resets.set(counted_resets.get() + 1);
            0
        },
        move |count, letter| {
            counted_steps.set(counted_steps.get() + 1);
            *count = if letter == "a" { (*count + 1) % 5 } else { 0 };
            *count == 4
        },
    );
    let report = learn(system, &["alphabet=ab"]).report;
    assert_eq!((report.oracle_queries, report.oracle_letters), (resets.get(), steps.get()));
    assert_eq!(report.states, Some(5));
}

#[test]
fn a_seed_repeats_a_run() {
    let machine = random_machine(MachineKind::Mealy, 12, 3);
    let cost = |seed| {
        learn(by_steps(&machine), &["alphabet=abc", "equivalence.tests=300", seed]).report.oracle_letters
    };
    assert_eq!(cost("seed=1"), cost("seed=1"));
    assert_ne!(cost("seed=1"), cost("seed=2"));
}

#[test]
fn a_store_of_keys_needs_a_dimension_for_each_key() {
    fn step(keys: &mut u32, letter: &str) -> &'static str {
        let key = 1 << letter[1..].parse::<u32>().unwrap();
        match &letter[..1] {
            "s" => *keys |= key,
            "d" => *keys &= !key,
            _ => return if *keys & key == 0 { "missing" } else { "found" },
        }
        "ok"
    }
    let letters: Vec<_> = (0..9).flat_map(|key| ["s", "d", "g"].map(|verb| format!("{verb}{key}"))).collect();
    let alphabet = format!("alphabet=[{}]", letters.join(","));
    let outcome = learn(SystemUnderLearning::mealy(|| 0, step), &[&alphabet, "equivalence.tests=500"]);
    assert_eq!((outcome.report.dimension, outcome.report.states), (Some(10), Some(512)));
    assert_computes(&outcome.into_machine().unwrap(), |word| {
        let mut keys = 0;
        word.iter().map(|letter| step(&mut keys, letter)).last().unwrap().into()
    });
}

#[test]
fn a_scrambler_is_found_though_short_words_show_nothing() {
    fn step(register: &mut u64, letter: &str) -> u64 {
        let bit = (u64::from(letter == "1") ^ *register >> 38 ^ *register >> 57) & 1;
        *register = *register << 1 | bit;
        bit
    }
    let outcome = learn(SystemUnderLearning::mealy(|| 0, step), &["alphabet='01'", "equivalence.tests=1000"]);
    assert_eq!((outcome.report.dimension, outcome.report.states), (Some(59), None));
    assert_computes(&outcome.into_machine().unwrap(), |word| {
        let mut register = 0;
        word.iter().map(|letter| step(&mut register, letter)).last().unwrap().to_string()
    });
}

fn crc32(word: &[&str]) -> u32 {
    let shift = |sum: u32, _| sum >> 1 ^ if sum & 1 == 1 { 0xEDB8_8320 } else { 0 };
    !word.concat().bytes().fold(!0, |sum, byte| (0..8).fold(sum ^ u32::from(byte), shift))
}

fn crc_system() -> SystemUnderLearning {
    SystemUnderLearning::from_words(MachineKind::Moore, |word| vec![crc32(word)])
}

#[test]
fn all_bits_of_a_checksum_are_learned_at_once() {
    let model = learn(crc_system(), &["alphabet=ab", "output_bits=32", "equivalence.tests=500"])
        .into_machine()
        .unwrap();
    assert_eq!(model.dimension(), 33);
    assert_computes(&model, |word| crc32(word).to_string());
}

#[test]
fn outputs_that_never_repeat_are_named_as_the_cause() {
    let counter = SystemUnderLearning::mealy(|| 0, |count, _| std::mem::replace(count, *count + 1));
    for system in [counter, crc_system()] {
        let outcome = learn(system, &["alphabet=ab", "limits.max_outputs=120"]);
        let failure = outcome.failure.unwrap();
        assert_eq!(failure.status, Status::Limit);
        assert!(
            failure.message.contains("a counter") && failure.message.contains("output_bits"),
            "{}",
            failure.message
        );
        assert!(outcome.machine.unwrap().evidence().is_approximate());
    }
}

#[test]
fn a_clock_in_the_outputs_is_a_contradiction_that_says_so() {
    let mut clock = 0;
    let system = SystemUnderLearning::mealy(
        || (),
        move |_, _| {
            clock += 1;
            clock
        },
    );
    let failure = learn(system, &["alphabet=ab"]).failure.unwrap();
    assert_eq!(failure.status, Status::Oracle);
    assert!(
        failure.message.contains("two ways") && failure.message.contains("time stamp"),
        "{}",
        failure.message
    );
}

#[test]
fn an_output_that_is_too_wide_is_the_systems_fault() {
    let failure = learn(crc_system(), &["alphabet=ab", "output_bits=8"]).failure.unwrap();
    assert_eq!(failure.status, Status::Oracle);
    assert!(failure.message.contains("output_bits = 8"), "{}", failure.message);
}

/// Opens on the one word `abbab`.
fn lock() -> SystemUnderLearning {
    SystemUnderLearning::mealy(String::new, |typed, letter| {
        typed.push_str(letter);
        typed == "abbab"
    })
}

#[test]
fn the_complete_test_finds_what_no_other_test_is_left_to_find() {
    let without_tests = [
        "alphabet=ab",
        "equivalence.tests=1",
        "equivalence.max_length=1",
        "equivalence.max_pumped_length=1",
        "check.tests=0",
    ];
    assert_eq!(learn(lock(), &without_tests).report.states, Some(1));
    let report = learn(lock(), &[&without_tests[..], &["equivalence.extra_dimensions=5"]].concat()).report;
    assert_eq!((report.states, report.tested.unwrap().extra_dimensions), (Some(6), Some(5)));
}

#[test]
fn an_example_or_an_earlier_model_shows_the_way() {
    let folder = tempfile::tempdir().unwrap();
    let (examples, model) = (folder.path().join("examples.txt"), folder.path().join("model.json"));
    std::fs::write(&examples, "a b b a b\n").unwrap();
    let learn_with = |key: &str, path: &std::path::Path| {
        let setting = format!("{key}='{}'", path.display());
        learn(lock(), &["alphabet=abcdefgh", "equivalence.tests=1", "check.tests=0", &setting])
    };
    let from_example = learn_with("equivalence.examples", &examples);
    assert_eq!(from_example.report.states, Some(6));
    from_example.write_model(Some(&model)).unwrap();
    assert_eq!(learn_with("start", &model).report.states, Some(6));
}

#[test]
fn every_budget_is_kept_and_ends_in_a_model_that_fits_or_in_a_limit() {
    let machine = random_machine(MachineKind::Mealy, 6, 5);
    for budget in (1..80).chain([300]) {
        let outcome = learn(by_steps(&machine), &["alphabet=abc", &format!("budget={budget}")]);
        assert!(outcome.report.oracle_queries <= budget);
        match &outcome.failure {
            Some(failure) => {
                assert!(failure.status == Status::Limit && budget < 300 && outcome.machine.is_some())
            }
            None if budget == 300 => assert_is(&outcome.into_machine().unwrap(), &machine),
            None => assert_eq!(outcome.report.status, Ending::Approximate),
        }
    }
}

#[test]
fn limits_end_a_run_with_the_best_model_so_far() {
    let machine = random_machine(MachineKind::Moore, 30, 2);
    for limit in ["limits.max_dimension=5", "equivalence.limit=1"] {
        let outcome = learn(by_words(&machine), &["alphabet=abc", limit]);
        let failure = outcome.failure.unwrap();
        assert_eq!(failure.status, Status::Limit);
        assert!(failure.message.contains(limit.split('=').next().unwrap()), "{}", failure.message);
        assert!(outcome.machine.is_some());
    }
}

#[test]
fn a_table_that_has_barely_begun_does_not_replace_the_sifted_model() {
    let whole = learn(crc_system(), &["alphabet=ab", "output_bits=32", "equivalence.tests=1"]).report;
    let last_change = whole.last_change.oracle_queries;
    for budget in (200..last_change).step_by(last_change as usize / 12) {
        let outcome = learn(crc_system(), &["alphabet=ab", "output_bits=32", &format!("budget={budget}")]);
        let model = outcome.machine.unwrap();
        assert_eq!(
            model.outputs(&model.alphabet().parse("abb").unwrap()).unwrap(),
            [crc32(&["abb"]).to_string()]
        );
    }
}
