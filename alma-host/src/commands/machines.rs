//! What `equiv` and `minimize` do with Mealy and Moore machines.

use std::fmt::Write;
use std::path::Path;

use super::present::note_on_evidence;
use alma_core::machine::LinearMachine;
use alma_core::words::{Letter, Word};
use alma_core::{Error, Limits, Random};
use alma_run::config::Settings;
use alma_run::report::Ending;
use alma_run::{Failure, Report, Result, Status, output};

/// Says whether two machines give the same outputs, and if not, shows up to `witnesses` faults.
pub fn equiv(
    machines: &[LinearMachine; 2],
    files: [&Path; 2],
    witnesses: usize,
    limits: &Limits,
) -> Result<Status> {
    let [first, second] = machines;
    let files = files.map(Path::display);
    for (machine, file) in machines.iter().zip(&files) {
        note_on_evidence(file, machine.evidence());
    }
    let words = first.distinguishing_words(second, witnesses, limits).map_err(|error| match error {
        Error::Invalid(cause) => Failure::usage(format!("{} and {}: {cause}", files[0], files[1])),
        other => other.into(),
    })?;
    if words.is_empty() {
        return output::print_line("equivalent").map(|()| Status::Done);
    }

    let their_letters = first.letters_in(second)?;
    let which = if words.len() == 1 { "the" } else { "each" };
    let mut text = format!("not equivalent: the machines end {which} witness with different outputs");
    for word in words {
        let _ = write!(text, "\nwitness: {}", first.alphabet().spell(&word));
        if word.is_empty() {
            text.push_str("\nthat is: ε, the empty word");
        }
        let their_word: Word = word.iter().map(|letter| their_letters[letter.index()]).collect();
        for (file, outputs) in files.iter().zip([first.outputs(&word), second.outputs(&their_word)]) {
            let outputs = outputs.map_or_else(|fault| fault.to_string(), |outputs| outputs.join(" "));
            let _ = write!(text, "\n  {file}: {outputs}");
        }
    }
    output::print_line(text).map(|()| Status::No)
}

/// The minimal linear machine, which is then checked against the input on random words.
pub fn minimize(input: &LinearMachine, limits: &Limits, report: &mut Report) -> Result<LinearMachine> {
    report.alphabet = input.alphabet().names().to_vec();
    report.machine = Some(input.kind());
    let minimal = input.minimal(limits)?;

    let settings = Settings::default().check;
    let mut random = Random::new(0);
    for _ in 0..settings.tests {
        limits.check_stop()?;
        let length = random.below(settings.max_length + 1);
        let word: Word = (0..length).map(|_| Letter(random.below(input.alphabet().size()) as u32)).collect();
        report.check.failed += u64::from(minimal.outputs(&word).ok() != input.outputs(&word).ok());
    }
    report.check.tests = settings.tests;
    report.test_queries = settings.tests;
    report.is_bound_proven = report.check.failed == 0;
    if report.check.failed > 0 {
        report.status = Ending::CheckFailed;
    }
    Ok(minimal)
}
