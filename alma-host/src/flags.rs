//! The flags by which several commands get their configuration.

use std::path::PathBuf;

use alma_core::Limits;
use alma_run::config::{Config, Layers};
use alma_run::{Failure, Result};
use toml::Value;

use crate::interrupt;

/// What every command that opens an oracle takes.
#[derive(clap::Args)]
pub struct OracleArguments {
    /// A plugin library, or a built-in oracle: m2ma, suba, nba, ltl or process
    #[arg(long, value_name = "PATH|NAME")]
    pub plugin: Option<String>,
    #[command(flatten)]
    pub sources: Sources,
}

#[derive(Default, clap::Args)]
pub struct Sources {
    /// The config file, in TOML
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The oracle's input file, or - for standard input (oracle.input)
    #[arg(long, value_name = "FILE")]
    input: Option<String>,
    /// The kind of that file, if its content misleads (oracle.from)
    #[arg(long, value_name = "KIND")]
    from: Option<String>,
    /// Which automaton of an HOA stream, from 1 (oracle.index)
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    index: Option<u32>,
    /// The oracle answers with outputs: after each letter (mealy), or one for each word (moore)
    #[arg(long, value_name = "KIND", value_parser = ["mealy", "moore"])]
    machine: Option<String>,
    /// Whether a line to such a program, or to serve, is a word or a letter (oracle.protocol) [default: words]
    #[arg(long, value_parser = ["words", "steps"])]
    protocol: Option<String>,
    /// Set any config key, for example oracle.modulus=7
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl Sources {
    /// Reads the config file. Flags of the command, as keys and values, win over `--set`.
    pub fn load(&self, plugin: Option<&str>, flags: Vec<(&str, Option<Value>)>) -> Result<Config> {
        let mut layers = Layers::new(self.config.as_deref())?;
        self.set.iter().try_for_each(|assignment| layers.assign(assignment))?;
        let own = [
            ("plugin", plugin.map(Value::from)),
            ("oracle.input", self.input.as_deref().map(Value::from)),
            ("oracle.from", self.from.as_deref().map(Value::from)),
            ("machine", self.machine.as_deref().map(Value::from)),
            ("oracle.protocol", self.protocol.as_deref().map(Value::from)),
            ("oracle.index", self.index.map(Value::from)),
        ];
        for (key, value) in own.into_iter().chain(flags) {
            value.map_or(Ok(()), |value| layers.set(key, value))?;
        }
        Config::new(layers)
    }
}

/// What the commands without an oracle take instead of a config file.
#[derive(clap::Args)]
pub struct LimitArguments {
    /// Change a limit, for example limits.max_states=20000000
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<u16>,
}

impl LimitArguments {
    /// Starts the clock too, if there is a time limit.
    pub fn apply(&self) -> Result<Limits> {
        if let Some(other) = self.set.iter().find(|assignment| !assignment.starts_with("limits.")) {
            return Err(Failure::usage(format!(
                "--set {other}: this command takes only the keys under `limits.`"
            )));
        }
        let threads = ("threads", self.threads.map(|threads| i64::from(threads).into()));
        Ok(Sources { set: self.set.clone(), ..Sources::default() }
            .load(None, vec![threads])?
            .settings
            .apply_limits(interrupt::stop()))
    }
}
