//! `serve`: the oracle's end of the line protocol.

use std::io::{BufWriter, Write};

use alma_core::Error;
use alma_core::oracle::Membership;
use alma_core::words::{Alphabet, Words};

use crate::config::OracleArguments;
use crate::failure::{Failure, Result, Status};
use crate::oracle::{self, Stack};
use crate::output;
use crate::stdin::InputLines;

const BATCH: usize = 4096;

pub fn run(arguments: &OracleArguments) -> Result<Status> {
    let mut config = arguments.sources.load(arguments.plugin.as_deref(), Vec::new())?;
    // The cache belongs to the host at the other end, which may well read the same config file.
    config.settings.cache.path = None;
    alma_core::threads::set(config.settings.threads);
    let mut out = private_stdout()?;
    let (profile, source) = oracle::open(&config)?;
    let mut stack = Stack::new(&config, &profile, source)?;
    answer_lines(&mut *stack.membership, &profile.alphabet, BATCH, &mut out, &|error| {
        profile.explain(error)
    })?;
    stack.close().map(|()| Status::Done).map_err(|error| profile.explain(error))
}

/// Answers up to `batch` words at a time, but never waits for more while some are unanswered.
pub fn answer_lines(
    oracle: &mut dyn Membership,
    alphabet: &Alphabet,
    batch: usize,
    out: &mut dyn Write,
    explain: &dyn Fn(Error) -> Failure,
) -> Result<()> {
    let (mut lines, mut words) = (InputLines::new(), Words::default());
    while let Some(line) = lines.next_line()? {
        let word = alphabet.parse(&line);
        word.iter().for_each(|word| words.push(word));
        if word.is_err() || words.len() >= batch || !lines.is_ready() {
            // What was answered before a failure is passed on, so that the other end blames the right word.
            let mut answers = vec![None; words.len()];
            let asked = oracle.members(&words, &mut |index, accepted| answers[index] = Some(accepted));
            let text: Vec<_> = answers
                .into_iter()
                .map_while(|answer| Some(*if answer? { b"1\n" } else { b"0\n" }))
                .collect();
            if !output::still_open(out.write_all(text.as_flattened()).and_then(|()| out.flush()))? {
                break;
            }
            asked.map_err(explain)?;
            words.clear();
        }
        word.map_err(|error| lines.error(error, &line))?;
    }
    Ok(())
}

/// Standard output for the protocol alone: what a plugin prints goes to standard error instead.
#[cfg(unix)]
pub fn private_stdout() -> Result<impl Write> {
    use std::os::fd::AsFd;
    let private = std::io::stdout().as_fd().try_clone_to_owned().map_err(Failure::usage)?;
    rustix::stdio::dup2_stdout(std::io::stderr()).map_err(Failure::usage)?;
    Ok(BufWriter::new(std::fs::File::from(private)))
}

#[cfg(not(unix))]
pub fn private_stdout() -> Result<impl Write> {
    Ok(BufWriter::new(std::io::stdout()))
}
