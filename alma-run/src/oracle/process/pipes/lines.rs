//! From the bytes that a program prints to its lines.

use crate::oracle::process::dialogue::{Dialogue, shown};

pub enum Event {
    /// One or more lines, with a line feed between each two.
    Lines(Vec<u8>),
    /// The start of a line that is longer than any answer.
    Endless(String),
    Closed,
}

pub struct LineSplitter {
    dialogue: Dialogue,
    unfinished: Vec<u8>,
}

impl LineSplitter {
    pub fn new(dialogue: Dialogue) -> Self {
        Self { dialogue, unfinished: Vec::new() }
    }

    /// Takes what a read gave, which is nothing at the end of the output, and passes on each line as
    /// soon as it is complete. False once there is no use in reading on.
    pub fn take(&mut self, bytes: &[u8], mut emit: impl FnMut(Event)) -> bool {
        if bytes.is_empty() {
            // A digit is whole without its line feed, but an output may have been cut short by a crash.
            if self.dialogue == Dialogue::YesOrNo && !self.unfinished.is_empty() {
                emit(Event::Lines(std::mem::take(&mut self.unfinished)));
            }
            emit(Event::Closed);
            return false;
        }
        match bytes.iter().rposition(|&byte| byte == b'\n') {
            Some(end) => {
                let mut lines = std::mem::replace(&mut self.unfinished, bytes[end + 1..].to_vec());
                lines.extend_from_slice(&bytes[..end]);
                emit(Event::Lines(lines));
            }
            None => self.unfinished.extend_from_slice(bytes),
        }
        let is_endless = self.unfinished.len() > self.dialogue.longest_line();
        if is_endless {
            emit(Event::Endless(shown(&self.unfinished)));
        }
        !is_endless
    }
}
