//! One process of a pool. Threads of its own write and read, so that no full pipe can deadlock.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::sync::mpsc::{Sender, SyncSender, channel};
use std::time::Duration;

use super::child::Child;
use super::dialogue::{Dialogue, shown};
use super::program::Program;

pub enum Event {
    /// One or more lines, with a line feed between each two.
    Lines(Vec<u8>),
    /// The start of a line that is longer than any answer.
    Endless(String),
    Closed,
}

pub struct Worker {
    /// Never reused, so that the late events of a replaced worker can be told apart.
    pub id: u64,
    pub child: Child,
    /// Dropping it closes the program's input.
    pub input: Option<Sender<String>>,
    /// The indices of the words that await an answer, in order.
    pub asked: VecDeque<usize>,
    /// The number of lines that it still owes for them.
    pub owed_lines: usize,
    /// How many lines of the first of those words it has answered.
    pub answered_lines: usize,
    /// The outputs in those lines.
    pub outputs: String,
    /// Since when the next line is due, by the pool's clock.
    pub waiting_since: Duration,
}

impl Worker {
    pub fn start(program: &Program, id: u64, events: SyncSender<(u64, Event)>) -> alma_core::Result<Self> {
        let (child, mut pipe, output) = Child::spawn(program)?;
        let dialogue = program.dialogue;
        let (input, lines) = channel::<String>();
        let _ = input.send(program.greeting.clone());
        // A failed write means that the program is gone, which the reader reports.
        std::thread::spawn(move || lines.iter().try_for_each(|lines| pipe.write_all(lines.as_bytes())));
        std::thread::spawn(move || {
            read_lines(BufReader::new(output), dialogue, |event| events.send((id, event)).ok())
        });
        Ok(Self {
            id,
            child,
            input: Some(input),
            asked: VecDeque::new(),
            owed_lines: 0,
            answered_lines: 0,
            outputs: String::new(),
            waiting_since: Duration::ZERO,
        })
    }

    pub fn send(&self, lines: String) {
        if let Some(input) = &self.input {
            let _ = input.send(lines);
        }
    }
}

/// Passes on each line as soon as it is complete. It ends with the output, or when nobody listens.
fn read_lines(
    mut output: BufReader<impl Read>,
    dialogue: Dialogue,
    send: impl Fn(Event) -> Option<()>,
) -> Option<()> {
    let mut unfinished = Vec::new();
    loop {
        let bytes = match output.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Ok([]) | Err(_) => break,
            Ok(bytes) => bytes,
        };
        match bytes.iter().rposition(|&byte| byte == b'\n') {
            Some(end) => {
                let mut lines = std::mem::replace(&mut unfinished, bytes[end + 1..].to_vec());
                lines.extend_from_slice(&bytes[..end]);
                send(Event::Lines(lines))?;
            }
            None => unfinished.extend_from_slice(bytes),
        }
        if unfinished.len() > dialogue.longest_line() {
            return send(Event::Endless(shown(&unfinished)));
        }
        let length = bytes.len();
        output.consume(length);
    }
    // A digit is whole without its line feed, but an output may have been cut short by a crash.
    if dialogue == Dialogue::YesOrNo && !unfinished.is_empty() {
        send(Event::Lines(unfinished))?;
    }
    send(Event::Closed)
}
