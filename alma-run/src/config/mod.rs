//! A run's configuration: the config file, and the flags that win over it.

mod layers;
mod piped;
mod settings;
mod unused;

use std::path::{Path, PathBuf};

use toml::Value;

pub use self::layers::Layers;
use self::piped::Piped;
pub use self::settings::{
    Budget, Cache, Check, Equivalence, Isolate, LimitSettings, Mode, Output, Patience, Protocol, Sampler,
    Settings, Votes, WordKind,
};
use crate::failure::{Failure, Result};
use crate::output::stream;

/// Checked settings.
pub struct Config {
    /// The keys, with their defaults filled in.
    pub settings: Settings,
    /// Where each setting came from, for messages.
    pub layers: Layers,
    piped: Option<Piped>,
}

impl Config {
    /// Checks what the layers say. If the oracle's input is a pipe, it is read here, once.
    pub fn new(layers: Layers) -> Result<Self> {
        let mut config = Self { settings: layers.settings()?, layers, piped: None };
        if config.read_paths().filter(|path| stream::is_standard(path)).count() > 1 {
            return Err(Failure::usage("two inputs are `-`, but standard input can be read only once"));
        }
        if let Some(input) = config.input() {
            config.piped = Piped::read(input, config.settings.limits.max_memory_mb)?;
        }
        Ok(config)
    }

    /// Another program's config file, if it is one of ours. Nothing that it names is read.
    pub(crate) fn peek(file: &Path) -> Option<Self> {
        let layers = Layers::new(Some(file)).ok()?;
        Some(Self { settings: layers.settings().ok()?, layers, piped: None })
    }

    /// A config file, if there is one, and assignments `KEY=VALUE` that win over it, as with `--set`.
    pub fn read(file: Option<&Path>, assignments: &[&str]) -> Result<Self> {
        let mut layers = Layers::new(file)?;
        assignments.iter().try_for_each(|assignment| layers.assign(assignment))?;
        Self::new(layers)
    }

    /// The files that the run reads, as far as the configuration shows.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let options = self
            .settings
            .oracle
            .values()
            .flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice));
        let named = options.filter_map(Value::as_str).map(|name| self.layers.folder().join(name));
        let plugin = self.settings.plugin.iter().map(PathBuf::from);
        let others = self.read_paths().map(PathBuf::from);
        named.chain(plugin).chain(others).filter(|path| path.is_file()).collect()
    }

    /// Where `oracle.input` can be read, any number of times.
    pub fn input(&self) -> Option<&Path> {
        self.piped.as_ref().map(|piped| piped.path.as_path()).or(self.named_input())
    }

    pub(crate) fn input_is_piped(&self) -> bool {
        self.piped.is_some()
    }

    /// Whether the config file or one of the inputs is standard input.
    pub(crate) fn reads_standard_input(&self) -> bool {
        self.read_paths().any(|path| stream::is_standard(path) || stream::descriptor(path) == Some(0))
    }

    /// The `[oracle]` table as a plugin gets it.
    pub(crate) fn options(&self) -> toml::Table {
        let mut options = self.settings.oracle.clone();
        options
            .extend(self.piped.iter().map(|piped| ("input".into(), (*piped.path.to_string_lossy()).into())));
        options
    }

    /// Calls a piped input by its own name, where a plugin has named the copy.
    pub(crate) fn with_input_named(&self, failure: Failure) -> Failure {
        let Some(Piped { path, name, .. }) = &self.piped else { return failure };
        Failure { message: failure.message.replace(&*path.to_string_lossy(), name), ..failure }
    }

    fn named_input(&self) -> Option<&Path> {
        self.settings.oracle.get("input").and_then(Value::as_str).map(Path::new)
    }

    fn read_paths(&self) -> impl Iterator<Item = &Path> {
        let Settings { start, equivalence, .. } = &self.settings;
        let word_lists = [equivalence.examples.as_deref(), equivalence.dictionary.as_deref()];
        [self.layers.file(), self.named_input(), start.as_deref()].into_iter().chain(word_lists).flatten()
    }
}
