//! Whole words from a system that is driven one letter at a time.

use alma_core::oracle::{Steps, System};
use alma_core::words::{Letter, Word, Words};
use alma_core::{Error, Result};

use crate::control::stop::Stop;

/// Runs words on [`Steps`], heeds a stop between any two letters, and names the word in a failure.
pub(crate) struct Stepwise<S> {
    pub inner: S,
    stop: Stop,
    /// The letters since the last reset.
    word: Word,
}

impl<S: Steps> Stepwise<S> {
    pub fn new(inner: S, stop: &Stop) -> Self {
        Self { inner, stop: stop.clone(), word: Word::new() }
    }

    fn blame(&self, error: Error) -> Error {
        match error {
            Error::Oracle { message, word: None } | Error::Invalid(message) => {
                self.stop.unless_raised(Error::Oracle { message, word: Some(self.word.clone()) })
            }
            other => other,
        }
    }
}

impl<S: Steps> Steps for Stepwise<S> {
    fn reset(&mut self) -> Result<Option<String>> {
        self.stop.check()?;
        self.word.clear();
        self.inner.reset().map_err(|error| self.blame(error))
    }

    fn step(&mut self, letter: Letter) -> Result<String> {
        self.stop.check()?;
        self.word.push(letter);
        self.inner.step(letter).map_err(|error| self.blame(error))
    }
}

impl<S: Steps> System for Stepwise<S> {
    fn run(&mut self, words: &Words, answer: &mut dyn FnMut(usize, &[&str])) -> Result<()> {
        let mut outputs = Vec::new();
        for (index, word) in words.iter().enumerate() {
            outputs.clear();
            outputs.extend(self.reset()?);
            for &letter in word {
                outputs.push(self.step(letter)?);
            }
            answer(index, &outputs.iter().map(String::as_str).collect::<Vec<_>>());
        }
        Ok(())
    }

    fn steps(&mut self) -> Option<&mut dyn Steps> {
        Some(self)
    }
}
