//! Pipes with a thread each.

use std::io::{ErrorKind, Read, Write};
use std::process::{ChildStdin, ChildStdout};
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::lines::{Event, LineSplitter};
use crate::oracle::process::dialogue::Dialogue;

/// With the size of a read, this bounds the memory that a program can fill by printing.
const MOST_WAITING_EVENTS: usize = 1024;
const READ_BYTES: usize = 8192;

pub struct Pipes {
    /// Dropping one closes that worker's input, once all is written.
    inputs: FxHashMap<u64, Sender<String>>,
    sender: SyncSender<(u64, Event)>,
    events: Receiver<(u64, Event)>,
}

impl Default for Pipes {
    fn default() -> Self {
        let (sender, events) = sync_channel(MOST_WAITING_EVENTS);
        Self { inputs: FxHashMap::default(), sender, events }
    }
}

impl Pipes {
    pub fn add(&mut self, id: u64, mut input: ChildStdin, mut output: ChildStdout, dialogue: Dialogue) {
        let (sender, texts) = channel::<String>();
        self.inputs.insert(id, sender);
        // A failed write means that the program is gone, which the reader reports.
        std::thread::spawn(move || texts.iter().try_for_each(|text| input.write_all(text.as_bytes())));
        let events = self.sender.clone();
        std::thread::spawn(move || {
            let mut splitter = LineSplitter::new(dialogue);
            let mut buffer = [0; READ_BYTES];
            let mut is_heard = true;
            while is_heard {
                let length = match output.read(&mut buffer) {
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    read => read.unwrap_or(0),
                };
                if !splitter.take(&buffer[..length], |event| is_heard = events.send((id, event)).is_ok()) {
                    break;
                }
            }
        });
    }

    pub fn send(&mut self, id: u64, text: String) {
        if let Some(input) = self.inputs.get(&id) {
            let _ = input.send(text);
        }
    }

    /// Closes each input, once all that was sent to it is written.
    pub fn close_inputs(&mut self) {
        self.inputs.clear();
    }

    /// Lets go of a worker that has ended. Some of its events may still come.
    pub fn remove(&mut self, id: u64) {
        self.inputs.remove(&id);
    }

    /// The next event and its worker's id; `None` if there was none within `patience`.
    pub fn next(&mut self, patience: Duration) -> Option<(u64, Event)> {
        self.events.recv_timeout(patience).ok()
    }
}
