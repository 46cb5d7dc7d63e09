//! `equiv`, `includes`, `empty`, `combine` and `complement`.

use std::path::PathBuf;

use alma_core::m2ma::{Operation, Witness};
use alma_core::words::{Alphabet, Letter};
use alma_core::{Error, Limits, M2ma};
use alma_run::export::Format;
use alma_run::{Failure, Result, Status, output};
use clap::ValueEnum;

use crate::input::Reading;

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
    /// Another, with the same letters or with propositions
    b: PathBuf,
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
    fn apply<T>(
        &self,
        operation: impl FnOnce(&M2ma, &M2ma, &Limits) -> alma_core::Result<T>,
    ) -> Result<(T, Limits)> {
        let (Single { a, reading }, b) = (&self.first, &self.b);
        let limits = reading.limits.apply()?;
        let [first, second] = reading.minimal_pair([a, b], &limits)?;
        match operation(&first, &second, &limits) {
            Err(Error::Invalid(cause)) => {
                Err(Failure::usage(format!("{} and {}: {cause}", a.display(), b.display())))
            }
            result => Ok((result?, limits)),
        }
    }

    fn verdict(&self, witness: Option<Witness>, yes: &str, no: &str) -> Result<Status> {
        let Some(Witness { word, alphabet, first_accepts, .. }) = witness else { return say_yes(yes) };
        let (accepting, rejecting) =
            if first_accepts { (&self.first.a, &self.b) } else { (&self.b, &self.first.a) };
        say_no(
            &format!(
                "{no}: {} accepts the witness, and {} rejects it",
                accepting.display(),
                rejecting.display()
            ),
            &alphabet,
            &word,
        )
    }
}

fn say_yes(verdict: &str) -> Result<Status> {
    output::print_line(verdict).map(|()| Status::Done)
}

/// The witness is spelled as `query` reads it.
fn say_no(verdict: &str, alphabet: &Alphabet, word: &[Letter]) -> Result<Status> {
    let gloss = match alphabet.spell_infinite(word) {
        Some(infinite) => format!("\nthat is: {infinite}"),
        None if word.is_empty() => "\nthat is: ε, the empty word".into(),
        None => String::new(),
    };
    output::print_line(format_args!("{verdict}\nwitness: {}{gloss}", alphabet.spell(word)))
        .map(|()| Status::No)
}

pub fn equiv(pair: &Pair) -> Result<Status> {
    pair.verdict(pair.apply(M2ma::distinguishing_word)?.0, "equivalent", "not equivalent")
}

pub fn includes(pair: &Pair) -> Result<Status> {
    pair.verdict(pair.apply(M2ma::missing_word)?.0, "included", "not included")
}

pub fn empty(Single { a, reading }: &Single) -> Result<Status> {
    let limits = reading.limits.apply()?;
    let automaton = reading.minimal(a, &limits)?;
    automaton
        .shortest_word(&limits)?
        .map_or_else(|| say_yes("empty"), |word| say_no("not empty", automaton.alphabet(), &word))
}

pub fn combine(Combine { operation, pair, output }: &Combine) -> Result<Status> {
    output::check(output.as_deref(), &[&pair.first.a, &pair.b])?;
    let operation = match operation {
        Connective::And => Operation::And,
        Connective::Or => Operation::Or,
        Connective::Xor => Operation::Xor,
        Connective::Minus => Operation::Minus,
    };
    let (combined, limits) = pair.apply(|a, b, limits| a.combine(operation, b, limits))?;
    Format::of(output.as_deref()).write(&combined, output.as_deref(), &limits).map(|()| Status::Done)
}

pub fn complement(Complement { single: Single { a, reading }, output }: &Complement) -> Result<Status> {
    output::check(output.as_deref(), &[a])?;
    let limits = reading.limits.apply()?;
    let complement = reading.minimal(a, &limits)?.complement(&limits)?;
    Format::of(output.as_deref()).write(&complement, output.as_deref(), &limits).map(|()| Status::Done)
}
