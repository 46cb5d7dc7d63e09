//! Settings, which arrive as a JSON object of dotted keys, and the options of pictures.

use std::path::Path;

use alma_run::config::Layers;
use alma_run::export::{PictureOptions, View};
use alma_run::{Config, Failure, Result};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde_json::{Map, Value};

use crate::errors::exception;

/// As with the command's flags, `settings` win over `assignments`, and those over the file.
pub fn config(file: Option<&Path>, settings: &str, assignments: &[String]) -> Result<Config> {
    let mut layers = Layers::new(file)?;
    assignments.iter().try_for_each(|assignment| layers.assign(assignment))?;
    for (key, value) in serde_json::from_str::<Map<String, Value>>(settings).map_err(Failure::usage)? {
        let value =
            serde_json::from_value(value).map_err(|error| Failure::usage(format!("`{key}`: {error}")))?;
        layers.set(&key, value)?;
    }
    Config::new(layers)
}

pub fn picture_options(keywords: &Bound<PyDict>) -> PyResult<PictureOptions> {
    let mut options = PictureOptions::default();
    let PictureOptions { draw, model, sink, vectors, whole_edges, picture } = &mut options;
    let mut switches = [
        ("model", model),
        ("sink", sink),
        ("vectors", vectors),
        ("whole_edges", whole_edges),
        ("picture", picture),
    ];
    for (keyword, value) in keywords {
        let keyword: String = keyword.extract()?;
        match switches.iter_mut().find(|(name, _)| *name == keyword) {
            Some((_, switch)) => **switch = value.extract()?,
            None if keyword == "draw" => {
                *draw = match value.extract::<String>()?.as_str() {
                    "graph" => View::Graph,
                    "matrices" => View::Matrices,
                    _ => return Err(exception(Failure::usage("`draw` is \"graph\" or \"matrices\""))),
                }
            }
            None => {
                let hint =
                    alma_run::suggestion(&keyword, switches.iter().map(|(name, _)| *name).chain(["draw"]));
                return Err(PyTypeError::new_err(format!("unknown keyword `{keyword}`{hint}")));
            }
        }
    }
    Ok(options)
}

/// Every key and table of a config file, but for those under `[oracle]`.
#[pyfunction]
pub fn setting_keys() -> Vec<String> {
    Layers::known_keys()
}

/// "; did you mean ...?" with the nearest of some names, if one is near.
#[pyfunction]
pub fn suggestion(given: &str, known: Vec<String>) -> String {
    alma_run::suggestion(given, known.iter().map(String::as_str))
}
