//! The oracle's end of the line protocol.
//!
//! Each answer is written as soon as it and all before it are known. The output is flushed at the
//! latest when no more input is waiting.

use std::collections::BTreeMap;
use std::io::{self, Write};

use alma_core::Error;
use alma_core::machine::MachineKind;
use alma_core::oracle::{Steps, System};
use alma_core::words::{Alphabet, Letter, Word, Words};

use crate::failure::{Failure, Result};
use crate::output;
use crate::stdin::InputLines;

/// Enough words for an oracle's batch call to pay.
const MOST_WORDS_AT_ONCE: usize = 4096;

/// Takes a word's index and its answer, without the end of line.
pub type Reply<'a> = &'a mut dyn FnMut(usize, &str);

/// Answers the lines of standard input until it ends.
pub struct Server<'a> {
    pub alphabet: &'a Alphabet,
    pub out: &'a mut dyn Write,
    /// Whether each answer is flushed before the next line is begun. That is slower, but a crash is
    /// then blamed on the right word.
    pub flushes_each: bool,
    pub explain: &'a dyn Fn(Error) -> Failure,
}

impl Server<'_> {
    /// The `words` protocol. It never waits for more words while some are unanswered.
    pub fn answer_words(self, ask: &mut dyn FnMut(&Words, Reply) -> alma_core::Result<()>) -> Result<()> {
        let most_words = if self.flushes_each { 1 } else { MOST_WORDS_AT_ONCE };
        // A batch call tells nothing until it returns, so the oracle first shows its pace on few words.
        let mut portion = 1;
        let mut lines = InputLines::new();
        let mut words = Words::default();
        while let Some(line) = lines.next_line()? {
            let word = self.alphabet.parse(&line);
            if let Ok(word) = &word {
                words.push(word);
            }
            if word.is_err() || words.len() >= portion || !lines.is_ready() {
                // What was answered before a failure is passed on, so that the other end blames the right word.
                let mut answers = InOrder { out: self.out, next: 0, early: BTreeMap::new(), written: Ok(()) };
                let asked = ask(&words, &mut |index, answer| answers.take(index, answer));
                let written = answers.written;
                if !output::still_open(written.and_then(|()| self.out.flush()))? {
                    break;
                }
                asked.map_err(self.explain)?;
                portion = portion.max(2 * words.len()).min(most_words);
                words.clear();
            }
            word.map_err(|error| lines.error(error, &line))?;
        }
        Ok(())
    }

    /// The `words` protocol, for a system.
    pub fn answer_runs(self, system: &mut dyn System, kind: MachineKind) -> Result<()> {
        self.answer_words(&mut |words, reply| {
            system.run(words, &mut |index, outputs| match (kind, outputs) {
                (MachineKind::Moore, [.., last]) => reply(index, last),
                _ => reply(index, &outputs.join(" ")),
            })
        })
    }

    /// The `steps` protocol. The first line need not be a reset.
    pub fn answer_steps(self, system: &mut dyn System) -> Result<()> {
        match system.steps() {
            Some(steps) => self.drive(steps),
            None => self.drive(&mut Rerun { system, word: Word::new() }),
        }
    }

    fn drive(self, steps: &mut dyn Steps) -> Result<()> {
        let mut lines = InputLines::new();
        while let Some(line) = lines.next_line()? {
            let answer = match self.read_letter(&line) {
                Err(error) => Err(lines.error(error, &line)),
                Ok(None) => steps.reset().map(Option::unwrap_or_default).map_err(self.explain),
                Ok(Some(letter)) => {
                    let started = if lines.number == 1 { steps.reset().map(drop) } else { Ok(()) };
                    started.and_then(|()| steps.step(letter)).map_err(self.explain)
                }
            };
            let mut written = answer.as_ref().map_or(Ok(()), |answer| write_line(self.out, answer));
            if self.flushes_each || answer.is_err() || !lines.is_ready() {
                written = written.and_then(|()| self.out.flush());
            }
            if !output::still_open(written)? {
                break;
            }
            answer?;
        }
        Ok(())
    }

    /// `None` for a reset.
    fn read_letter(&self, line: &str) -> alma_core::Result<Option<Letter>> {
        match self.alphabet.parse(line)?[..] {
            [] => Ok(None),
            [letter] => Ok(Some(letter)),
            _ => Err(Error::Invalid(
                "in the `steps` protocol a line is one letter, or is empty for a reset; \
                 for whole words, give --protocol words"
                    .into(),
            )),
        }
    }
}

fn write_line(out: &mut dyn Write, line: &str) -> io::Result<()> {
    out.write_all(line.as_bytes())?;
    out.write_all(b"\n")
}

/// Writes answers in the order of their words, in whichever order they come.
struct InOrder<'a> {
    out: &'a mut dyn Write,
    /// The index of the word whose answer is due.
    next: usize,
    early: BTreeMap<usize, String>,
    /// The first failure to write, after which nothing more is written.
    written: io::Result<()>,
}

impl InOrder<'_> {
    fn take(&mut self, index: usize, answer: &str) {
        if index != self.next {
            self.early.insert(index, answer.into());
            return;
        }
        self.write(answer);
        while let Some(answer) = self.early.remove(&self.next) {
            self.write(&answer);
        }
    }

    fn write(&mut self, answer: &str) {
        if self.written.is_ok() {
            self.written = write_line(self.out, answer);
        }
        self.next += 1;
    }
}

/// Steps of a system that takes only whole words: each runs the word so far again.
struct Rerun<'a> {
    system: &'a mut dyn System,
    word: Word,
}

impl Rerun<'_> {
    fn last_output(&mut self) -> alma_core::Result<Option<String>> {
        let mut last = None;
        let words = [&self.word].into_iter().collect();
        self.system.run(&words, &mut |_, outputs| last = outputs.last().map(|&output| output.into()))?;
        Ok(last)
    }
}

impl Steps for Rerun<'_> {
    fn reset(&mut self) -> alma_core::Result<Option<String>> {
        self.word.clear();
        self.last_output()
    }

    fn step(&mut self, letter: Letter) -> alma_core::Result<String> {
        self.word.push(letter);
        Ok(self.last_output()?.expect("a system gives an output for a word that is not empty"))
    }
}
