//! Reading the automata that commands take as arguments.

use std::io::{self, BufRead};
use std::path::Path;

use alma_core::format::{Automaton, Kind, Text};
use alma_core::{Limits, M2ma};
use clap::ValueEnum;
use sha2::{Digest, Sha256};

use crate::config::LimitArguments;
use crate::failure::{Failure, Result};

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
        let minimal = self.automaton(path)?.to_m2ma(limits).and_then(|automaton| automaton.minimized(limits));
        minimal.map_err(|error| match error {
            alma_core::Error::Limit(cause) => {
                alma_core::Error::Limit(format!("{}: {cause}", path.display())).into()
            }
            other => Failure::from(other),
        })
    }
}

/// Standard input as lines, decoded like a file. Each comes as soon as it is complete.
pub struct InputLines {
    pending: std::vec::IntoIter<String>,
    input: io::BufReader<io::Stdin>,
    /// The number of the latest line.
    pub number: usize,
}

impl InputLines {
    const NAME: &str = "standard input";
    const LONGEST: u64 = 64 << 20;

    pub fn new() -> Self {
        Self {
            pending: Vec::new().into_iter(),
            input: io::BufReader::with_capacity(1 << 16, io::stdin()),
            number: 0,
        }
    }

    /// Whether the next line can be had without waiting for its writer.
    pub fn is_ready(&self) -> bool {
        self.pending.len() > 0 || self.input.buffer().contains(&b'\n')
    }

    pub fn next_line(&mut self) -> Result<Option<String>> {
        while self.pending.len() == 0 {
            let bytes =
                self.read_piece().map_err(|error| Failure::usage(format!("{}: {error}", Self::NAME)))?;
            if bytes.is_empty() {
                return Ok(None);
            }
            self.pending = Text::decode(Self::NAME, bytes)?
                .content()
                .lines()
                .map(String::from)
                .collect::<Vec<_>>()
                .into_iter();
        }
        self.number += 1;
        Ok(self.pending.next())
    }

    /// Up to the next line end; everything, if the encoding is a wide one.
    fn read_piece(&mut self) -> io::Result<Vec<u8>> {
        let is_wide = self.number == 0 && !Text::is_narrow(self.input.fill_buf()?);
        let (mut bytes, mut limited) = (Vec::new(), io::Read::take(&mut self.input, Self::LONGEST));
        if is_wide {
            io::Read::read_to_end(&mut limited, &mut bytes)?
        } else {
            limited.read_until(b'\n', &mut bytes)?
        };
        if limited.limit() == 0 { Err(io::Error::other("a line is too long")) } else { Ok(bytes) }
    }

    pub fn error(&self, cause: impl std::fmt::Display, line: &str) -> Failure {
        let line: String = line.chars().take(100).collect();
        Failure::usage(format!("{}:{1}: {cause}\n{1:>5} | {line}", Self::NAME, self.number))
    }
}

pub fn sha256(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

/// `None` for anything but a regular file that can be read.
pub fn file_sha256(path: &Path) -> Option<String> {
    let mut file =
        io::BufReader::with_capacity(1 << 16, path.is_file().then(|| std::fs::File::open(path))?.ok()?);
    let mut hash = Sha256::new();
    loop {
        let chunk = file.fill_buf().ok()?;
        if chunk.is_empty() {
            return Some(hexadecimal(&hash.finalize()));
        }
        hash.update(chunk);
        let length = chunk.len();
        file.consume(length);
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
