//! Which program to run, and how.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;

use super::dialogue::Dialogue;
use crate::config::{Config, Patience, Protocol};
use crate::failure::{Failure, Result};

/// The keys of `[oracle]` for the `process` oracle, beside [`PROTOCOL_OPTION`].
pub const OPTIONS: [&str; 5] = ["command", "workers", "timeout_seconds", "retries", "shutdown_seconds"];
/// The key of `[oracle]` that says how a system with outputs is spoken to.
pub const PROTOCOL_OPTION: &str = "protocol";
/// The environment variable that tells a program the protocol, so that `serve` need not be told again.
pub const PROTOCOL_VARIABLE: &str = "ALMA_PROTOCOL";
const SHUTDOWN_SECONDS: f64 = 10.0;

#[derive(Clone)]
pub struct Program {
    /// Never empty.
    pub command: Vec<String>,
    pub folder: PathBuf,
    /// What it is sent before the first word.
    pub greeting: String,
    pub dialogue: Dialogue,
    pub patience: Patience,
    /// How long it has to exit once its input is closed.
    pub shutdown: Duration,
}

#[derive(Deserialize)]
struct Command {
    #[serde(default)]
    command: Vec<String>,
    shutdown_seconds: Option<f64>,
    #[serde(default)]
    protocol: Protocol,
}

pub fn configure(config: &Config) -> Result<Program> {
    let Config { settings, layers, .. } = config;
    let Command { command, shutdown_seconds, protocol } = layers.read(settings.oracle.clone(), "oracle.")?;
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
    let dialogue = match (settings.machine, protocol) {
        (None, Protocol::Words) => Dialogue::YesOrNo,
        (None, Protocol::Steps) => return Err(steps_need_a_machine(config)),
        (Some(kind), Protocol::Words) => Dialogue::Words(kind),
        (Some(kind), Protocol::Steps) => Dialogue::Steps(kind),
    };
    let folder = layers.folder().into();
    Ok(Program { command, folder, greeting: String::new(), dialogue, patience, shutdown })
}

pub fn steps_need_a_machine(config: &Config) -> Failure {
    let message = "`oracle.protocol` is \"steps\", which is for systems with outputs; \
                   set `machine` to \"mealy\" or \"moore\"";
    config.layers.error("oracle.protocol", message)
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
