//! Reading the automata that commands take as arguments.

use std::path::Path;

use alma_core::format::{Automaton, Kind, Text};
use alma_core::{Limits, M2ma};
use alma_run::{Failure, Result};
use clap::ValueEnum;

use crate::flags::LimitArguments;

#[derive(Clone, Copy, ValueEnum)]
enum FileKind {
    M2ma,
    Suba,
    Nba,
    Hoa,
    Ba,
    Json,
}

#[derive(clap::Args)]
pub struct Reading {
    /// The kind of the input files, if their content misleads
    #[arg(long, value_name = "KIND")]
    from: Option<FileKind>,
    #[command(flatten)]
    pub limits: LimitArguments,
}

impl Reading {
    pub fn automaton(&self, path: &Path) -> Result<Automaton> {
        let kind = self.from.map(|from| match from {
            FileKind::M2ma => Kind::M2ma,
            FileKind::Suba => Kind::Suba,
            FileKind::Nba => Kind::Nba,
            FileKind::Hoa => Kind::Hoa,
            FileKind::Ba => Kind::Ba,
            FileKind::Json => Kind::Json,
        });
        Ok(Automaton::parse(&Text::read(path)?, kind)?)
    }

    pub fn minimal(&self, path: &Path, limits: &Limits) -> Result<M2ma> {
        minimal(self.automaton(path)?, limits)
    }

    /// `--from` need fit only one of the two, as when a model is compared with its source.
    pub fn minimal_pair(&self, paths: [&Path; 2], limits: &Limits) -> Result<[M2ma; 2]> {
        let as_it_looks = |path, failure| {
            Text::read(path).and_then(|text| Automaton::parse(&text, None)).map_err(|_| failure)
        };
        let [first, second] = match paths.map(|path| self.automaton(path)) {
            [Ok(first), Err(failure)] => [first, as_it_looks(paths[1], failure)?],
            [Err(failure), Ok(second)] => [as_it_looks(paths[0], failure)?, second],
            [first, second] => [first?, second?],
        };
        Ok([minimal(first, limits)?, minimal(second, limits)?])
    }
}

fn minimal(automaton: Automaton, limits: &Limits) -> Result<M2ma> {
    let file = automaton.file.clone();
    automaton.to_m2ma(limits).and_then(|automaton| automaton.minimized(limits)).map_err(|error| match error {
        alma_core::Error::Limit(cause) => alma_core::Error::Limit(format!("{file}: {cause}")).into(),
        other => Failure::from(other),
    })
}
