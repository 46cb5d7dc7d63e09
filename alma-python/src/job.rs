//! Work on a thread of its own, which never touches Python.
//!
//! The caller's thread only waits, without the interpreter's lock. So it stays free to notice
//! Ctrl-C, whatever the work is stuck in, and to run an oracle where its author expects it to run.

use std::convert::Infallible;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use alma_core::Limits;
use alma_run::Stop;
use pyo3::prelude::*;

use crate::errors::{exception, from_panic};
use crate::{logging, settings};

/// How long either thread waits for the other before it looks for a reason to stop.
pub const TICK: Duration = Duration::from_millis(50);
/// That of a main thread, on which a plugin's author will have tried it.
const STACK_BYTES: usize = 8 << 20;

/// Work that gives a `T`, and may send messages `M` on the way. Dropping it asks the work to stop.
pub struct Job<T, M> {
    pub stop: Stop,
    messages: Mutex<Receiver<M>>,
    worker: Mutex<Option<JoinHandle<alma_run::Result<T>>>>,
}

pub enum News<M> {
    Message(M),
    Nothing,
    Ended,
}

impl<T: Send + 'static, M: Send + 'static> Job<T, M> {
    pub fn start(
        py: Python,
        work: impl FnOnce(&Stop, &Sender<M>) -> alma_run::Result<T> + Send + 'static,
    ) -> PyResult<Self> {
        logging::start(py)?;
        alma_core::gf2::Kernel::selected().map_err(exception)?;
        let ((sender, messages), stop) = (channel(), Stop::default());
        let shared = stop.clone();
        let worker = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || work(&shared, &sender).map_err(|failure| shared.explain(failure)))?;
        Ok(Self { stop, messages: Mutex::new(messages), worker: Mutex::new(Some(worker)) })
    }

    /// Waits for at most a tick. Fails with what a signal's handler raises.
    pub fn news(&self, py: Python) -> PyResult<News<M>> {
        py.check_signals()?;
        let received =
            py.detach(|| self.messages.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(TICK));
        logging::forward(py)?;
        Ok(match received {
            Ok(message) => News::Message(message),
            Err(RecvTimeoutError::Timeout) => News::Nothing,
            Err(RecvTimeoutError::Disconnected) => News::Ended,
        })
    }

    /// The result of a job that has [ended](News::Ended). It is given once.
    pub fn result(&self, py: Python) -> PyResult<T> {
        let worker = self.worker.lock().unwrap_or_else(PoisonError::into_inner).take();
        let worker =
            worker.ok_or_else(|| exception(alma_run::Failure::usage("the result is taken already")))?;
        py.detach(|| worker.join()).map_err(from_panic)?.map_err(exception)
    }
}

impl<T, M> Drop for Job<T, M> {
    fn drop(&mut self) {
        self.stop.interrupt();
    }
}

/// Does some work within the limits that `settings` sets.
pub fn compute<T: Send + 'static>(
    py: Python,
    settings: &str,
    work: impl FnOnce(&Limits) -> alma_run::Result<T> + Send + 'static,
) -> PyResult<T> {
    let config = settings::config(None, settings, &[]).map_err(exception)?;
    let job = Job::<T, Infallible>::start(py, move |stop, _| work(&config.settings.apply_limits(stop)))?;
    while !matches!(job.news(py)?, News::Ended) {}
    job.result(py)
}
