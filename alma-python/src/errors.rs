//! Failures and panics as Python exceptions.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use alma_run::{Failure, Status};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::PyString;
use pyo3::{PyErrArguments, import_exception};

import_exception!(alma._errors, Error);
import_exception!(alma._errors, InputError);
import_exception!(alma._errors, LimitError);
import_exception!(alma._errors, OracleError);

/// A message of the library, which names the command's flags, with keywords in their place.
pub fn with_keywords<'py>(py: Python<'py>, message: &str) -> Bound<'py, PyAny> {
    let reworded = py.import("alma._flags").and_then(|flags| flags.call_method1("with_keywords", (message,)));
    reworded.unwrap_or_else(|_| PyString::new(py, message).into_any())
}

/// An exception's message. It is reworded once Python looks at it, since that takes the interpreter's lock.
struct Message(String);

impl PyErrArguments for Message {
    fn arguments(self, py: Python) -> Py<PyAny> {
        with_keywords(py, &self.0).unbind()
    }
}

pub fn exception(failure: impl Into<Failure>) -> PyErr {
    let Failure { status, message } = failure.into();
    let message = Message(message);
    match status {
        Status::Usage => InputError::new_err(message),
        Status::Oracle => OracleError::new_err(message),
        Status::Limit => LimitError::new_err(message),
        Status::Interrupted => PyKeyboardInterrupt::new_err(()),
        Status::Done | Status::No => Error::new_err(message),
    }
}

/// Left to PyO3, a panic would become an exception that `except Exception` does not catch.
pub fn from_panic(payload: Box<dyn Any + Send>) -> PyErr {
    let cause =
        payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    Error::new_err(format!("this is a bug in alma: {}", cause.unwrap_or("a panic")))
}

pub fn guarded<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(from_panic(payload)))
}
