//! Which program to run, and how.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::config::{Config, Patience};
use crate::failure::Result;

/// The keys of `[oracle]` for the `process` oracle.
pub const OPTIONS: [&str; 4] = ["command", "workers", "timeout_seconds", "retries"];

#[derive(Clone)]
pub struct Program {
    /// Never empty.
    pub command: Vec<String>,
    pub folder: PathBuf,
    pub patience: Patience,
}

#[derive(Deserialize)]
struct Command {
    #[serde(default)]
    command: Vec<String>,
}

pub fn configure(config: &Config) -> Result<Program> {
    let Config { settings, layers, .. } = config;
    let Command { command } = layers.read(settings.oracle.clone(), "oracle.")?;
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
    Ok(Program { command, folder: layers.folder().into(), patience })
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
