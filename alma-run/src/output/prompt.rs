//! Buffered output that is never held back for long.

use std::io::{self, BufWriter, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread::{self, Thread};
use std::time::Duration;

/// The longest that bytes wait. A fast oracle gives thousands of answers in this time.
const DELAY: Duration = Duration::from_millis(2);

/// A buffer that another thread flushes a moment after each write. Many quick writes cost one system
/// call, and what was written before a long computation does not wait for its end.
pub struct PromptWriter<W: Write> {
    buffer: Arc<Mutex<BufWriter<W>>>,
    flusher: Thread,
}

impl<W: Write + Send + 'static> PromptWriter<W> {
    /// Starts the thread, which ends with the writer.
    pub fn new(out: W) -> Self {
        let buffer = Arc::new(Mutex::new(BufWriter::new(out)));
        let shared = Arc::downgrade(&buffer);
        let flusher = thread::spawn(move || flush_when_woken(&shared)).thread().clone();
        Self { buffer, flusher }
    }
}

fn flush_when_woken(buffer: &Weak<Mutex<impl Write>>) {
    loop {
        thread::park();
        thread::sleep(DELAY);
        let Some(buffer) = buffer.upgrade() else { return };
        // After a failure the bytes stay in the buffer, so the writer's own next flush reports it.
        let _ = lock(&buffer).flush();
    }
}

fn lock<T>(buffer: &Mutex<T>) -> MutexGuard<'_, T> {
    buffer.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<W: Write> Write for PromptWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = lock(&self.buffer).write(bytes);
        self.flusher.unpark();
        written
    }

    fn flush(&mut self) -> io::Result<()> {
        lock(&self.buffer).flush()
    }
}

impl<W: Write> Drop for PromptWriter<W> {
    fn drop(&mut self) {
        let _ = self.flush();
        self.flusher.unpark();
    }
}
