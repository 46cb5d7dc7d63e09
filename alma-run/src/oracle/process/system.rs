//! A program as a system with outputs.

use alma_core::oracle::{Steps, System};
use alma_core::words::{Letter, Word, Words};
use alma_core::{Error, Result};

use super::pool::Pool;
use crate::config::Protocol;
use crate::source::SystemSource;

pub struct ProgramSystem {
    pool: Pool,
    /// The letters of the single steps since the last reset.
    word: Word,
    /// The outputs of that reset and those steps, each with a space after it.
    outputs: String,
    /// Whether the pool's latest word is `word`, so that its worker can go on from there.
    is_at_word: bool,
}

impl ProgramSystem {
    pub fn new(pool: Pool) -> Self {
        Self { pool, word: Word::new(), outputs: String::new(), is_at_word: false }
    }

    /// Runs `word`, of which only the last letter is new, and returns the output that is new.
    fn advance(&mut self) -> Result<Option<String>> {
        let can_go_on = std::mem::take(&mut self.is_at_word) && !self.word.is_empty();
        let (outputs, was_replayed) = self.pool.ask_one(&self.word, can_go_on)?;
        let known = if was_replayed { self.outputs.as_str() } else { "" };
        let Some(new) = outputs.strip_prefix(known) else {
            return Err(Error::Oracle {
                message: format!("answered one word in two ways:\n  {known}\n  {outputs}"),
                word: Some(self.word.clone()),
            });
        };
        self.outputs.push_str(new);
        self.is_at_word = true;
        Ok(new.split_terminator(' ').next_back().map(String::from))
    }
}

impl System for ProgramSystem {
    fn run(&mut self, words: &Words, answer: &mut dyn FnMut(usize, &[&str])) -> Result<()> {
        self.is_at_word = false;
        self.pool.ask(words, &mut |index, outputs| {
            answer(index, &outputs.split_terminator(' ').collect::<Vec<_>>());
        })
    }

    fn steps(&mut self) -> Option<&mut dyn Steps> {
        if self.pool.program().dialogue.protocol() == Protocol::Steps { Some(self) } else { None }
    }

    fn workers(&self) -> usize {
        self.pool.program().patience.workers
    }
}

impl Steps for ProgramSystem {
    fn reset(&mut self) -> Result<Option<String>> {
        self.word.clear();
        self.outputs.clear();
        self.advance()
    }

    fn step(&mut self, letter: Letter) -> Result<String> {
        self.word.push(letter);
        Ok(self.advance()?.expect("the dialogue lets no letter go without an output"))
    }
}

impl SystemSource for ProgramSystem {
    fn close(&mut self) -> Result<()> {
        self.pool.end()
    }
}
