//! What learning and minimizing have in common: showing their steps, and handing over a model.

use std::fmt::Write;
use std::path::PathBuf;

use alma_core::format::alma;
use alma_core::gf2::BitMatrix;
use alma_core::m2ma::Minimization;
use alma_core::words::{Alphabet, Word};
use alma_core::{Dfa, Limits, M2ma};

use super::export::Format;
use super::query;
use crate::failure::{Failure, Result, Status};
use crate::learn::Report;
use crate::terminal::say;
use crate::{interrupt, output};

#[derive(clap::Args)]
pub struct Presentation {
    /// Where to write the model; the extension picks the format [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Where to write the JSON report
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Show the minimization step by step
    #[arg(short = 'm', long = "show-minimization")]
    pub steps: bool,
    /// Print only the dimension
    #[arg(short = 'd', long = "dimension-only")]
    pub only_dimension: bool,
    /// Also count the states of the minimal DFA
    #[arg(short = 'a', long = "dfa-size")]
    pub dfa: bool,
    /// Afterwards, answer typed words until `quit`
    #[arg(short = 'i', long)]
    pub interactive: bool,
}

impl Presentation {
    pub fn check_format(&self, alphabet: &Alphabet) -> Result<()> {
        Format::of(self.output.as_deref()).check(alphabet)
    }

    /// Writes all that was asked for, as far as it exists, and then fails if the run did.
    pub fn finish(
        &self,
        model: Option<M2ma>,
        mut report: Report,
        mut failure: Option<Failure>,
        limits: &Limits,
        summarize: impl FnOnce(&Report),
    ) -> Result<Status> {
        let mut written = Ok(());
        if let Some(model) = &model {
            report.dimension = Some(model.dimension());
            written = self.write_model(model, limits);
            if self.dfa && failure.is_none() {
                match Dfa::of(model, limits) {
                    Ok((dfa, _)) => report.dfa_states = Some(dfa.states()),
                    Err(error) => failure = Some(error.into()),
                }
            }
            if let Some(states) = report.dfa_states.filter(|_| !self.only_dimension) {
                output::print_line(format_args!("// states of the minimal DFA: {states}"))?;
            }
        }
        failure.iter().for_each(|failure| report.record(failure));
        let reported =
            self.report.as_deref().map_or(Ok(()), |path| output::write(Some(path), |out| report.write(out)));
        summarize(&report);
        written.and(reported).inspect_err(|_| {
            failure.iter().for_each(|failure| say(format_args!("error: {}", failure.message)))
        })?;
        match (failure, model) {
            (Some(failure), _) => Err(failure),
            (None, Some(model)) if self.interactive => {
                interrupt::defer(false);
                query::converse(&model).map(|()| Status::Done)
            }
            _ => Ok(Status::Done),
        }
    }

    fn write_model(&self, model: &M2ma, limits: &Limits) -> Result<()> {
        if self.output.is_some() || !self.only_dimension {
            // The model so far is wanted even, or above all, after Ctrl-C.
            let mut unstoppable = limits.clone();
            unstoppable.stop = None;
            Format::of(self.output.as_deref()).write(model, self.output.as_deref(), &unstoppable)?;
        }
        if self.only_dimension { output::print_line(model.dimension()) } else { Ok(()) }
    }
}

pub fn minimize(automaton: M2ma, show_steps: bool, limits: &Limits) -> alma_core::Result<Minimization> {
    if !show_steps {
        return Minimization::of(automaton, limits);
    }
    say(format_args!("Input, of dimension {}:", automaton.dimension()));
    let _ = alma::write_m2ma(&automaton, &mut std::io::BufWriter::new(std::io::stderr()));
    let alphabet = automaton.alphabet().clone();
    let minimization = Minimization::of(automaton, limits)?;
    let ((prefixes, states), (suffixes, co_states)) =
        (minimization.state_space(), minimization.co_state_space());
    show_table("State space: prefixes and their states", &alphabet, &prefixes, None, states);
    show_table("Co-state space: suffixes and their co-states", &alphabet, &suffixes, None, co_states);
    let (prefixes, cells) = minimization.table(limits)?;
    show_table("Final observation table", &alphabet, &prefixes, Some(&suffixes), &cells);
    Ok(minimization)
}

pub fn show_table(
    title: &str,
    alphabet: &Alphabet,
    rows: &[Word],
    columns: Option<&[Word]>,
    cells: &BitMatrix,
) {
    let name = |word: &Word| if word.is_empty() { "ε".into() } else { alphabet.spell(word) };
    let names: Vec<_> = rows.iter().map(name).collect();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(1000);
    let mut text = format!("{title} (dimension {}):", rows.len());
    if let Some(columns) = columns {
        let _ = write!(text, "\n  columns: {}", columns.iter().map(name).collect::<Vec<_>>().join(" | "));
    }
    for (row, name) in names.iter().enumerate() {
        let _ = write!(text, "\n  {name:width$} |");
        cells.row_vector(row).iter().for_each(|cell| text.push_str(if cell { " 1" } else { " 0" }));
    }
    say(text + "\n");
}
