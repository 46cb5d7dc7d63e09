//! `describe`: what an automaton is, for a person.

use std::path::PathBuf;

use alma_run::{Result, Status, export, output};

use crate::input::{Input, Reading};

#[derive(clap::Args)]
pub struct Arguments {
    /// Any automaton or machine, or a regular expression
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(Arguments { file, reading }: &Arguments) -> Result<Status> {
    let limits = reading.limits.apply()?;
    let description = match reading.input(file)? {
        Input::Automaton(automaton) => automaton.describe(&limits)?,
        Input::Machine(machine) => export::describe_machine(&machine, &limits)?,
    };
    output::print_line(description.trim_end())?;
    Ok(Status::Done)
}
