//! Spreading a batch over the workers, and dealing with those that fail.

use std::collections::VecDeque;
use std::time::Duration;

use alma_core::oracle::Membership;
use alma_core::words::{Alphabet, Letter, Words};
use alma_core::{Error, Result};
use rustc_hash::FxHashMap;

use super::dialogue::Dialogue;
use super::dismissal::dismiss;
use super::group::was_told_to_end;
use super::pipes::{Event, Pipes};
use super::program::Program;
use super::worker::Worker;
use crate::control::stop::{Clock, Stop};
use crate::source::Source;

/// How often time-outs and Ctrl-C are looked at.
const TICK: Duration = Duration::from_millis(20);
/// How long a program has to exit by itself once its output is closed, and how long a signal that
/// ended it may take to reach the host too.
const GRACE: Duration = Duration::from_secs(1);
/// Enough to hide the cost of a write, and few enough to spell without a pause.
const MOST_WORDS_AT_ONCE: usize = 2048;

/// Takes a word's index and its outputs, each with a space after it. Yes is `1`, and no is `0`.
type Answer<'a> = &'a mut dyn FnMut(usize, &str);

pub struct Pool {
    program: Program,
    alphabet: Alphabet,
    stop: Stop,
    clock: Clock,
    /// When the time-outs were last looked at.
    last_watch: Duration,
    /// Started at the first query, so that a run whose answers are all cached starts none.
    workers: Vec<Worker>,
    started: u64,
    /// The id of the worker that answered the latest word.
    latest: Option<u64>,
    pipes: Pipes,
    /// Whether a failure after the last answer counts. Many scripts end badly at the end of input.
    pub demands_clean_exit: bool,
}

/// The progress on one batch.
struct Batch<'a> {
    words: &'a Words,
    unasked: VecDeque<usize>,
    unanswered: usize,
    failures: FxHashMap<Option<usize>, u32>,
}

impl<'a> Batch<'a> {
    fn new(words: &'a Words) -> Self {
        let unasked = (0..words.len()).collect();
        Self { words, unasked, unanswered: words.len(), failures: FxHashMap::default() }
    }
}

impl Pool {
    pub fn new(program: Program, alphabet: &Alphabet, stop: &Stop) -> Self {
        Self {
            program,
            alphabet: alphabet.clone(),
            stop: stop.clone(),
            clock: Clock::start(),
            last_watch: Duration::ZERO,
            workers: Vec::new(),
            started: 0,
            latest: None,
            pipes: Pipes::default(),
            demands_clean_exit: false,
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Asks all the words, many at a time, and passes on each answer when it is complete.
    pub fn ask(&mut self, words: &Words, answer: Answer) -> Result<()> {
        self.finish(Batch::new(words), answer)
    }

    /// Asks one word. With `can_go_on`, it is the latest word and one more letter, and only that letter
    /// is sent and answered, unless the worker is lost. Returns the outputs, and whether they are those
    /// of the whole word.
    pub fn ask_one(&mut self, word: &[Letter], can_go_on: bool) -> Result<(String, bool)> {
        let words = [word].into_iter().collect();
        let mut batch = Batch::new(&words);
        let going_on = self.latest.filter(|_| can_go_on);
        if let Some(worker) = self.workers.iter_mut().find(|worker| Some(worker.id) == going_on) {
            debug_assert!(matches!(self.program.dialogue, Dialogue::Steps(_)) && worker.asked.is_empty());
            worker.asked.extend(batch.unasked.pop_front());
            worker.owed_lines = 1;
            worker.answered_lines = self.program.dialogue.lines(word) - 1;
            worker.waiting_since = self.clock.read();
            self.pipes.send(worker.id, self.alphabet.spell(&word[word.len() - 1..]) + "\n");
        }
        let mut outputs = String::new();
        self.finish(batch, &mut |_, answer| outputs.push_str(answer))?;
        Ok((outputs, self.latest != going_on))
    }

    /// Ends the workers, and fails if that shows their answers to be unsound.
    pub fn end(&mut self) -> Result<()> {
        let (mut workers, has_answered) = self.dismiss();
        for worker in workers.iter_mut().filter(|_| self.demands_clean_exit && !self.stop.is_raised()) {
            if let Some(status) = worker.child.wait(Duration::ZERO).filter(|status| !status.success()) {
                return Err(Error::Oracle {
                    message: worker.child.post_mortem(&format!("failed at its end ({status})")),
                    word: None,
                });
            }
        }
        // A surplus answer means that earlier ones may belong to other words.
        if has_answered {
            Err(Error::Oracle { message: self.program.dialogue.surplus().into(), word: None })
        } else {
            Ok(())
        }
    }

    fn finish(&mut self, mut batch: Batch, answer: Answer) -> Result<()> {
        let completed = self.complete(&mut batch, answer).map_err(|error| self.stop.unless_raised(error));
        completed.inspect_err(|_| drop(self.dismiss()))
    }

    /// Keeps every worker supplied, in portions that shrink so that all finish together.
    fn hand_out(&mut self, batch: &mut Batch) -> Result<()> {
        while self.workers.len() < self.program.patience.workers {
            self.started += 1;
            self.workers.push(Worker::start(&self.program, self.started, &mut self.pipes)?);
        }
        let shares = if self.workers.len() == 1 { 1 } else { 2 * self.workers.len() };
        for worker in &mut self.workers {
            let portion = batch.unasked.len().div_ceil(shares).min(MOST_WORDS_AT_ONCE);
            if worker.asked.len() >= portion {
                continue;
            }
            if worker.asked.is_empty() {
                worker.waiting_since = self.clock.read();
            }
            let mut lines = String::new();
            for index in batch.unasked.drain(..portion) {
                let word = batch.words.get(index);
                self.program.dialogue.write(&self.alphabet, word, &mut lines);
                worker.owed_lines += self.program.dialogue.lines(word);
                worker.asked.push_back(index);
            }
            self.pipes.send(worker.id, lines);
        }
        Ok(())
    }

    /// Takes the lines that a worker has printed.
    fn receive(&mut self, place: usize, text: &[u8], batch: &mut Batch, answer: Answer) -> Result<()> {
        let lines = || text.split(|&byte| byte == b'\n');
        let worker = &mut self.workers[place];
        worker.waiting_since = self.clock.read();
        // With a surplus, any of the lines may belong to another word. They are then read only in
        // search of one that shows the cause.
        let has_surplus = lines().count() > worker.owed_lines;
        let first_word = worker.asked.front().map(|&index| batch.words.get(index));
        for line in lines() {
            let Some(&index) = worker.asked.front() else { break };
            let word = batch.words.get(index);
            let pending = self.program.dialogue.pending(word, worker.answered_lines);
            if let Err(fault) = self.program.dialogue.read(line, pending, &mut worker.outputs) {
                return Err(self.fail(place, &fault, batch));
            }
            worker.owed_lines -= 1;
            worker.answered_lines += 1;
            if worker.answered_lines == self.program.dialogue.lines(word) {
                if !has_surplus {
                    answer(index, &worker.outputs);
                }
                worker.asked.pop_front();
                worker.answered_lines = 0;
                worker.outputs.clear();
                batch.unanswered -= 1;
                self.latest = Some(worker.id);
            }
        }
        if has_surplus {
            let message = worker.child.post_mortem(self.program.dialogue.surplus());
            return Err(Error::Oracle { message, word: first_word.map(<[Letter]>::to_vec) });
        }
        Ok(())
    }

    fn handle(&mut self, place: usize, event: Event, batch: &mut Batch, answer: Answer) -> Result<()> {
        match event {
            Event::Lines(text) => self.receive(place, &text, batch, answer),
            Event::Endless(start) => {
                Err(self.fail(place, &format!("printed {start:?} and more, with no end of line"), batch))
            }
            Event::Closed => {
                let status = self.workers[place].child.wait(GRACE);
                // A scheduler signals a job's processes one by one, in any order.
                if status.is_some_and(was_told_to_end) {
                    self.stop.check_for(GRACE)?;
                }
                let event = status.map_or("closed its output".into(), |status| {
                    format!("ended without an answer ({status})")
                });
                self.retry(place, &event, batch)
            }
        }
    }

    fn watch_clocks(&mut self, batch: &mut Batch) -> Result<()> {
        let now = self.clock.read();
        self.last_watch = now;
        for worker in &mut self.workers {
            // What a dead program started may hold its output open.
            if worker.child.wait(Duration::ZERO).is_some() {
                worker.child.kill();
            }
        }
        let timeout = self.program.patience.timeout();
        match self
            .workers
            .iter()
            .position(|worker| !worker.asked.is_empty() && now - worker.waiting_since > timeout)
        {
            Some(place) => {
                let hint = "it may be stuck or slow, or may not flush its output";
                self.retry(
                    place,
                    &format!(
                        "gave no answer within the time-out of {} s (timeout_seconds): {hint}",
                        timeout.as_secs_f64()
                    ),
                    batch,
                )
            }
            None => Ok(()),
        }
    }

    /// Replaces a worker, unless it failed on the same word too often.
    fn retry(&mut self, place: usize, event: &str, batch: &mut Batch) -> Result<()> {
        let failures = batch.failures.entry(self.workers[place].asked.front().copied()).or_default();
        *failures += 1;
        if *failures > self.program.patience.retries {
            return Err(self.fail(place, event, batch));
        }
        log::warn!("the oracle {event}; starting it again");
        let worker = self.workers.swap_remove(place);
        self.pipes.remove(worker.id);
        for &index in worker.asked.iter().rev() {
            batch.unasked.push_front(index);
        }
        Ok(())
    }

    fn fail(&mut self, place: usize, event: &str, batch: &Batch) -> Error {
        let worker = &mut self.workers[place];
        let word = worker.asked.front().map(|&index| batch.words.get(index));
        let word = word.map(|word| self.program.dialogue.pending(word, worker.answered_lines).to_vec());
        Error::Oracle { message: worker.child.post_mortem(event), word }
    }

    fn complete(&mut self, batch: &mut Batch, answer: Answer) -> Result<()> {
        while batch.unanswered > 0 {
            self.stop.check()?;
            self.hand_out(batch)?;
            let is_watch_due = self.clock.read() - self.last_watch >= TICK;
            let event = self.pipes.next(if is_watch_due { Duration::ZERO } else { TICK });
            // Time-outs count only when no event waits, so that a slow host blames no worker.
            if is_watch_due && event.is_none() {
                self.watch_clocks(batch)?;
            }
            if let Some((id, event)) = event
                && let Some(place) = self.workers.iter().position(|worker| worker.id == id)
            {
                self.handle(place, event, batch, answer)?;
            }
        }
        Ok(())
    }

    /// Ends all workers. Returns them, and whether any printed what could be one more answer.
    fn dismiss(&mut self) -> (Vec<Worker>, bool) {
        let mut workers = std::mem::take(&mut self.workers);
        let mut listened_to: Vec<_> = workers.iter().map(|worker| worker.id).collect();
        let mut has_answered = false;
        // Whatever follows a farewell belongs to it, so only a worker's first line counts.
        let mut note = |(id, event)| {
            if let Event::Lines(text) = event
                && listened_to.contains(&id)
            {
                listened_to.retain(|&other| other != id);
                let first = text.split(|&byte| byte == b'\n').next().unwrap_or_default();
                has_answered |= self.program.dialogue.could_be_answer(first);
            }
        };
        let is_busy = workers.iter().any(|worker| !worker.asked.is_empty());
        self.pipes.close_inputs();
        let pause = || self.pipes.next(Duration::from_millis(1)).map_or((), &mut note);
        if !dismiss(&mut workers, self.program.shutdown, &self.stop, pause)
            && !is_busy
            && !self.stop.is_raised()
        {
            log::warn!(
                "the oracle was terminated, as it still ran {} s after its input was closed (shutdown_seconds)",
                self.program.shutdown.as_secs_f64()
            );
        }
        // Each worker's first line is among these, however much more it goes on to print.
        for _ in 0..2 * workers.len() {
            if let Some(event) = self.pipes.next(Duration::ZERO) {
                note(event);
            }
        }
        self.pipes = Pipes::default();
        (workers, has_answered)
    }
}

impl Membership for Pool {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        debug_assert!(self.program.dialogue == Dialogue::YesOrNo);
        self.ask(words, &mut |index, verdict| answer(index, verdict.starts_with('1')))
    }
}

impl Source for Pool {
    fn close(&mut self) -> Result<()> {
        self.end()
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.dismiss();
    }
}
