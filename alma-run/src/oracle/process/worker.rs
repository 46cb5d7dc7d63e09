//! One process of a pool. Threads of its own write and read, so that no full pipe can deadlock.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::sync::mpsc::{Sender, SyncSender, channel};
use std::time::Duration;

use super::child::Child;
use super::program::Program;

const LONGEST_LINE: u64 = 200;

pub enum Event {
    Answers(Vec<bool>),
    /// A line that is no answer.
    Garbage(String),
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
    /// Since when the first of them has, by the pool's clock.
    pub waiting_since: Duration,
}

impl Worker {
    pub fn start(program: &Program, id: u64, events: SyncSender<(u64, Event)>) -> alma_core::Result<Self> {
        let (child, mut pipe, output) = Child::spawn(program)?;
        let (input, lines) = channel::<String>();
        let _ = input.send(program.greeting.clone());
        // A failed write means that the program is gone, which the reader reports.
        std::thread::spawn(move || lines.iter().try_for_each(|lines| pipe.write_all(lines.as_bytes())));
        std::thread::spawn(move || {
            read_answers(BufReader::new(output), |event| events.send((id, event)).ok())
        });
        Ok(Self { id, child, input: Some(input), asked: VecDeque::new(), waiting_since: Duration::ZERO })
    }
}

fn read_answers(mut output: BufReader<impl Read>, send: impl Fn(Event) -> Option<()>) -> Option<()> {
    let (mut line, mut answers) = (Vec::new(), Vec::new());
    loop {
        line.clear();
        let length = output.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).unwrap_or(0);
        let last = match line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&line).trim_ascii() {
            [digit @ (b'0' | b'1')] => {
                answers.push(*digit == b'1');
                None
            }
            _ if length == 0 => Some(Event::Closed),
            other => Some(Event::Garbage(String::from_utf8_lossy(other).into())),
        };
        if !answers.is_empty() && (last.is_some() || !output.buffer().contains(&b'\n')) {
            send(Event::Answers(std::mem::take(&mut answers)))?;
        }
        if let Some(event) = last {
            return send(event);
        }
    }
}
