//! Which program to run, and how.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;

use crate::config::{Config, Patience};
use crate::failure::Result;

/// The keys of `[oracle]` for the `process` oracle.
pub const OPTIONS: [&str; 5] = ["command", "workers", "timeout_seconds", "retries", "shutdown_seconds"];
const SHUTDOWN_SECONDS: f64 = 10.0;

#[derive(Clone)]
pub struct Program {
    /// Never empty.
    pub command: Vec<String>,
    pub folder: PathBuf,
    /// What it is sent before the first word.
    pub greeting: String,
    pub patience: Patience,
    /// How long it has to exit once its input is closed.
    pub shutdown: Duration,
}

#[derive(Deserialize)]
struct Command {
    #[serde(default)]
    command: Vec<String>,
    shutdown_seconds: Option<f64>,
}

pub fn configure(config: &Config) -> Result<Program> {
    let Config { settings, layers, .. } = config;
    let Command { command, shutdown_seconds } = layers.read(settings.oracle.clone(), "oracle.")?;
    let patience: Patience = layers.read(settings.oracle.clone(), "oracle.")?;
    if let Some((key, rule)) = patience.fault() {
        return Err(layers.error(&format!("oracle.{key}"), format!("`oracle.{key}` {rule}")));
    }
    if command.is_empty() {
        let example = "command = [\"python3\", \"mq.py\"]";
        return Err(layers.error(
            "oracle.command",
            format!("the oracle `process` needs a program under [oracle], as in {example}"),
        ));
    }
    let shutdown =
        Duration::try_from_secs_f64(shutdown_seconds.unwrap_or(SHUTDOWN_SECONDS)).map_err(|_| {
            layers.error("oracle.shutdown_seconds", "`oracle.shutdown_seconds` must be a number of seconds")
        })?;
    Ok(Program { command, folder: layers.folder().into(), greeting: String::new(), patience, shutdown })
}

impl Program {
    /// A name without a folder is looked up on the PATH.
    pub(super) fn executable(&self) -> PathBuf {
        let name = Path::new(&self.command[0]);
        if name.components().count() > 1 { self.folder.join(name) } else { name.into() }
    }

    /// The file that holds the oracle's code: the program or, for an interpreter, its first argument.
    pub fn script(&self) -> Option<PathBuf> {
        let first_argument = self.command[1..].iter().find(|argument| !argument.starts_with('-'));
        let own = Some(self.executable()).filter(|path| path.starts_with(&self.folder));
        own.or(first_argument.map(|name| self.folder.join(name))).filter(|path| path.is_file())
    }
}
