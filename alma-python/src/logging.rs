//! Rust's log, handed to Python's logger `alma` by whichever thread waits for a job.

use std::sync::{Mutex, PoisonError};

use log::{Level, LevelFilter, Log, Metadata, Record};
use pyo3::prelude::*;

use crate::errors::with_keywords;

const INFO: u8 = 20;
const WARNING: u8 = 30;

struct Queue(Mutex<Vec<(u8, String)>>);

static QUEUE: Queue = Queue(Mutex::new(Vec::new()));

impl Log for Queue {
    fn enabled(&self, _: &Metadata) -> bool {
        true
    }

    fn log(&self, record: &Record) {
        let level = if record.level() <= Level::Warn { WARNING } else { INFO };
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push((level, record.args().to_string()));
    }

    fn flush(&self) {}
}

fn logger(py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
    py.import("logging")?.call_method1("getLogger", ("alma",))
}

/// Not done on import, since the command `alma-host` brings a logger of its own.
pub fn start(py: Python) -> PyResult<()> {
    // Only the first call can succeed.
    let _ = log::set_logger(&QUEUE);
    let is_verbose = logger(py)?.call_method1("isEnabledFor", (INFO,))?.is_truthy()?;
    log::set_max_level(if is_verbose { LevelFilter::Info } else { LevelFilter::Warn });
    Ok(())
}

pub fn forward(py: Python) -> PyResult<()> {
    let records = std::mem::take(&mut *QUEUE.0.lock().unwrap_or_else(PoisonError::into_inner));
    for (level, message) in records {
        logger(py)?.call_method1("log", (level, with_keywords(py, &message)))?;
    }
    Ok(())
}
