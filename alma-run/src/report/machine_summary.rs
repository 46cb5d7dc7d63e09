//! The report of a run that learned a machine, in plain words.

use alma_core::machine::MachineKind;

use crate::output::count::counted;
use crate::report::{Cost, Ending, Pac, Report, Tested};

/// What was learned, and what it cost.
pub(super) fn headline(report: &Report, kind: MachineKind, dimension: usize) -> String {
    let size = match report.states {
        Some(states) => {
            format!("with {} and dimension {dimension}", counted(states as u64, "state", "states"))
        }
        None => format!("of dimension {dimension}, with too many states to count,"),
    };
    let whole = Cost { oracle_queries: report.oracle_queries, oracle_letters: report.oracle_letters };
    format!(
        "Learned a {kind} machine {size} in {:.2} s, from {}. The model last changed after {}.",
        report.seconds,
        cost(whole),
        cost(report.last_change),
    )
}

fn cost(cost: Cost) -> String {
    format!(
        "{} and {}",
        counted(cost.oracle_queries, "reset", "resets"),
        counted(cost.oracle_letters, "step", "steps")
    )
}

/// What stands behind the model.
pub(super) fn meaning(report: &Report, dimension: usize) -> String {
    match (report.status, &report.tested) {
        (Ending::Exact, _) => format!(
            "The result is exact: the model is minimal and proven equivalent to the oracle's own. \
             It passed a final check on {}.",
            counted(report.check.tests, "random word", "random words")
        ),
        (Ending::Approximate, Some(tested)) => only_tested(report, tested, dimension),
        (Ending::OracleFailed | Ending::CheckFailed, _) => {
            "The model is the best so far, and only as good as the oracle's answers.".into()
        }
        _ => "The model is unfinished: it is the best so far, and some of its transitions may be guesses."
            .into(),
    }
}

fn only_tested(report: &Report, tested: &Tested, dimension: usize) -> String {
    let words = tested.tests + report.check.tests;
    let mut sentences = vec![format!(
        "The result is approximate: only tested. After its last change, the model gave the system's outputs on {}.",
        counted(words, "new word", "new words")
    )];
    if let Some(extra) = tested.extra_dimensions {
        let most = dimension + extra as usize;
        sentences.push(format!(
            "It passed the complete test, so it is right unless the system needs a dimension above {most}."
        ));
    }
    if let Some(Pac { epsilon, delta, distribution }) = &tested.pac {
        sentences.push(format!(
            "With probability 1 - {delta}, it is wrong on at most a share {epsilon} of the {distribution}."
        ));
    }
    let has_budget = report.settings.as_ref().is_some_and(|settings| settings.budget.is_some());
    let more_tests = if has_budget { "give a larger budget" } else { "raise equivalence.tests" };
    sentences.push(format!(
        "A state that only a rare sequence of letters reveals could be missing. To look for one, {more_tests}, \
         or name such sequences in equivalence.examples."
    ));
    if report.states == Some(1) {
        sentences.push(
            "The system showed no state at all: see that it keeps its state from one letter to the next."
                .into(),
        );
    }
    if report.is_bound_proven {
        sentences.push(format!("The dimension {dimension} is a proven lower bound."));
    }
    sentences.join(" ")
}
