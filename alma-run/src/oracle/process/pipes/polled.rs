//! Pipes that never block, and one call that waits for any of them.

use std::collections::VecDeque;
use std::io::{ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::process::{ChildStdin, ChildStdout};
use std::time::Duration;

use rustix::fs::{OFlags, fcntl_setfl};

use super::lines::{Event, LineSplitter};
use crate::oracle::process::dialogue::Dialogue;

/// All that a pipe usually holds.
const READ_BYTES: usize = 1 << 16;

#[derive(Default)]
pub struct Pipes {
    pairs: Vec<Pair>,
    events: VecDeque<(u64, Event)>,
    buffer: Vec<u8>,
}

/// The two pipes of one worker. Each is `None` once it is closed.
struct Pair {
    id: u64,
    input: Option<ChildStdin>,
    unwritten: VecDeque<u8>,
    /// Whether the input is to be closed once all is written.
    is_closing: bool,
    output: Option<ChildStdout>,
    splitter: LineSplitter,
}

impl Pipes {
    pub fn add(&mut self, id: u64, input: ChildStdin, output: ChildStdout, dialogue: Dialogue) {
        for pipe in [input.as_fd(), output.as_fd()] {
            fcntl_setfl(pipe, OFlags::NONBLOCK).expect("an open pipe can be kept from blocking");
        }
        self.buffer.resize(READ_BYTES, 0);
        self.pairs.push(Pair {
            id,
            input: Some(input),
            unwritten: VecDeque::new(),
            is_closing: false,
            output: Some(output),
            splitter: LineSplitter::new(dialogue),
        });
    }

    pub fn send(&mut self, id: u64, text: String) {
        if let Some(pair) = self.pairs.iter_mut().find(|pair| pair.id == id) {
            pair.unwritten.extend(text.as_bytes());
            pair.write();
        }
    }

    /// Closes each input, once all that was sent to it is written.
    pub fn close_inputs(&mut self) {
        for pair in &mut self.pairs {
            pair.is_closing = true;
            pair.write();
        }
    }

    /// Lets go of a worker that has ended. Some of its events may still come.
    pub fn remove(&mut self, id: u64) {
        self.pairs.retain(|pair| pair.id != id);
    }

    /// The next event and its worker's id. `None` if there was none within `patience`, or sooner if
    /// something else happened.
    pub fn next(&mut self, patience: Duration) -> Option<(u64, Event)> {
        if self.events.is_empty() {
            self.exchange(patience);
        }
        self.events.pop_front()
    }

    /// Waits until any pipe is ready, and then reads and writes all that are.
    fn exchange(&mut self, patience: Duration) {
        let mut polled = Vec::with_capacity(2 * self.pairs.len());
        for pair in &self.pairs {
            let input = pair.input.as_ref().filter(|_| !pair.unwritten.is_empty());
            polled.push(interest(input, libc::POLLOUT));
            polled.push(interest(pair.output.as_ref(), libc::POLLIN));
        }
        poll(&mut polled, patience);
        for (pair, polled) in self.pairs.iter_mut().zip(polled.chunks(2)) {
            if polled[0].revents != 0 {
                pair.write();
            }
            if polled[1].revents != 0 {
                pair.read(&mut self.buffer, &mut self.events);
            }
        }
    }
}

impl Pair {
    /// Writes as much as the pipe takes.
    fn write(&mut self) {
        while let Some(input) = &mut self.input
            && !self.unwritten.is_empty()
        {
            match input.write(self.unwritten.as_slices().0) {
                Ok(length) => drop(self.unwritten.drain(..length)),
                Err(error) if is_passing(&error) => return,
                // The program is gone, which the end of its output reports.
                Err(_) => self.input = None,
            }
        }
        self.unwritten.clear();
        if self.is_closing {
            self.input = None;
        }
    }

    fn read(&mut self, buffer: &mut [u8], events: &mut VecDeque<(u64, Event)>) {
        let Some(output) = &mut self.output else { return };
        let length = match output.read(buffer) {
            Err(error) if is_passing(&error) => return,
            read => read.unwrap_or(0),
        };
        if !self.splitter.take(&buffer[..length], |event| events.push_back((self.id, event))) {
            self.output = None;
        }
    }
}

fn is_passing(error: &std::io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

fn interest(pipe: Option<&impl AsRawFd>, events: libc::c_short) -> libc::pollfd {
    // A negative descriptor is passed over.
    libc::pollfd { fd: pipe.map_or(-1, AsRawFd::as_raw_fd), events, revents: 0 }
}

/// After a failure, as by a signal, no pipe is marked as ready, and the caller tries again.
#[allow(unsafe_code)]
fn poll(pipes: &mut [libc::pollfd], patience: Duration) {
    // SAFETY: the pointer and the length are those of one slice, which nothing else uses meanwhile.
    unsafe {
        libc::poll(pipes.as_mut_ptr(), pipes.len() as libc::nfds_t, patience.as_millis() as libc::c_int)
    };
}
