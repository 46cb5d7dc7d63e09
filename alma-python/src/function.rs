//! A Python function as an oracle: the learner's thread sends words, and the caller's answers them.

use std::ops::Range;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use alma_core::Error;
use alma_core::oracle::Membership;
use alma_core::words::{Alphabet, Letter, Words, split_lasso};
use alma_run::Stop;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyList, PyString, PyTuple};

use crate::job::TICK;
use crate::words::shown;

/// How long answers are held back, at most, from the cache and the progress line.
pub const DELAY: Duration = Duration::from_millis(20);
/// Beside calls that are quicker than this, reading the clock is costly, so it is read once in `QUICK_CALLS`.
const QUICK: Duration = Duration::from_micros(2);
const QUICK_CALLS: usize = 8;
/// The most words that a batch function gets at once.
pub const MAX_BATCH: usize = 10_000;

/// Words to answer. The reply is their answers in order, in any number of parts.
pub struct Question {
    alphabet: Alphabet,
    words: Words,
    reply: Sender<alma_core::Result<Vec<bool>>>,
}

/// The learner's side. `ask` delivers a question to the caller's thread.
pub struct Remote<F> {
    pub alphabet: Alphabet,
    pub stop: Stop,
    pub ask: F,
}

impl<F: FnMut(Question)> Membership for Remote<F> {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        if words.is_empty() {
            return Ok(());
        }
        let ((reply, replies), mut answered) = (channel(), 0);
        (self.ask)(Question { alphabet: self.alphabet.clone(), words: words.clone(), reply });
        while answered < words.len() {
            match replies.recv_timeout(TICK) {
                Ok(part) => part?.into_iter().for_each(|accepted| {
                    answer(answered, accepted);
                    answered += 1;
                }),
                Err(RecvTimeoutError::Timeout) => self.stop.check()?,
                Err(RecvTimeoutError::Disconnected) => return Err(Error::Interrupted),
            }
        }
        Ok(())
    }
}

/// The caller's side.
pub struct Oracle<'py> {
    pub function: Bound<'py, PyAny>,
    pub is_batch: bool,
    pub reads_lassos: bool,
    /// What the function gets for each letter. Where the caller gave none, it gets the name.
    pub letters: Vec<Bound<'py, PyAny>>,
}

/// Why there is no answer, and to the word with which index.
enum Fault {
    Raised(PyErr, Option<usize>),
    Returned(String, Option<usize>),
}

impl<'py> Oracle<'py> {
    /// Calls `between` after each part, and gives up unless that returns true. What the function
    /// raises is this one's error; its other faults are left to the run to report.
    pub fn answer(
        &mut self,
        question: &Question,
        mut between: impl FnMut() -> PyResult<bool>,
    ) -> PyResult<()> {
        let (Question { alphabet, words, reply }, py) = (question, self.function.py());
        let unnamed = alphabet.names().iter().skip(self.letters.len());
        self.letters.extend(unnamed.map(|name| PyString::new(py, &shown(name)).into_any()));
        let mut done = 0;
        while done < words.len() && between()? {
            let mut answers = Vec::new();
            let outcome = if self.is_batch {
                self.ask_together(question, done..words.len().min(done + MAX_BATCH), &mut answers)
            } else {
                self.ask_for_a_while(question, done..words.len(), &mut answers)
            };
            done += answers.len();
            // A learner that has stopped needs no reply.
            let _ = reply.send(Ok(answers));
            let fail = |message, index: Option<usize>| {
                let _ = reply
                    .send(Err(Error::Oracle { message, word: index.map(|index| words.get(index).into()) }));
            };
            match outcome {
                Ok(()) => {}
                Err(Fault::Returned(what, index)) => {
                    fail(format!("returned {what}"), index);
                    break;
                }
                Err(Fault::Raised(error, _)) if error.is_instance_of::<PyKeyboardInterrupt>(py) => {
                    return Err(error);
                }
                Err(Fault::Raised(error, index)) => {
                    fail(format!("raised {error}"), index);
                    if let Some(index) = index {
                        // Notes exist from Python 3.11 on.
                        let note = format!("The word: {}", alphabet.describe(words.get(index)));
                        let _ = error.value(py).call_method1("add_note", (note,));
                    }
                    return Err(error);
                }
            }
        }
        Ok(())
    }

    fn ask_for_a_while(
        &self,
        question: &Question,
        indices: Range<usize>,
        answers: &mut Vec<bool>,
    ) -> Result<(), Fault> {
        let started = Instant::now();
        let mut clock_due = 0;
        for index in indices {
            let answer = self.argument(question, index).and_then(|argument| {
                if self.reads_lassos {
                    self.function.call1(argument)
                } else {
                    self.function.call1((argument,))
                }
            });
            answers.push(truth(&answer.map_err(|error| Fault::Raised(error, Some(index)))?, index)?);
            if answers.len() >= clock_due {
                let spent = started.elapsed();
                if spent > DELAY {
                    break;
                }
                let is_quick = answers.len() >= QUICK_CALLS && spent < QUICK * answers.len() as u32;
                clock_due = answers.len() + if is_quick { QUICK_CALLS } else { 1 };
            }
        }
        Ok(())
    }

    fn ask_together(
        &self,
        question: &Question,
        indices: Range<usize>,
        answers: &mut Vec<bool>,
    ) -> Result<(), Fault> {
        let raised = |error| Fault::Raised(error, None);
        let words = indices.clone().map(|index| self.argument(question, index)).collect::<PyResult<Vec<_>>>();
        let words = words.and_then(|words| PyList::new(self.function.py(), words)).map_err(raised)?;
        let returned = self.function.call1((words,)).map_err(raised)?;
        if let Some(what) = never_awaited(&returned) {
            return Err(Fault::Returned(what, None));
        }
        let not_a_list = |_| Fault::Returned(format!("{}, not a list of answers", excerpt(&returned)), None);
        let items = returned.try_iter().map_err(not_a_list)?.take(indices.len() + 1);
        let items = items.collect::<PyResult<Vec<_>>>().map_err(raised)?;
        if items.len() != indices.len() {
            let count = if items.len() < indices.len() { "few" } else { "many" };
            return Err(Fault::Returned(
                format!("too {count} answers for a batch of {}", indices.len()),
                None,
            ));
        }
        items
            .iter()
            .zip(indices)
            .try_for_each(|(item, index)| truth(item, index).map(|truth| answers.push(truth)))
    }

    /// A word as a tuple, or a lasso as a pair of them.
    fn argument(&self, question: &Question, index: usize) -> PyResult<Bound<'py, PyTuple>> {
        let (py, word) = (self.function.py(), question.words.get(index));
        let tuple =
            |word: &[Letter]| PyTuple::new(py, word.iter().map(|letter| &self.letters[letter.index()]));
        if !self.reads_lassos {
            return tuple(word);
        }
        let lasso = question.alphabet.dollar().and_then(|dollar| split_lasso(word, dollar));
        let (stem, cycle) = lasso.expect("the run lets only well-formed lassos through");
        PyTuple::new(py, [tuple(stem)?, tuple(cycle)?])
    }
}

/// Takes `True`, `False`, 1 and 0, also NumPy's. Anything else is more often a slip than an answer.
fn truth(answer: &Bound<PyAny>, index: usize) -> Result<bool, Fault> {
    if let Ok(answer) = answer.cast_exact::<PyBool>() {
        return Ok(answer.is_true());
    }
    let number = answer.extract::<u8>().ok().filter(|&number| number <= 1);
    number.map(|number| number == 1).or_else(|| answer.extract().ok()).ok_or_else(|| {
        let what = never_awaited(answer)
            .unwrap_or_else(|| format!("{}, not True or False; {}", excerpt(answer), remedy(answer)));
        Fault::Returned(what, Some(index))
    })
}

/// `bool(...)` is advised only where it can be false: of `"no"` or a generator, it is true.
fn remedy(answer: &Bound<PyAny>) -> &'static str {
    if answer.is_none() {
        "is a `return` missing, or `bool(...)`?"
    } else if answer.is_instance_of::<PyString>() || answer.is_instance_of::<PyBytes>() {
        "compare it with the text that means yes"
    } else if answer.is_callable() {
        "is a call missing?"
    } else if answer.hasattr("__next__").unwrap_or(false) {
        "is `all(...)` or `any(...)` missing?"
    } else {
        "wrap it in `bool(...)`"
    }
}

/// What to say if this is the result of calling an `async` function.
pub fn never_awaited(returned: &Bound<PyAny>) -> Option<String> {
    if !["__await__", "__anext__"].iter().any(|method| returned.hasattr(*method).unwrap_or(false)) {
        return None;
    }
    // Python would warn of a coroutine that is dropped unclosed, and so say the same thing twice.
    let _ = returned.call_method0("close");
    Some(format!(
        "{}: it is `async`, and `learn` awaits nothing. Give it `lambda word: asyncio.run(oracle(word))`. \
         Where an event loop runs already, as in a notebook, also write `await asyncio.to_thread(alma.learn, ...)`",
        excerpt(returned)
    ))
}

fn excerpt(value: &Bound<PyAny>) -> String {
    value.repr().map_or("an object".into(), |text| text.to_string().chars().take(80).collect())
}
