//! `alma-host`: learns a regular language from an oracle, and works with the resulting M2MAs.

mod cli;
mod commands;
mod experiments;
mod flags;
mod input;
mod interrupt;
mod learn;
mod letters;
mod patterns;
mod terminal;

use std::ffi::OsString;

use alma_run::{Failure, Result, Status, output};
use clap::{CommandFactory, Parser};

use crate::cli::{Cli, Command};

/// Runs a command line as a process's whole job, and returns the exit status. It takes over the
/// signals and the log. `host` is the command by which the process can start this program again.
pub fn main(arguments: impl IntoIterator<Item = OsString>, host: Vec<String>) -> u8 {
    terminal::start_logging();
    interrupt::catch_signals(host);
    let status = run(Cli::parse_from(arguments)).unwrap_or_else(|failure| {
        let failure = interrupt::stop().explain(failure);
        terminal::say(format_args!("error: {}", failure.message));
        failure.status
    });
    status as u8
}

fn run(cli: Cli) -> Result<Status> {
    alma_core::gf2::Kernel::selected()?;
    let command = cli.command.unwrap_or(Command::Learn(Box::new(cli.learn)));
    if let Command::Learn(_)
    | Command::Plugins(_)
    | Command::CheckPlugin(_)
    | Command::Serve(_)
    | Command::Isolated = command
    {
        // These load plugins, and what a plugin prints must not land in a model or among answers.
        output::reserve_stdout().map_err(|error| Failure::usage(format!("standard output: {error}")))?;
    }
    match command {
        Command::Learn(arguments) => learn::run(&arguments),
        Command::Minimize(arguments) => commands::minimize::run(&arguments),
        Command::Query(arguments) => commands::query::run(&arguments),
        Command::Describe(arguments) => commands::describe::run(&arguments),
        Command::Words(arguments) => commands::words::list(&arguments),
        Command::Count(arguments) => commands::words::count(&arguments),
        Command::Equiv(arguments) => commands::operations::equiv(&arguments),
        Command::Includes(arguments) => commands::operations::includes(&arguments),
        Command::Empty(arguments) => commands::operations::empty(&arguments),
        Command::Combine(arguments) => commands::operations::combine(&arguments),
        Command::Complement(arguments) => commands::operations::complement(&arguments),
        Command::Export(arguments) => commands::export::run(&arguments),
        Command::Generate(arguments) => experiments::generate::run(&arguments),
        Command::Convert(arguments) => experiments::convert::run(&arguments),
        Command::Join(arguments) => experiments::join::run(&arguments),
        Command::Stats(arguments) => experiments::stats::run(&arguments),
        Command::Plugins(arguments) => commands::plugins::run(&arguments),
        Command::NewPlugin(arguments) => commands::new_plugin::run(&arguments),
        Command::CheckPlugin(arguments) => commands::check_plugin::run(&arguments),
        Command::Serve(arguments) => commands::serve::run(&arguments),
        Command::Isolated => commands::serve::isolated(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "alma-host", &mut script);
            output::print(|out| out.write_all(&script)).map(|()| Status::Done)
        }
        Command::Man => {
            output::print(|out| clap_mangen::Man::new(Cli::command()).render(out)).map(|()| Status::Done)
        }
    }
}
