//! Answering another host's words on standard input.

use std::io::Write;

use crate::config::Config;
use crate::control::context::Context;
use crate::failure::{Failure, Result};
pub use crate::oracle::isolated::run_child as isolated;
use crate::oracle::{self, Stack};
use crate::protocol::answer_lines;

const BATCH: usize = 4096;

/// Answers the line protocol for the configured oracle, until the input ends.
pub fn oracle(mut config: Config, context: &Context, out: &mut dyn Write) -> Result<()> {
    if config.reads_standard_input() {
        return Err(Failure::usage(
            "`serve` reads its words from standard input, so nothing else can come from there",
        ));
    }
    // The cache belongs to the host at the other end, which may well read the same config file.
    config.settings.cache.path = None;
    alma_core::threads::set(config.settings.threads);
    let (profile, source) = oracle::open(&config, context)?;
    let mut stack = Stack::new(&config, &profile, source, Default::default())?;
    answer_lines(&mut *stack.membership, &profile.alphabet, BATCH, out, &|error| profile.explain(error))?;
    stack.close().map_err(|error| profile.explain(error))
}
