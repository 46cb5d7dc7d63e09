//! `serve`, and the child process of `--isolate`: the oracle's end of the line protocol.

use std::io::{BufWriter, Write};

use alma_run::{Result, Status, serve};

use crate::flags::OracleArguments;
use crate::interrupt;

#[derive(clap::Args)]
pub struct IsolatedArguments {
    /// Which plugin, with which settings, as JSON
    request: String,
    job: String,
}

pub fn run(arguments: &OracleArguments) -> Result<Status> {
    let config = arguments.sources.load(arguments.plugin.as_deref(), Vec::new())?;
    serve::oracle(config, interrupt::context(), &mut private_stdout()?).map(|()| Status::Done)
}

pub fn isolated(IsolatedArguments { request, job }: &IsolatedArguments) -> Result<Status> {
    serve::isolated(request, job, interrupt::stop(), &mut private_stdout()?).map(|()| Status::Done)
}

/// Standard output for the protocol alone: what a plugin prints goes to standard error instead.
#[cfg(unix)]
fn private_stdout() -> Result<impl Write> {
    use std::os::fd::AsFd;

    use alma_run::Failure;
    let private = std::io::stdout().as_fd().try_clone_to_owned().map_err(Failure::usage)?;
    rustix::stdio::dup2_stdout(std::io::stderr()).map_err(Failure::usage)?;
    Ok(BufWriter::new(std::fs::File::from(private)))
}

#[cfg(not(unix))]
fn private_stdout() -> Result<impl Write> {
    Ok(BufWriter::new(std::io::stdout()))
}
