//! `serve`, and the child process of `--isolate`: the oracle's end of the line protocol.

use std::io::BufWriter;

use alma_run::{Result, Status, output, serve};

use crate::flags::OracleArguments;
use crate::interrupt;

pub fn run(arguments: &OracleArguments) -> Result<Status> {
    let config = arguments.sources.load(arguments.plugin.as_deref(), Vec::new())?;
    serve::oracle(config, interrupt::context(), &mut output::prompt_stdout()).map(|()| Status::Done)
}

pub fn isolated() -> Result<Status> {
    serve::isolated(interrupt::stop(), &mut BufWriter::new(output::stdout())).map(|()| Status::Done)
}
