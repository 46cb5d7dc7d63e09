//! What stands behind `alma.Machine`. Each `limits` is a JSON object of settings.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use alma_core::Limits;
use alma_core::draw::Fold;
use alma_core::format::{Text, machine};
use alma_core::machine::{LinearMachine, MachineKind, Outputs, output_name, output_text};
use alma_run::export::{Format, MachineExport, count_machine_states, describe_machine};
use alma_run::{Result, output};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{exception, guarded};
use crate::job::compute;
use crate::settings::picture_options;
use crate::words::{Spelling, shown, shown_word};

/// For each state, its target on each letter, and its outputs.
type Table = Vec<(Vec<usize>, Vec<String>)>;

/// A minimal linear machine. Clones share it.
#[pyclass(frozen, module = "alma._native")]
#[derive(Clone)]
pub struct Machine(Arc<LinearMachine>);

/// `True` folds each state's most usual answer, and a text the loops with that output.
#[derive(FromPyObject)]
enum Folding {
    Switch(bool),
    Output(String),
}

impl Machine {
    /// The machine must be minimal, since its dimension is given as that of the smallest model.
    pub fn of_minimal(machine: LinearMachine) -> Self {
        Self(Arc::new(machine))
    }

    /// The machine in a text, if `kind` asks for one or the text says that it holds one.
    pub fn of_text(
        text: &Text,
        kind: Option<&str>,
        file: Option<&str>,
        limits: &Limits,
    ) -> Result<Option<Self>> {
        let Some(kind) = kind.map(str::parse).transpose()?.or_else(|| machine::kind_of(text)) else {
            return Ok(None);
        };
        let file = file.map(str::parse).transpose()?;
        Ok(Some(Self::of_minimal(machine::read_as(text, Some(kind), file, limits)?.minimal(limits)?)))
    }

    fn compute<T: Send + 'static>(
        &self,
        py: Python,
        limits: &str,
        work: impl FnOnce(&LinearMachine, &Limits) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let machine = self.0.clone();
        compute(py, limits, move |limits| work(&machine, limits))
    }
}

fn export(
    to: Option<&str>,
    path: Option<&PathBuf>,
    fold: Folding,
    picture: &Bound<PyDict>,
) -> PyResult<MachineExport> {
    let format = to.map(str::parse::<Format>).transpose().map_err(exception)?;
    let fold = match fold {
        Folding::Switch(true) => Fold::Largest,
        Folding::Switch(false) => Fold::Nothing,
        Folding::Output(output) => Fold::Loops(output_name(&output)),
    };
    let export = MachineExport::new(format, path.map(PathBuf::as_path)).map_err(exception)?;
    export.with_picture(picture_options(picture)?, fold).map_err(exception)
}

#[pymethods]
impl Machine {
    fn kind(&self) -> &'static str {
        self.0.kind().name()
    }

    fn alphabet(&self) -> Vec<String> {
        self.0.alphabet().names().iter().map(|name| shown(name)).collect()
    }

    fn evidence(&self) -> Option<&'static str> {
        self.0.evidence().name()
    }

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn output_bits(&self) -> Option<usize> {
        self.0.output_coding().bits()
    }

    /// What is known without any work.
    fn summary(&self) -> String {
        let evidence = self.evidence().map_or(String::new(), |evidence| format!(", {evidence}"));
        format!(
            "{}, dimension {}{evidence}, over {}",
            self.0.kind(),
            self.dimension(),
            self.0.alphabet().summary()
        )
    }

    fn states(&self, py: Python, limits: &str) -> PyResult<Option<usize>> {
        self.compute(py, limits, |machine, _| Ok(count_machine_states(machine)))
    }

    fn outputs(&self, py: Python, word: Spelling) -> PyResult<Vec<String>> {
        let names = || self.0.outputs(&word.read(self.0.alphabet())?);
        let names = guarded(|| py.detach(names).map_err(exception))?;
        Ok(names.iter().map(|name| output_text(name)).collect())
    }

    fn distinguishing_word(&self, py: Python, other: &Self, limits: &str) -> PyResult<Option<Vec<String>>> {
        let other = other.0.clone();
        self.compute(py, limits, move |machine, limits| {
            Ok(machine.distinguishing_word(&other, limits)?.map(|word| shown_word(machine.alphabet(), &word)))
        })
    }

    /// Whether the two are of one kind and have the same letters.
    fn is_comparable(&self, other: &Self) -> bool {
        self.0.letters_in(&other.0).is_ok()
    }

    /// For each named output whose text is not among the `known` ones, a word that ends with it.
    fn words_for_other_outputs(
        &self,
        py: Python,
        known: HashSet<String>,
        limits: &str,
    ) -> PyResult<Vec<Vec<usize>>> {
        self.compute(py, limits, move |machine, limits| {
            let Outputs::Named(names) = machine.output_coding() else { return Ok(Vec::new()) };
            let mut missing: HashSet<_> =
                names.iter().filter(|name| !known.contains(&output_text(name))).collect();
            if missing.is_empty() {
                return Ok(Vec::new());
            }
            let last_letters: Vec<_> = match machine.kind() {
                MachineKind::Mealy => machine.alphabet().letters().map(Some).collect(),
                _ => vec![None],
            };
            // An output that none of a basis of the states gives is never given.
            let mut words = Vec::new();
            for word in machine.access_words(limits)? {
                let state = machine.state_after(&word);
                for last in &last_letters {
                    if machine.output_in(&state, *last).is_some_and(|name| missing.remove(&name)) {
                        words.push(word.iter().chain(last).map(|letter| letter.index()).collect());
                    }
                }
            }
            Ok(words)
        })
    }

    fn describe(&self, py: Python, limits: &str) -> PyResult<String> {
        self.compute(py, limits, describe_machine)
    }

    fn table(&self, py: Python, limits: &str) -> PyResult<Table> {
        self.compute(py, limits, |machine, limits| {
            let explicit = machine.to_machine(limits)?;
            let texts: Vec<_> = explicit.output_names().iter().map(|name| output_text(name)).collect();
            let row = |state| {
                let targets = explicit.alphabet().letters().map(|letter| explicit.target(state, letter));
                let outputs = explicit.outputs_of(state).iter().map(|&output| texts[output as usize].clone());
                (targets.collect(), outputs.collect())
            };
            Ok((0..explicit.states()).map(row).collect())
        })
    }

    fn text(
        &self,
        py: Python,
        to: &str,
        fold: Folding,
        picture: &Bound<PyDict>,
        limits: &str,
    ) -> PyResult<String> {
        let export = export(Some(to), None, fold, picture)?;
        self.compute(py, limits, move |machine, limits| export.text(machine, limits))
    }

    fn save(
        &self,
        py: Python,
        path: PathBuf,
        to: Option<&str>,
        fold: Folding,
        picture: &Bound<PyDict>,
        limits: &str,
    ) -> PyResult<()> {
        let export = export(to, Some(&path), fold, picture)?;
        self.compute(py, limits, move |machine, limits| {
            output::check([path.as_path()], &[] as &[PathBuf])?;
            export.save(machine, Some(&path), limits)
        })
    }
}
