//! `generate`: one seeded random automaton.

use std::path::PathBuf;

use alma_core::format::alma::{self, TestHints};
use alma_core::generate::{self, Recipe};
use alma_core::limits::{MAX_FILE_STATES, MAX_LETTERS};
use alma_core::words::Alphabet;
use alma_core::{Limits, Random};
use alma_run::export::Format;
use alma_run::{Failure, Result, Status, output};
use clap::ValueEnum;

/// What an NBA file says about approximate tests: our defaults, and no limit to speak of.
const HINTS: TestHints = TestHints { max_length: 25, tests: 100_000, limit: 1_000_000 };

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Kind {
    M2ma,
    Nba,
    Dba,
    Suba,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// What to make
    kind: Kind,
    /// The dimension of an M2MA, or the states of a Büchi automaton before unreachable ones are dropped
    #[arg(long, visible_alias = "states", value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_FILE_STATES as i64))]
    dimension: u32,
    /// The size of the alphabet
    #[arg(long, value_name = "K", default_value_t = 2, value_parser = clap::value_parser!(u32).range(1..=MAX_LETTERS as i64))]
    letters: u32,
    /// The same seed gives the same bytes
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// NBA, DBA: how often a transition is drawn and removed [default: what leaves an NBA 1.25 for each state and letter; 0 for a DBA]
    #[arg(long, value_name = "N")]
    removals: Option<usize>,
    /// NBA, DBA: the number of final states [default: a quarter of the states, rounded up]
    #[arg(long, value_name = "N")]
    finals: Option<usize>,
    /// Where to write it; the extension picks the format [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let (kind, size, letters) = (arguments.kind, arguments.dimension as usize, arguments.letters as usize);
    let (path, limits) = (arguments.output.as_deref(), Limits::default());
    output::check(path, &[] as &[PathBuf])?;
    if matches!(kind, Kind::M2ma | Kind::Suba) && arguments.removals.or(arguments.finals).is_some() {
        return Err(Failure::usage("--removals and --finals are for nba and dba"));
    }
    let name = |index: usize| {
        if letters <= 26 { char::from(b'a' + index as u8).to_string() } else { format!("a{index}") }
    };
    let (alphabet, random, format) =
        (Alphabet::new((0..letters).map(name))?, &mut Random::new(arguments.seed), Format::of(path));
    let recipe = |removals| Recipe {
        states: size,
        removals: arguments.removals.unwrap_or(removals),
        finals: arguments.finals.unwrap_or(size.div_ceil(4)),
    };
    let entries = (size as f64).powi(2) * letters as f64;
    let nba = match kind {
        Kind::M2ma if entries / 8e6 > limits.max_memory_mb as f64 => {
            return Err(Failure::usage(format!(
                "{letters} matrices of dimension {size} take more than the limit of {} MB",
                limits.max_memory_mb
            )));
        }
        Kind::M2ma => {
            return format
                .write(&generate::m2ma(&alphabet, size, random), path, &limits)
                .map(|()| Status::Done);
        }
        // After r draws from t transitions, a share exp(-r/t) of them is left.
        Kind::Nba => recipe((entries * (size as f64 / 1.25).ln()) as usize).nba(&alphabet, random)?,
        Kind::Dba => recipe(0).dba(&alphabet, random)?,
        Kind::Suba => generate::suba(&alphabet, size, random)?,
    };
    match format {
        Format::M2ma => {
            output::write(path, |out| alma::write_buchi(&nba, (kind != Kind::Suba).then_some(HINTS), out))?
        }
        Format::Hoa | Format::Ba => format.write_buchi(&nba, path)?,
        _ => {
            return Err(Failure::usage(
                "a Büchi automaton is written as .txt, .hoa or .ba; `export` makes the rest from that",
            ));
        }
    }
    Ok(Status::Done)
}
