//! `equiv`, `includes`, `empty`, `combine` and `complement`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use alma_core::format::Automaton;
use alma_core::m2ma::{Operation, Witness};
use alma_core::{Error, Limits};
use alma_run::export::Format;
use alma_run::{Failure, Result, Status, output};
use clap::ValueEnum;

use super::machines;
use crate::input::{Inputs, Reading};

#[derive(clap::Args)]
pub struct Single {
    /// Any automaton: an M2MA, a SUBA, an NBA, HOA or BA
    a: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

#[derive(clap::Args)]
pub struct Pair {
    #[command(flatten)]
    first: Single,
    /// Another, with some of the same letters, or with propositions
    b: PathBuf,
}

#[derive(clap::Args)]
pub struct Equiv {
    #[command(flatten)]
    pair: Pair,
    /// Show up to N witnesses, each for another difference, and which side accepts each
    #[arg(long, value_name = "N")]
    witnesses: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Connective {
    And,
    Or,
    Xor,
    Minus,
}

#[derive(clap::Args)]
pub struct Combine {
    /// How to combine the languages; `minus` keeps what A accepts and B does not
    operation: Connective,
    #[command(flatten)]
    pair: Pair,
    /// Where to write the result; the extension picks the format [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Complement {
    #[command(flatten)]
    single: Single,
    /// Where to write the result; the extension picks the format [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Pair {
    fn files(&self) -> [&Path; 2] {
        [&self.first.a, &self.b]
    }

    /// Names both files where they do not fit together.
    fn explain(&self, error: Error) -> Failure {
        match error {
            Error::Invalid(cause) => {
                Failure::usage(format!("{} and {}: {cause}", self.first.a.display(), self.b.display()))
            }
            other => other.into(),
        }
    }

    fn decide(
        &self,
        [first, second]: &[Automaton; 2],
        question: fn(&Automaton, &Automaton, &Limits) -> alma_core::Result<Option<Witness>>,
        yes: &str,
    ) -> Result<Status> {
        let (Single { a, reading }, b) = (&self.first, &self.b);
        let limits = reading.limits.apply()?;
        [first, second].into_iter().for_each(note_if_approximate);
        let witness = question(first, second, &limits).map_err(|error| self.explain(error))?;
        let Some(witness) = witness else { return say_yes(yes) };
        let (a, b) = (a.display(), b.display());
        let (accepting, rejecting) = if witness.first_accepts { (a, b) } else { (b, a) };
        say_no(&format!("not {yes}: {accepting} accepts the witness, and {rejecting} rejects it"), &witness)
    }

    fn list_differences(&self, [first, second]: &[Automaton; 2], most: usize) -> Result<Status> {
        let limits = self.first.reading.limits.apply()?;
        note_if_approximate(first);
        note_if_approximate(second);
        let witnesses =
            first.distinguishing_words(second, most, &limits).map_err(|error| self.explain(error))?;
        if witnesses.is_empty() {
            return say_yes("equivalent");
        }
        output::print(|out| {
            writeln!(out, "not equivalent")?;
            for witness in &witnesses {
                let accepting = if witness.first_accepts { &self.first.a } else { &self.b };
                writeln!(out, "{}\n  only {} accepts it", witness_lines(witness), accepting.display())?;
            }
            Ok(())
        })?;
        Ok(Status::No)
    }
}

pub(super) fn note_if_approximate(automaton: &Automaton) {
    super::present::note_on_evidence(&automaton.file, automaton.evidence());
}

fn say_yes(verdict: &str) -> Result<Status> {
    output::print_line(verdict).map(|()| Status::Done)
}

fn say_no(verdict: &str, witness: &Witness) -> Result<Status> {
    if !witness.is_shortest {
        log::warn!(target: "note", "a shorter witness may exist");
    }
    output::print_line(format_args!("{verdict}\n{}", witness_lines(witness))).map(|()| Status::No)
}

/// The witness is spelled as `query` reads it.
fn witness_lines(Witness { word, alphabet, .. }: &Witness) -> String {
    let gloss = match alphabet.spell_infinite(word) {
        Some(infinite) => format!("\nthat is: {infinite}"),
        None if word.is_empty() => "\nthat is: ε, the empty word".into(),
        None => String::new(),
    };
    format!("witness: {}{gloss}", alphabet.spell(word))
}

pub fn equiv(Equiv { pair, witnesses }: &Equiv) -> Result<Status> {
    let reading = &pair.first.reading;
    match (reading.inputs(pair.files())?, witnesses.map(NonZeroUsize::get)) {
        (Inputs::Automata(automata), None) => {
            pair.decide(&automata, Automaton::distinguishing_word, "equivalent")
        }
        (Inputs::Automata(automata), Some(most)) => pair.list_differences(&automata, most),
        (Inputs::Machines(both), most) => {
            machines::equiv(&both, pair.files(), most.unwrap_or(1), &reading.limits.apply()?)
        }
    }
}

pub fn includes(pair: &Pair) -> Result<Status> {
    pair.decide(&pair.first.reading.pair(pair.files())?, Automaton::missing_word, "included")
}

pub fn empty(Single { a, reading }: &Single) -> Result<Status> {
    let limits = reading.limits.apply()?;
    let automaton = reading.automaton(a)?;
    note_if_approximate(&automaton);
    automaton
        .accepted_word(&limits)?
        .map_or_else(|| say_yes("empty"), |witness| say_no("not empty", &witness))
}

pub fn combine(Combine { operation, pair, output }: &Combine) -> Result<Status> {
    output::check(output.as_deref(), &[&pair.first.a, &pair.b])?;
    let operation = match operation {
        Connective::And => Operation::And,
        Connective::Or => Operation::Or,
        Connective::Xor => Operation::Xor,
        Connective::Minus => Operation::Minus,
    };
    let limits = pair.first.reading.limits.apply()?;
    let [first, second] = pair.first.reading.minimal_pair([&pair.first.a, &pair.b], &limits)?;
    let combined = first.combine(operation, &second, &limits).map_err(|error| pair.explain(error))?;
    Format::of(output.as_deref()).write(&combined, output.as_deref(), &limits).map(|()| Status::Done)
}

pub fn complement(Complement { single: Single { a, reading }, output }: &Complement) -> Result<Status> {
    output::check(output.as_deref(), &[a])?;
    let limits = reading.limits.apply()?;
    let complement = reading.minimal(a, &limits)?.complement(&limits)?;
    Format::of(output.as_deref()).write(&complement, output.as_deref(), &limits).map(|()| Status::Done)
}
