//! What must be the same for a cache's answers to hold.

use alma_core::Result;
use alma_core::machine::MachineKind;

use super::files::{self, Watched};
use crate::config::Config;
use crate::digest::{file_sha256, sha256};
use crate::oracle::{PROCESS_OPTIONS, Profile};
use crate::plugin::{self, PROCESS};

/// What the first release left out of the `[oracle]` table, for every kind of oracle.
const ONCE_NEUTRAL: [&str; 3] = ["workers", "timeout_seconds", "retries"];

pub struct Identity {
    pub aspects: Vec<Aspect>,
    pub files: Vec<Watched>,
    /// Whether these fix every answer, as a built-in oracle's input file does.
    pub is_complete: bool,
}

pub struct Aspect {
    /// Completes "it was made for another ...". It is also the key in stored caches.
    pub name: &'static str,
    pub value: String,
    /// What the first release recorded instead.
    former: Option<String>,
}

impl Aspect {
    fn new(name: &'static str, value: String) -> Self {
        Self { name, value, former: None }
    }

    pub fn matches(&self, stored: &str) -> bool {
        stored == self.value || Some(stored) == self.former.as_deref()
    }
}

impl Identity {
    pub fn of(config: &Config, profile: &Profile, machine: Option<MachineKind>) -> Result<Self> {
        let plugin = config.settings.plugin.as_deref();
        let given = &config.settings.oracle;
        let is_process = plugin == Some(PROCESS);
        let is_built_in = plugin.is_some_and(plugin::is_built_in) && !is_process;
        let without = |neutral: &[&str]| {
            given.clone().into_iter().filter(|(key, _)| !neutral.contains(&key.as_str())).collect()
        };
        let text = |mut options: serde_json::Value| {
            options.sort_all_objects();
            options.to_string()
        };
        let as_stored = |options: &toml::Table| text(serde_json::to_value(options).unwrap_or_default());

        // These say how a program's answers are got, and not what they are.
        let patience = if is_process { &PROCESS_OPTIONS[1..] } else { &[] };
        let mut coarse: toml::Table = without(&[&ONCE_NEUTRAL, patience].concat());
        let mut exact: toml::Table = without(patience);
        let with_pipe_by_name = as_stored(&coarse);
        // The input counts by its content, so that a folder can be moved with its cache.
        if let Some(hash) = config.input().and_then(file_sha256) {
            coarse.insert("input".into(), hash.into());
            exact.remove("input");
        }
        let code = match plugin {
            None => profile.identity.version.clone(),
            // A built-in oracle has no file: its answers do not depend on the host's version.
            Some(_) => profile.file.as_deref().and_then(file_sha256).unwrap_or_default(),
        };
        let mut aspects = vec![
            Aspect::new("oracle", profile.identity.name.clone()),
            Aspect::new("alphabet", sha256(profile.alphabet.names().join(" ").as_bytes())),
            // Lassos over a b have the letters of finite words over a b $, but other answers.
            Aspect::new("kind of words", if profile.lassos { "lasso" } else { "finite" }.into()),
            Aspect {
                name: "[oracle] table or input file",
                value: as_stored(&coarse),
                former: config.input_is_piped().then_some(with_pipe_by_name),
            },
            Aspect::new("[oracle] table", text(plugin::options::to_json(&exact))),
            Aspect::new("version of the oracle's code", code),
        ];
        aspects.extend(machine.map(|kind| Aspect::new("kind of machine", kind.name().into())));

        let mut files = files::named(config)?;
        if !is_built_in {
            files.extend(files::search(config));
        }
        Ok(Self { aspects, files, is_complete: is_built_in && !config.input_is_piped() })
    }
}
