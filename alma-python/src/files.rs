//! Reading a file that holds an automaton or a machine. Each `limits` is a JSON object of settings.

use std::path::PathBuf;

use alma_core::Limits;
use alma_core::format::Text;
use alma_run::Result;
use pyo3::prelude::*;

use crate::automaton::Automaton;
use crate::job::compute;
use crate::machine::Machine;

#[derive(IntoPyObject)]
pub enum Loaded {
    Automaton(Automaton),
    Machine(Machine),
}

fn load(
    text: &Text,
    kind: Option<String>,
    index: Option<usize>,
    machine: Option<String>,
    limits: &Limits,
) -> Result<Loaded> {
    match Machine::of_text(text, machine.as_deref(), kind.as_deref(), limits)? {
        Some(machine) => Ok(Loaded::Machine(machine)),
        None => Automaton::of_text(text, kind, index, limits).map(Loaded::Automaton),
    }
}

#[pyfunction]
pub fn read(
    py: Python,
    path: PathBuf,
    kind: Option<String>,
    index: Option<usize>,
    machine: Option<String>,
    limits: &str,
) -> PyResult<Loaded> {
    compute(py, limits, move |limits| load(&Text::read(&path)?, kind, index, machine, limits))
}

#[pyfunction]
pub fn parse(
    py: Python,
    text: String,
    kind: Option<String>,
    index: Option<usize>,
    machine: Option<String>,
    limits: &str,
) -> PyResult<Loaded> {
    compute(py, limits, move |limits| load(&Text::new("<text>", text), kind, index, machine, limits))
}
