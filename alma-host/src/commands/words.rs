//! `words` and `count`: the words of a language, and how many there are.

use std::path::PathBuf;

use alma_core::words::Word;
use alma_core::{Limits, M2ma, Random};
use alma_run::{Result, Status, output};

use super::operations::note_if_approximate;
use crate::input::Reading;

#[derive(clap::Args)]
struct Language {
    /// Any automaton, or a regular expression
    file: PathBuf,
    /// Take the words that it rejects
    #[arg(long)]
    rejected: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(clap::Args)]
pub struct Listing {
    /// The most words to print
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    count: usize,
    /// Only words of this many letters
    #[arg(long, value_name = "L")]
    length: Option<usize>,
    /// Draw each word uniformly from those of that length; a word may come twice
    #[arg(long, requires = "length")]
    random: bool,
    /// The seed of the draws [default: 0]
    #[arg(long, value_name = "N", requires = "random")]
    seed: Option<u64>,
    #[command(flatten)]
    language: Language,
}

#[derive(clap::Args)]
pub struct Counting {
    /// The number of letters of the words
    #[arg(long, value_name = "L")]
    length: usize,
    #[command(flatten)]
    language: Language,
}

impl Language {
    fn model(&self, limits: &Limits) -> Result<M2ma> {
        let automaton = self.reading.automaton(&self.file)?;
        note_if_approximate(&automaton);
        let model = automaton.minimal(limits)?;
        if model.alphabet().dollar().is_some() {
            log::warn!(target: "note",
                "these words are lassos: `u $ v` is u (v)^ω, its length counts the `$`, and one infinite word has many"
            );
        }
        Ok(if self.rejected { model.complement(limits)? } else { model })
    }
}

pub fn list(Listing { count, length, random, seed, language }: &Listing) -> Result<Status> {
    let limits = language.reading.limits.apply()?;
    let model = language.model(&limits)?;
    let words: Box<dyn Iterator<Item = alma_core::Result<Word>>> = match *length {
        Some(length) if *random => {
            Box::new(model.random_words(length, Random::new(seed.unwrap_or_default()), &limits)?)
        }
        Some(length) => Box::new(model.accepted_words(&limits)?.of_length(length)),
        None => Box::new(model.accepted_words(&limits)?),
    };
    let mut ending = Ok(());
    let mut is_empty = *count > 0;
    output::print(|out| {
        for word in words.take(*count) {
            is_empty = false;
            match word {
                Ok(word) => writeln!(out, "{}", model.alphabet().spell(&word))?,
                Err(error) => {
                    ending = Err(error);
                    break;
                }
            }
        }
        Ok(())
    })?;
    ending?;
    if is_empty {
        let of_length = length.map(|length| format!(" of length {length}")).unwrap_or_default();
        let verdict = if language.rejected { "rejected" } else { "accepted" };
        log::warn!(target: "note", "no word{of_length} is {verdict}");
    }
    Ok(Status::Done)
}

pub fn count(Counting { length, language }: &Counting) -> Result<Status> {
    let limits = language.reading.limits.apply()?;
    output::print_line(language.model(&limits)?.count_words(*length, &limits)?)?;
    Ok(Status::Done)
}
