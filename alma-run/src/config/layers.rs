//! Merging the config file and the flags, and remembering where each key came from.

use std::path::{Path, PathBuf};

use alma_core::format::Text;
use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::settings::Settings;
use crate::failure::{Failure, Result, suggestion};
use crate::output::stream;
use crate::plugin;

/// Beside the paths, the keys whose values are text even if they look like numbers or truth values.
const TEXTS: [&str; 4] = ["plugin", "alphabet", "oracle.formula", "oracle.from"];
/// The keys whose values are lists of text.
const LISTS: [&str; 3] = ["alphabet", "oracle.command", "cache.watch"];

/// A config file, and the keys that were set over it.
pub struct Layers {
    file: Option<(PathBuf, Text)>,
    /// The config file's folder, or else the current one.
    folder: PathBuf,
    table: Table,
    from_flags: Vec<String>,
}

impl Layers {
    /// Starts from a config file, or from nothing.
    pub fn new(path: Option<&Path>) -> Result<Self> {
        let current = std::env::current_dir()
            .map_err(|error| Failure::usage(format!("the current folder: {error}")))?;
        let mut layers = Self { file: None, folder: current, table: Table::new(), from_flags: Vec::new() };
        if let Some(path) = path {
            let text = Text::read(path)?;
            layers.table = text.without_comments()?.parse().map_err(|error: toml::de::Error| {
                let at = error.span().map_or(0, |span| span.start);
                let curly = text.content()[at..].starts_with(['“', '”', '‘', '’', '„']);
                text.error_at(
                    at,
                    if curly { "TOML needs straight quotes, not curly ones" } else { error.message() },
                )
            })?;
            // A pipe, such as /dev/fd/63, lies in no folder that its paths could start from.
            let folder = path.parent().filter(|_| !stream::is_stream(path));
            layers.folder = layers.folder.join(folder.unwrap_or(Path::new(""))).components().collect();
            layers.file = Some((path.into(), text));
        }
        Ok(layers)
    }

    /// What the relative paths among the oracle's options start from.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub(crate) fn file(&self) -> Option<&Path> {
        self.file.as_ref().map(|(path, _)| path.as_path())
    }

    /// Applies `KEY=VALUE`. A value is TOML, but text needs no quotes, which a shell would eat.
    pub fn assign(&mut self, assignment: &str) -> Result<()> {
        let malformed = || Failure::usage(format!("--set {assignment}: expected KEY=VALUE"));
        let (spaced_key, exact) = assignment.split_once('=').ok_or_else(malformed)?;
        let (key, text) = (spaced_key.trim(), exact.trim());
        let items = text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
        let is_text = Settings::PATHS.contains(&key) || TEXTS.contains(&key);
        let value = match (text.parse::<Value>(), items.filter(|_| LISTS.contains(&key))) {
            (Ok(Value::Array(values)), Some(_)) if values.iter().all(Value::is_str) => values.into(),
            // Item by item, since TOML would read the letter 1.50 as 1.5, and 01 not at all.
            (_, Some(items)) => items.split(',').map(unquoted).collect::<Vec<_>>().into(),
            (Ok(value), _) if value.is_str() || !is_text => value,
            _ if key == "alphabet" && text.split(',').count() == 2 && text.chars().nth(1) == Some(',') => {
                return Err(Failure::usage(format!(
                    "--set {assignment}: write a list as [{text}], or put quotes around it if the comma is a letter"
                )));
            }
            // A space at the end of an alphabet is a letter.
            _ if key == "alphabet" && key == spaced_key => exact.into(),
            _ => text.into(),
        };
        self.set(key, value)
    }

    /// Sets a key such as `equivalence.tests`. A relative path starts from the current folder.
    pub fn set(&mut self, key: &str, value: Value) -> Result<()> {
        self.from_flags.push(key.into());
        let (tables, name) = key.rsplit_once('.').unwrap_or(("", key));
        let mut table = &mut self.table;
        for part in tables.split('.').filter(|part| !part.is_empty()) {
            let inner = table.entry(part).or_insert(Table::new().into()).as_table_mut();
            table = inner
                .ok_or_else(|| Failure::usage(format!("cannot set `{key}`: `{part}` is not a table")))?;
        }
        table.insert(name.into(), value);
        Ok(())
    }

    fn is_from_flag(&self, key: &str) -> bool {
        let is_within = |inner: &str, outer: &str| {
            inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        self.from_flags.iter().any(|flag| is_within(key, flag))
    }

    /// An error about a key, which shows its line if the config file set it.
    pub fn error(&self, key: &str, message: impl std::fmt::Display) -> Failure {
        let located = |(_, text): &(PathBuf, Text)| {
            let plain = text.without_comments().ok()?;
            let root = DeValue::Table(DeTable::parse(&plain).ok()?.into_inner());
            let (mut value, mut at) = (&root, 0);
            for part in key.split('.') {
                let (name, inner) = value.as_table()?.get_key_value(part)?;
                (value, at) = (inner.get_ref(), name.span().start);
            }
            Some(text.error_at(at, message.to_string()).into())
        };
        self.file
            .as_ref()
            .filter(|_| !self.is_from_flag(key))
            .and_then(located)
            .unwrap_or_else(|| Failure::usage(message))
    }

    /// Fails on the first of the `given` keys that is not `known`.
    pub fn check_keys(
        &self,
        given: impl IntoIterator<Item = String>,
        known: &[String],
        note: &str,
    ) -> Result<()> {
        let Some(key) = given.into_iter().find(|key| !known.contains(key)) else { return Ok(()) };
        let nearby = known.iter().cloned().chain(Self::known_keys()).collect::<Vec<_>>();
        Err(self.error(
            &key,
            format!("unknown key `{key}`{}{note}", suggestion(&key, nearby.iter().map(String::as_str))),
        ))
    }

    /// Reads a table, whose keys have `prefix` before them in the file.
    pub fn read<T: DeserializeOwned>(&self, table: Table, prefix: &str) -> Result<T> {
        serde_path_to_error::deserialize(table).map_err(|error| {
            let path = format!("{prefix}{}", error.path());
            let key = path.split('[').next().unwrap_or_default().trim_end_matches('.');
            let cause =
                error.inner().message().replace("usize", "a whole number").replace("u64", "a whole number");
            self.error(
                key,
                format!("`{key}`: {}", cause.replace("f64", "a number").replace("u32", "a whole number")),
            )
        })
    }

    /// All keys and tables, in dotted form, but for the oracle's own options.
    pub fn known_keys() -> Vec<String> {
        let defaults = serde_json::to_value(Settings::default()).unwrap_or_default();
        let mut keys = Vec::new();
        for (name, value) in defaults.as_object().into_iter().flatten() {
            keys.push(name.clone());
            keys.extend(value.as_object().into_iter().flatten().map(|(key, _)| format!("{name}.{key}")));
        }
        keys
    }

    pub(super) fn settings(&self) -> Result<Settings> {
        let known = Self::known_keys();
        let mut given = Vec::new();
        for (name, value) in &self.table {
            given.push(name.clone());
            let inner = value.as_table().filter(|_| name != "oracle");
            given.extend(inner.into_iter().flatten().map(|(key, _)| format!("{name}.{key}")));
        }
        self.check_keys(given, &known, "")?;

        // Paths become absolute, since those of the file and those of flags have different bases.
        let mut table = self.table.clone();
        for key in Settings::PATHS.into_iter().chain(["plugin"]) {
            let value = match key.split_once('.') {
                Some((outer, inner)) => table.get_mut(outer).and_then(|table| table.get_mut(inner)),
                None => table.get_mut(key).filter(|name| !name.as_str().is_some_and(plugin::is_built_in)),
            };
            let Some(value) = value else { continue };
            if LISTS.contains(&key) && value.is_str() {
                *value = vec![value.clone()].into();
            }
            make_absolute(value, if self.is_from_flag(key) { Path::new(".") } else { &self.folder });
        }
        let settings: Settings = self.read(table, "")?;
        match settings.fault() {
            Some((key, rule)) => Err(self.error(&key, format!("`{key}` {rule}"))),
            None => Ok(settings),
        }
    }
}

/// Makes a path, or each of a list of paths, start from `base`.
fn make_absolute(value: &mut Value, base: &Path) {
    match value {
        Value::String(path) if !stream::is_standard(Path::new(path)) => {
            let absolute = std::path::absolute(base.join(&path)).unwrap_or_default();
            *path = absolute.to_string_lossy().into();
        }
        Value::Array(paths) => {
            for path in paths {
                make_absolute(path, base);
            }
        }
        _ => {}
    }
}

/// An item of a list, whose quotes are optional.
fn unquoted(item: &str) -> Value {
    item.trim().parse().ok().filter(Value::is_str).unwrap_or_else(|| item.trim().into())
}
