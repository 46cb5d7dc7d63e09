//! `alma._native`: the thin layer between `alma-run` and the Python code in `python/alma`, which
//! holds the public names and their documentation.
#![cfg(feature = "python")]

mod automaton;
mod errors;
mod files;
mod function;
mod job;
mod learning;
mod logging;
mod machine;
mod matrices;
mod settings;
mod system;
mod words;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::automaton::Automaton;
    #[pymodule_export]
    use crate::files::{parse, read};
    #[pymodule_export]
    use crate::learning::Learning;
    #[pymodule_export]
    use crate::machine::Machine;
    #[pymodule_export]
    use crate::settings::{setting_keys, suggestion};
    #[pymodule_export]
    use crate::words::letter_name;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs a command line of `alma-host` as the process's whole job.
    #[pyfunction]
    fn main(py: Python, arguments: Vec<OsString>, host: Vec<String>) -> PyResult<u8> {
        crate::errors::guarded(|| Ok(py.detach(|| alma_host::main(arguments, host))))
    }
}
