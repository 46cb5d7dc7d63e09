//! A run's configuration: the config file, and the flags that win over it.

mod layers;
mod settings;

use std::path::{Path, PathBuf};

use toml::Value;

pub use self::layers::Layers;
pub use self::settings::{
    Cache, Check, Equivalence, Isolate, LimitSettings, Mode, Output, Patience, Sampler, Settings, Votes,
    WordKind,
};
use crate::failure::Result;

/// Checked settings.
pub struct Config {
    /// The keys, with their defaults filled in.
    pub settings: Settings,
    /// Where each setting came from, for messages.
    pub layers: Layers,
}

impl Config {
    /// Checks what the layers say.
    pub fn new(layers: Layers) -> Result<Self> {
        Ok(Self { settings: layers.settings()?, layers })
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
        let others = self
            .layers
            .file()
            .map(Path::to_path_buf)
            .into_iter()
            .chain(self.settings.equivalence.examples.clone());
        named.chain(plugin).chain(others).filter(|path| path.is_file()).collect()
    }
}
