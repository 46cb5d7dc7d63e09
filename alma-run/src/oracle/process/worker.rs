//! One process of a pool, and what it still owes.

use std::collections::VecDeque;
use std::time::Duration;

use super::child::Child;
use super::pipes::Pipes;
use super::program::Program;

pub struct Worker {
    /// Never reused, so that the late events of a replaced worker can be told apart.
    pub id: u64,
    pub child: Child,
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
    pub fn start(program: &Program, id: u64, pipes: &mut Pipes) -> alma_core::Result<Self> {
        let (child, input, output) = Child::spawn(program)?;
        pipes.add(id, input, output, program.dialogue);
        pipes.send(id, program.greeting.clone());
        Ok(Self {
            id,
            child,
            asked: VecDeque::new(),
            owed_lines: 0,
            answered_lines: 0,
            outputs: String::new(),
            waiting_since: Duration::ZERO,
        })
    }
}
