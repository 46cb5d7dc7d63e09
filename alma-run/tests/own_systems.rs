//! Systems with outputs in the caller's own code.

use alma_core::machine::{LinearMachine, MachineKind};
use alma_run::{Config, Failure, Run, Status, SystemUnderLearning};

fn learn(system: SystemUnderLearning, settings: &[&str]) -> Result<LinearMachine, Failure> {
    let config = Config::read(None, &[&["alphabet=[up,down]"], settings].concat())?;
    Run::new(&config).system(system).learn()?.into_machine()
}

/// A lift between the floors 0 and 3. Says whether it has moved.
fn travel(floor: &mut u8, letter: &str) -> bool {
    let start = *floor;
    *floor = if letter == "up" { 3.min(start + 1) } else { start.saturating_sub(1) };
    *floor != start
}

fn outputs(machine: &LinearMachine, word: &str) -> String {
    machine.outputs(&machine.alphabet().parse(word).unwrap()).unwrap().join(" ")
}

#[test]
fn closures_and_a_function_of_words_give_the_same_mealy_machine() {
    let step = |floor: &mut u8, letter: &str| if travel(floor, letter) { "moved" } else { "at end" };
    let whole = move |word: &[&str]| {
        let mut floor = 0;
        word.iter().map(|letter| step(&mut floor, letter)).collect()
    };
    for system in
        [SystemUnderLearning::mealy(|| 0, step), SystemUnderLearning::from_words(MachineKind::Mealy, whole)]
    {
        let machine = learn(system, &[]).unwrap();
        assert_eq!(machine.count_states(100), Some(4));
        assert_eq!(outputs(&machine, "down up up up up"), "at%20end moved moved moved at%20end");
    }
}

#[test]
fn a_moore_machine_has_named_outputs_or_bits() {
    for settings in [&[][..], &["output_bits=2"]] {
        let system =
            SystemUnderLearning::moore(|| 0, |floor, letter| _ = travel(floor, letter), |&floor| floor);
        let machine = learn(system, settings).unwrap();
        assert_eq!(["", "up up", "up up up up down"].map(|word| outputs(&machine, word)), ["0", "2", "2"]);
    }
}

#[test]
fn a_wrong_number_of_outputs_or_a_wrong_kind_is_explained() {
    let system =
        |count| SystemUnderLearning::from_words(MachineKind::Mealy, move |word| vec![0; word.len() * count]);
    for (count, settings, status, cause) in [
        (0, &[][..], Status::Oracle, "too few outputs"),
        (2, &[], Status::Oracle, "too many outputs"),
        (1, &["machine=moore"], Status::Usage, "is a Mealy machine"),
    ] {
        let failure = learn(system(count), settings).unwrap_err();
        assert!(failure.status == status && failure.message.contains(cause), "{failure}");
    }
}
