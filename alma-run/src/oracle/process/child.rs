//! A child process that never outlives its use.

use std::io::{self, Read};
use std::process::{ChildStdin, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::group::{self, Group};
use super::program::{PROTOCOL_VARIABLE, Program};

/// How much of the end of standard error is kept.
const TAIL_BYTES: usize = 2000;

pub struct Child {
    process: std::process::Child,
    group: Group,
    tail: Arc<Mutex<Vec<u8>>>,
    tail_reader: JoinHandle<()>,
    is_killed: bool,
}

impl Child {
    pub fn spawn(program: &Program) -> alma_core::Result<(Self, ChildStdin, ChildStdout)> {
        let mut command = Command::new(program.executable());
        command.args(&program.command[1..]).current_dir(&program.folder);
        command.env(PROTOCOL_VARIABLE, program.dialogue.protocol().name());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        group::prepare(&mut command);
        let failed = |error: io::Error| {
            alma_core::Error::Invalid(format!(
                "cannot start the oracle's program `{}`: {error}",
                program.command[0]
            ))
        };
        let mut process = command.spawn().map_err(failed)?;
        let group = Group::of(&process);
        let (Some(input), Some(output), Some(errors)) =
            (process.stdin.take(), process.stdout.take(), process.stderr.take())
        else {
            unreachable!("all three are piped");
        };
        let tail = Arc::<Mutex<Vec<u8>>>::default();
        let shared = tail.clone();
        let tail_reader = std::thread::spawn(move || keep_tail(errors, &shared));
        Ok((Self { process, group, tail, tail_reader, is_killed: false }, input, output))
    }

    /// `None` if it still runs after `patience`.
    pub fn wait(&mut self, patience: Duration) -> Option<ExitStatus> {
        poll(patience, || self.process.try_wait().ok().flatten())
    }

    /// Asks the process and all that it started to end.
    pub fn terminate(&self) {
        if !self.is_killed {
            self.group.terminate();
        }
    }

    /// Ends the process and all that it started.
    pub fn kill(&mut self) {
        if !std::mem::replace(&mut self.is_killed, true) {
            self.group.kill();
            let _ = self.process.kill();
            let _ = self.process.wait();
        }
    }

    /// Kills the process, and returns the end of its standard error.
    pub fn last_words(&mut self) -> String {
        self.kill();
        poll(Duration::from_millis(200), || self.tail_reader.is_finished().then_some(()));
        self.tail.lock().map_or(String::new(), |tail| String::from_utf8_lossy(&tail).trim().into())
    }

    /// Kills the process, and adds the end of its standard error to what happened.
    pub fn post_mortem(&mut self, event: &str) -> String {
        match self.last_words() {
            tail if tail.is_empty() => event.into(),
            tail => format!("{event}\nThe end of its standard error:\n  {}", tail.replace('\n', "\n  ")),
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.kill();
    }
}

fn poll<T>(patience: Duration, mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    let started = Instant::now();
    loop {
        match attempt() {
            None if started.elapsed() < patience => std::thread::sleep(Duration::from_millis(1)),
            result => return result,
        }
    }
}

fn keep_tail(mut errors: impl Read, tail: &Mutex<Vec<u8>>) {
    let mut buffer = [0; 8192];
    while let (Ok(length @ 1..), Ok(mut tail)) = (errors.read(&mut buffer), tail.lock()) {
        log::info!(target: "plugin", "{}", String::from_utf8_lossy(&buffer[..length]).trim_end());
        tail.extend_from_slice(&buffer[..length]);
        let excess = tail.len().saturating_sub(TAIL_BYTES);
        tail.drain(..excess);
    }
}
