//! A Python system with outputs: the learner's thread sends orders, and the caller's carries them out.
//!
//! Whatever form the user's system has, the caller's side sees a driver from `alma._systems`.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Instant;

use alma_core::Error;
use alma_core::machine::output_name;
use alma_core::oracle::{Steps, System};
use alma_core::words::{Alphabet, Letter, Word, Words};
use alma_run::Stop;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::import_exception;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::function::{DELAY, MAX_BATCH};
use crate::job::TICK;
use crate::words::shown;

import_exception!(alma._errors, UnusableAnswer);

/// The names of the outputs of one word, one reset or one step.
type Outputs = Vec<String>;

enum Task {
    Run(Words),
    /// The word since the last reset. If it is empty, that reset is due, and otherwise its last letter.
    Advance(Word),
}

/// The reply is the outputs of each word in order, in any number of parts.
pub struct Order {
    alphabet: Alphabet,
    task: Task,
    reply: Sender<alma_core::Result<Vec<Outputs>>>,
}

/// The learner's side. `send` delivers an order to the caller's thread.
pub struct RemoteSystem<F> {
    alphabet: Alphabet,
    stop: Stop,
    has_steps: bool,
    send: F,
    /// The letters of the single steps since the last reset.
    word: Word,
}

impl<F: FnMut(Order)> RemoteSystem<F> {
    pub fn new(alphabet: &Alphabet, stop: Stop, has_steps: bool, send: F) -> Self {
        Self { alphabet: alphabet.clone(), stop, has_steps, send, word: Word::new() }
    }

    /// Waits for `count` lists of outputs.
    fn order(
        &mut self,
        task: Task,
        count: usize,
        mut take: impl FnMut(usize, Outputs),
    ) -> alma_core::Result<()> {
        let (reply, replies) = channel();
        (self.send)(Order { alphabet: self.alphabet.clone(), task, reply });
        let mut answered = 0;
        while answered < count {
            match replies.recv_timeout(TICK) {
                Ok(part) => {
                    for outputs in part? {
                        take(answered, outputs);
                        answered += 1;
                    }
                }
                Err(RecvTimeoutError::Timeout) => self.stop.check()?,
                Err(RecvTimeoutError::Disconnected) => return Err(Error::Interrupted),
            }
        }
        Ok(())
    }

    fn advance(&mut self) -> alma_core::Result<Option<String>> {
        let mut output = None;
        self.order(Task::Advance(self.word.clone()), 1, |_, mut outputs| output = outputs.pop())?;
        Ok(output)
    }
}

impl<F: FnMut(Order)> System for RemoteSystem<F> {
    fn run(&mut self, words: &Words, answer: &mut dyn FnMut(usize, &[&str])) -> alma_core::Result<()> {
        self.order(Task::Run(words.clone()), words.len(), |index, outputs| {
            answer(index, &outputs.iter().map(String::as_str).collect::<Vec<_>>());
        })
    }

    fn steps(&mut self) -> Option<&mut dyn Steps> {
        if self.has_steps { Some(self) } else { None }
    }
}

impl<F: FnMut(Order)> Steps for RemoteSystem<F> {
    fn reset(&mut self) -> alma_core::Result<Option<String>> {
        self.word.clear();
        self.advance()
    }

    fn step(&mut self, letter: Letter) -> alma_core::Result<String> {
        self.word.push(letter);
        Ok(self.advance()?.expect("a driver gives an output for each step"))
    }
}

/// The caller's side.
pub struct Driver<'py> {
    pub driver: Bound<'py, PyAny>,
    /// Whether the user's function takes many words at once, so that none can be blamed for a failure.
    pub is_batch: bool,
    /// What the system gets for each letter. Where the caller gave none, it gets the name.
    pub letters: Vec<Bound<'py, PyAny>>,
}

impl<'py> Driver<'py> {
    /// Calls `between` after each part, and gives up unless that returns true. What the system raises
    /// is this one's error; its other faults are left to the run to report.
    pub fn carry_out(&mut self, order: &Order, mut between: impl FnMut() -> PyResult<bool>) -> PyResult<()> {
        let py = self.driver.py();
        let unnamed = order.alphabet.names().iter().skip(self.letters.len());
        self.letters.extend(unnamed.map(|name| PyString::new(py, &shown(name)).into_any()));
        match &order.task {
            Task::Run(words) => self.run(order, words, between),
            Task::Advance(_) if !between()? => Ok(()),
            Task::Advance(word) => {
                let returned = match word.last() {
                    None => self.driver.call_method0("reset"),
                    Some(letter) => self.driver.call_method1("step", (&self.letters[letter.index()],)),
                };
                match returned.and_then(|texts| names(&texts)) {
                    Ok(outputs) => {
                        // A learner that has stopped needs no reply.
                        let _ = order.reply.send(Ok(vec![outputs]));
                        Ok(())
                    }
                    Err(error) => report(py, order, error, Some(word)),
                }
            }
        }
    }

    fn run(&self, order: &Order, words: &Words, mut between: impl FnMut() -> PyResult<bool>) -> PyResult<()> {
        let py = self.driver.py();
        let mut done = 0;
        while done < words.len() && between()? {
            let mut part = Vec::new();
            let outcome = self.run_for_a_while(words, done, &mut part);
            done += part.len();
            let _ = order.reply.send(Ok(part));
            if let Err(error) = outcome {
                return report(py, order, error, (!self.is_batch).then(|| words.get(done)));
            }
        }
        Ok(())
    }

    /// Runs some of the words from `first` on.
    fn run_for_a_while(&self, words: &Words, first: usize, part: &mut Vec<Outputs>) -> PyResult<()> {
        let tuple = |index| {
            PyTuple::new(
                self.driver.py(),
                words.get(index).iter().map(|letter| &self.letters[letter.index()]),
            )
        };
        if self.is_batch {
            let batch =
                (first..words.len().min(first + MAX_BATCH)).map(tuple).collect::<PyResult<Vec<_>>>()?;
            for texts in self.driver.call_method1("run_together", (batch,))?.try_iter()? {
                part.push(names(&texts?)?);
            }
            return Ok(());
        }
        let run = self.driver.getattr("run")?;
        let started = Instant::now();
        for index in first..words.len() {
            part.push(names(&run.call1((tuple(index)?,))?)?);
            if started.elapsed() > DELAY {
                break;
            }
        }
        Ok(())
    }
}

fn names(texts: &Bound<PyAny>) -> PyResult<Outputs> {
    Ok(texts.extract::<Vec<String>>()?.iter().map(|text| output_name(text)).collect())
}

/// Tells the learner of a failure, and passes on an exception that is the system's own.
fn report(py: Python, order: &Order, error: PyErr, word: Option<&[Letter]>) -> PyResult<()> {
    if error.is_instance_of::<PyKeyboardInterrupt>(py) {
        return Err(error);
    }
    let is_ours = error.is_instance_of::<UnusableAnswer>(py);
    let message = if is_ours { error.value(py).to_string() } else { format!("raised {error}") };
    let _ = order.reply.send(Err(Error::Oracle { message, word: word.map(<[Letter]>::to_vec) }));
    if is_ours {
        return Ok(());
    }
    if let Some(word) = word {
        // Notes exist from Python 3.11 on.
        let note = format!("The word: {}", order.alphabet.describe(word));
        let _ = error.value(py).call_method1("add_note", (note,));
    }
    Err(error)
}
