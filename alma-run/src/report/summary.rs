//! A report in plain words, and in JSON with them.

use serde::Serialize;

use super::tested_summary::{self, count_of_tests};
use crate::output::count::counted;
use crate::report::{Ending, Report, machine_summary};

const FORMAT: u32 = 1;

fn summary(report: &Report) -> String {
    let Some(dimension) = report.dimension else { return meaning(report) };
    if let Some(kind) = report.machine {
        return format!("{}\n{}", machine_summary::headline(report, kind, dimension), meaning(report));
    }
    let dfa = report.dfa_states.map_or(String::new(), |states| {
        format!(" Its minimal DFA has {}.", counted(states as u64, "state", "states"))
    });
    format!(
        "Learned an M2MA of dimension {dimension} in {:.2} s, from {}, {} and {}.{dfa}\n{}",
        report.seconds,
        counted(report.membership_queries, "membership query", "membership queries"),
        counted(report.equivalence_queries, "equivalence query", "equivalence queries"),
        counted(report.test_queries, "test", "tests"),
        meaning(report)
    )
}

fn meaning(report: &Report) -> String {
    let Some(dimension) = report.dimension else { return "There is no model.".into() };
    if report.machine.is_some() {
        return machine_summary::meaning(report, dimension);
    }
    let bound = match report.is_bound_proven {
        true => format!("The dimension {dimension} is a proven lower bound."),
        false => format!(
            "The dimension {dimension} is a lower bound if the oracle never slipped; its answers were not asked again."
        ),
    };
    let check = format!("a final check on {}", counted(report.check.tests, "random word", "random words"));
    match (report.status, &report.tested) {
        (Ending::Exact, _) => {
            let proof = match report.plugin {
                None => "the model is minimal and equivalent to the input",
                Some(_) if report.is_proved_by_oracle => {
                    "the oracle says that it proved the model equivalent"
                }
                Some(_) => "the model is minimal and proven equivalent to the oracle's own",
            };
            format!("The result is exact: {proof}. It passed {check}.")
        }
        (Ending::Approximate, Some(tested)) => tested_summary::meaning(report, tested, dimension, &bound),
        (Ending::Limit, Some(tested)) if tested.failed > 0 && report.stopped_at_query_limit() => {
            format!(
                "The model is unfinished: it fails {} of {}. {bound}",
                tested.failed,
                count_of_tests(tested)
            )
        }
        (Ending::Limit, _) if report.check.tests > 0 && report.check.failed == 0 => {
            format!("The model is finished, and passed {check}.")
        }
        (Ending::OracleFailed | Ending::CheckFailed, _) => {
            "The model is the best so far, and only as good as the oracle's answers.".into()
        }
        _ => format!("The model is unfinished: it is the best so far. {bound}"),
    }
}

impl Report {
    /// The lines for the end of a run.
    pub fn summary(&self) -> String {
        summary(self)
    }

    /// Writes the report as JSON.
    pub fn write(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        #[derive(Serialize)]
        struct Versioned<'a> {
            format: u32,
            host_version: &'a str,
            meaning: String,
            #[serde(flatten)]
            report: &'a Report,
        }
        let meaning = meaning(self);
        serde_json::to_writer_pretty(
            &mut *out,
            &Versioned { format: FORMAT, host_version: env!("CARGO_PKG_VERSION"), meaning, report: self },
        )?;
        writeln!(out)
    }

    fn stopped_at_query_limit(&self) -> bool {
        self.settings.as_ref().and_then(|settings| settings.equivalence.limit)
            == Some(self.equivalence_queries)
    }
}
