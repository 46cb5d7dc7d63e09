//! Reading the automata that commands take as arguments.

use std::path::Path;

use alma_core::format::{Automaton, Choice, Kind, Stream, Text};
use alma_core::{Limits, M2ma};
use alma_run::{Failure, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::flags::LimitArguments;

/// Takes the name of a kind of file, and lists the names in the help.
pub fn kind_parser() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::names()).try_map(|name| name.parse::<Kind>())
}

#[derive(clap::Args)]
pub struct Reading {
    /// The kind of the input files, if their content does not show it
    #[arg(long, value_name = "KIND", value_parser = kind_parser())]
    from: Option<Kind>,
    /// Which automaton of an HOA stream, from 1; for two inputs, also N,M
    #[arg(long, value_name = "N", value_delimiter = ',')]
    index: Vec<usize>,
    #[command(flatten)]
    pub limits: LimitArguments,
}

impl Reading {
    pub fn automaton(&self, path: &Path) -> Result<Automaton> {
        if self.index.len() > 1 {
            return Err(Failure::usage("--index takes one number here, since there is one input"));
        }
        let choice = Choice::default().with_kind(self.from).with_index(self.index.first().copied());
        let limits = self.limits.apply()?;
        Ok(Automaton::read(&Text::read(path)?, choice, &limits)?)
    }

    /// `--from` need fit only one of the two, as when a model is compared with its source, and a single
    /// `--index` passes over a file that is no stream.
    pub fn pair(&self, paths: [&Path; 2]) -> Result<[Automaton; 2]> {
        let limits = self.limits.apply()?;
        // A pipe can be read once only, and may be named twice.
        let first = Stream::new(Text::read(paths[0])?, self.from);
        let second =
            if paths[0] == paths[1] { first.clone() } else { Stream::new(Text::read(paths[1])?, self.from) };
        let streams = [first, second];
        let as_it_looks = |side: usize| Stream::new(streams[side].text().clone(), None);
        let indices = match self.index[..] {
            [] => [None; 2],
            [index] => match [0, 1].map(|side| as_it_looks(side).count() > 1) {
                [false, false] => [Some(index); 2],
                are_streams => are_streams.map(|is_stream| is_stream.then_some(index)),
            },
            [first, second] => [Some(first), Some(second)],
            _ => return Err(Failure::usage("--index takes one number, or one for each of the two inputs")),
        };
        let retry = |side: usize, error| {
            let read = self.from.and_then(|_| as_it_looks(side).read(indices[side], &limits).ok());
            // What fails as a finite automaton was not meant to be a Büchi automaton instead.
            read.filter(|read| Some(read.kind) != self.from.and_then(Kind::over_infinite_words)).ok_or(error)
        };
        Ok(match [0, 1].map(|side| streams[side].read(indices[side], &limits)) {
            [Ok(first), Err(error)] => [first, retry(1, error)?],
            [Err(error), Ok(second)] => [retry(0, error)?, second],
            // The fault to report is that of the file which `--from` was meant for.
            [Err(first), Err(second)] => return Err(retry(0, first).err().unwrap_or(second).into()),
            [Ok(first), Ok(second)] => [first, second],
        })
    }

    pub fn minimal(&self, path: &Path, limits: &Limits) -> Result<M2ma> {
        Ok(self.automaton(path)?.minimal(limits)?)
    }

    pub fn minimal_pair(&self, paths: [&Path; 2], limits: &Limits) -> Result<[M2ma; 2]> {
        let [first, second] = self.pair(paths)?;
        Ok([first.minimal(limits)?, second.minimal(limits)?])
    }
}
