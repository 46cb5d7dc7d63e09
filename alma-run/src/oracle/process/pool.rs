//! Spreading a batch over the workers, and dealing with those that fail.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::Duration;

use alma_core::oracle::Membership;
use alma_core::words::{Alphabet, Words};
use alma_core::{Error, Result};
use rustc_hash::FxHashMap;

use super::dismissal::dismiss;
use super::group::was_told_to_end;
use super::program::Program;
use super::worker::{Event, Worker};
use crate::control::stop::{Clock, Stop};
use crate::source::Source;

/// How often time-outs and Ctrl-C are looked at.
const TICK: Duration = Duration::from_millis(20);
/// How long a program has to exit by itself once its output is closed, and how long a signal that
/// ended it may take to reach the host too.
const GRACE: Duration = Duration::from_secs(1);
const MOST_WORDS_AT_ONCE: usize = 2048;

pub struct Pool {
    program: Program,
    alphabet: Alphabet,
    stop: Stop,
    clock: Clock,
    /// Started at the first query, so that a run whose answers are all cached starts none.
    workers: Vec<Worker>,
    started: u64,
    sender: SyncSender<(u64, Event)>,
    events: Receiver<(u64, Event)>,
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

impl Pool {
    pub fn new(program: Program, alphabet: &Alphabet, stop: &Stop) -> Self {
        let (sender, events) = sync_channel(1024);
        Self {
            program,
            alphabet: alphabet.clone(),
            stop: stop.clone(),
            clock: Clock::start(),
            workers: Vec::new(),
            started: 0,
            sender,
            events,
            demands_clean_exit: false,
        }
    }

    /// Keeps every worker supplied, in portions that shrink so that all finish together.
    fn hand_out(&mut self, batch: &mut Batch) -> Result<()> {
        while self.workers.len() < self.program.patience.workers {
            self.started += 1;
            self.workers.push(Worker::start(&self.program, self.started, self.sender.clone())?);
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
                self.alphabet.spell_into(batch.words.get(index), &mut lines);
                lines.push('\n');
                worker.asked.push_back(index);
            }
            let _ = worker.input.as_ref().map(|input| input.send(lines));
        }
        Ok(())
    }

    fn handle(
        &mut self,
        place: usize,
        event: Event,
        batch: &mut Batch,
        answer: &mut dyn FnMut(usize, bool),
    ) -> Result<()> {
        let worker = &mut self.workers[place];
        match event {
            Event::Answers(answers) if answers.len() > worker.asked.len() => {
                Err(self.fail(place, TOO_MANY, batch))
            }
            Event::Answers(answers) => {
                batch.unanswered -= answers.len();
                worker
                    .asked
                    .drain(..answers.len())
                    .zip(answers)
                    .for_each(|(index, accepted)| answer(index, accepted));
                worker.waiting_since = self.clock.read();
                Ok(())
            }
            Event::Garbage(line) => {
                Err(self.fail(place, &format!("printed {line:?} where 0 or 1 was expected"), batch))
            }
            Event::Closed => {
                let status = worker.child.wait(GRACE);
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
        for worker in &mut self.workers {
            // What a dead program started may hold its output open.
            if worker.child.wait(Duration::ZERO).is_some() {
                worker.child.kill();
            }
        }
        let (timeout, now) = (self.program.patience.timeout(), self.clock.read());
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
        self.workers.swap_remove(place).asked.iter().rev().for_each(|&index| batch.unasked.push_front(index));
        Ok(())
    }

    fn fail(&mut self, place: usize, event: &str, batch: &Batch) -> Error {
        let worker = &mut self.workers[place];
        Error::Oracle {
            message: worker.child.post_mortem(event),
            word: worker.asked.front().map(|&index| batch.words.get(index).to_vec()),
        }
    }

    fn complete(&mut self, batch: &mut Batch, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        while batch.unanswered > 0 {
            self.stop.check()?;
            self.hand_out(batch)?;
            // Clocks are read only when no event waits, so that a slow host blames no worker.
            let event = match self.events.try_recv() {
                Ok(event) => Some(event),
                Err(_) => self.watch_clocks(batch).map(|()| self.events.recv_timeout(TICK).ok())?,
            };
            if let Some((id, event)) = event
                && let Some(place) = self.workers.iter().position(|worker| worker.id == id)
            {
                self.handle(place, event, batch, answer)?;
            }
        }
        Ok(())
    }

    /// Ends all workers, and returns them with whether any still answered.
    fn dismiss(&mut self) -> (Vec<Worker>, bool) {
        let (mut workers, mut has_answered) = (std::mem::take(&mut self.workers), false);
        let ids: Vec<_> = workers.iter().map(|worker| worker.id).collect();
        let mut note = |(id, event)| has_answered |= matches!(event, Event::Answers(_)) && ids.contains(&id);
        let is_busy = workers.iter().any(|worker| !worker.asked.is_empty());
        let pause = || self.events.recv_timeout(Duration::from_millis(1)).map_or((), &mut note);
        if !dismiss(&mut workers, self.program.shutdown, &self.stop, pause)
            && !is_busy
            && !self.stop.is_raised()
        {
            log::warn!(
                "the oracle was terminated, as it still ran {} s after its input was closed (shutdown_seconds)",
                self.program.shutdown.as_secs_f64()
            );
        }
        self.events.try_iter().for_each(note);
        (workers, has_answered)
    }
}

const TOO_MANY: &str = "printed more answers than it was given words";

impl Membership for Pool {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        let mut batch = Batch {
            words,
            unasked: (0..words.len()).collect(),
            unanswered: words.len(),
            failures: FxHashMap::default(),
        };
        let completed = self.complete(&mut batch, answer).map_err(|error| self.stop.unless_raised(error));
        completed.inspect_err(|_| drop(self.dismiss()))
    }
}

impl Source for Pool {
    fn close(&mut self) -> Result<()> {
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
        if has_answered { Err(Error::Oracle { message: TOO_MANY.into(), word: None }) } else { Ok(()) }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.dismiss();
    }
}
