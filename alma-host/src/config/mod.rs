//! A run's configuration: the config file, and the flags that win over it.

mod layers;
mod settings;

use std::path::{Path, PathBuf};

use alma_core::Limits;
use toml::Value;

pub use self::layers::Layers;
pub use self::settings::{Mode, Patience, Sampler, Settings, WordKind};
use crate::failure::{Failure, Result};

/// What every command that opens an oracle takes.
#[derive(clap::Args)]
pub struct OracleArguments {
    /// A plugin library, or a built-in oracle: m2ma, suba, nba or process
    #[arg(long, value_name = "PATH|NAME")]
    pub plugin: Option<String>,
    #[command(flatten)]
    pub sources: Sources,
}

#[derive(clap::Args)]
pub struct Sources {
    /// The config file, in TOML
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The oracle's input file (oracle.input)
    #[arg(long, value_name = "FILE")]
    input: Option<String>,
    /// Set any config key, for example oracle.modulus=7
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl Sources {
    /// Reads the config file. Flags of the command, as keys and values, win over `--set`.
    pub fn load(&self, plugin: Option<&str>, flags: Vec<(&str, Option<Value>)>) -> Result<Config> {
        let mut layers = Layers::new(self.config.as_deref())?;
        self.set.iter().try_for_each(|assignment| layers.assign(assignment))?;
        let own =
            [("plugin", plugin.map(Value::from)), ("oracle.input", self.input.as_deref().map(Value::from))];
        for (key, value) in own.into_iter().chain(flags) {
            value.map_or(Ok(()), |value| layers.set(key, value))?;
        }
        Ok(Config { settings: layers.settings()?, layers })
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
        Ok(Sources { config: None, input: None, set: self.set.clone() }
            .load(None, vec![threads])?
            .settings
            .apply_limits())
    }
}

pub struct Config {
    pub settings: Settings,
    /// Where each setting came from, for messages.
    pub layers: Layers,
}

impl Config {
    /// The files that the run reads, as far as the configuration shows.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let options = self
            .settings
            .oracle
            .values()
            .flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice));
        let named = options.filter_map(Value::as_str).map(|name| self.layers.folder().join(name));
        let plugin = self.settings.plugin.iter().map(PathBuf::from);
        let others = self
            .layers
            .file()
            .map(Path::to_path_buf)
            .into_iter()
            .chain(self.settings.equivalence.examples.clone());
        named.chain(plugin).chain(others).filter(|path| path.is_file()).collect()
    }
}
