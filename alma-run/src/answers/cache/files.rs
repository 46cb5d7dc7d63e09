//! The files that an oracle is made of: those of `cache.watch`, and those that its settings lead to.
//!
//! A command's shape is never interpreted. Any of its words may name a file or a program on the
//! `PATH`, a script may name further code, and a config file further inputs.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use alma_core::{Error, Result};
use toml::Value;

use crate::config::Config;
use crate::digest::file_sha256;
use crate::plugin::PROCESS;

const SCRIPTS: [&str; 16] =
    ["py", "sh", "bash", "js", "mjs", "ts", "rb", "pl", "lua", "php", "r", "jl", "java", "awk", "ps1", "bat"];
const OTHER_CODE: [&str; 4] = ["toml", "jar", "class", "pyz"];
/// These bound the search, which would otherwise follow a large program or a generated script for long.
const MOST_FILES: usize = 500;
const LONGEST_SCRIPT: u64 = 1 << 20;

pub struct Watched {
    /// Stays the same when the config file's folder moves.
    pub name: String,
    /// What a message calls it.
    pub label: String,
    pub sha256: String,
    /// True of code, and of what the user names. Any other file may be the oracle's data, or else its log.
    pub is_only_read: bool,
    path: PathBuf,
    stamp: Option<(u64, SystemTime)>,
}

impl Watched {
    fn read(name: String, path: PathBuf, is_only_read: bool) -> Option<Self> {
        Some(Self {
            label: name.clone(),
            name,
            stamp: stamp(&path),
            sha256: file_sha256(&path)?,
            is_only_read,
            path,
        })
    }

    /// Whether it was written to since its digest was taken.
    pub fn has_changed(&self) -> bool {
        stamp(&self.path) != self.stamp
    }
}

fn stamp(path: &Path) -> Option<(u64, SystemTime)> {
    path.metadata().and_then(|file| Ok((file.len(), file.modified()?))).ok()
}

/// The files of `cache.watch`. They go by their places in that list, so it does not matter where they lie.
pub fn named(config: &Config) -> Result<Vec<Watched>> {
    let mut files = Vec::new();
    for (index, path) in config.settings.cache.watch.iter().enumerate() {
        let name = format!("file {} of cache.watch", index + 1);
        let Some(file) = path.is_file().then(|| Watched::read(name, path.clone(), true)).flatten() else {
            return Err(Error::Invalid(format!(
                "`cache.watch`: {} is no file that can be read",
                path.display()
            )));
        };
        files.push(Watched { label: path.display().to_string(), ..file });
    }
    Ok(files)
}

/// The files that the settings lead to, but for the library and the input, which are aspects of their own.
pub fn search(config: &Config) -> Vec<Watched> {
    let settings = &config.settings;
    // These change from run to run, and the settings in them that matter are recorded one by one.
    let own = [&settings.output.model, &settings.output.report, &settings.cache.path].map(Option::as_deref);
    let own = own.into_iter().chain([config.layers.file()]).flatten().collect();
    let mut search = Search { folder: config.layers.folder(), own, found: BTreeMap::new() };
    search.options(config);
    let read = |(name, path): (String, PathBuf)| Watched::read(name, path.clone(), is_code(&path));
    search.found.into_iter().filter_map(read).collect()
}

struct Search<'a> {
    folder: &'a Path,
    own: Vec<&'a Path>,
    found: BTreeMap<String, PathBuf>,
}

impl Search<'_> {
    fn options(&mut self, config: &Config) {
        let folder = config.layers.folder();
        let is_command = config.settings.plugin.as_deref() == Some(PROCESS);
        let options = config.settings.oracle.iter().filter(|(key, _)| *key != "input");
        let texts: Vec<_> = options.flat_map(|(_, value)| texts_in(value)).collect();
        for text in &texts {
            self.file(folder.join(text));
        }
        let mut previous = "";
        for word in texts.into_iter().filter(|_| is_command).flat_map(words_in) {
            self.file(folder.join(word));
            self.program(word);
            if std::mem::replace(&mut previous, word) == "-m" {
                self.module(folder, word, "py");
            }
        }
    }

    fn file(&mut self, path: PathBuf) {
        let path: PathBuf = path.components().collect();
        self.add(path.strip_prefix(self.folder).unwrap_or(&path).display().to_string(), path);
    }

    fn program(&mut self, name: &str) {
        let folders = std::env::var_os("PATH").filter(|_| !name.contains(std::path::is_separator));
        let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
        let candidates = folders.iter().flat_map(std::env::split_paths);
        if let Some(path) =
            candidates.map(|entry| self.folder.join(entry).join(&file)).find(|path| path.is_file())
        {
            self.add(format!("{name} (on the PATH)"), path);
        }
    }

    /// A script that is named without its extension, as in `import a.b` or `require("./a")`.
    fn module(&mut self, folder: &Path, name: &str, extension: &str) {
        let stem = name.replace('.', "/");
        for ending in ["", "/__init__", "/__main__"] {
            self.file(folder.join(format!("{}{ending}.{extension}", stem.trim_start_matches('/'))));
        }
    }

    fn add(&mut self, name: String, path: PathBuf) {
        let is_own = |own: &&Path| own.is_file() && same_file::is_same_file(own, &path).unwrap_or(false);
        if self.found.len() >= MOST_FILES
            || self.found.contains_key(&name)
            || !path.is_file()
            || self.own.iter().any(is_own)
        {
            return;
        }
        self.found.insert(name, path.clone());
        if extension(&path) == "toml" {
            self.config(&path);
        } else if is_script(&path) && stamp(&path).is_some_and(|(length, _)| length <= LONGEST_SCRIPT) {
            self.script(&path);
        }
    }

    /// What `alma-host serve --config` would read.
    fn config(&mut self, path: &Path) {
        let Some(config) = Config::peek(path) else { return };
        let plugin = config.settings.plugin.as_deref().map(Path::new).filter(|path| path.is_absolute());
        for path in plugin.into_iter().chain(config.input()) {
            self.file(path.into());
        }
        self.options(&config);
    }

    /// Only code is followed from here: the data that a script names is too often its own state.
    fn script(&mut self, path: &Path) {
        let text = std::fs::read(path).unwrap_or_default();
        let beside = path.parent().unwrap_or(self.folder);
        for line in String::from_utf8_lossy(&text).lines().filter(|line| !line.trim_start().starts_with('#'))
        {
            let imports = words_in(line).any(|word| word == "import" || word == "require");
            for word in words_in(line) {
                for named in [beside, self.folder].map(|folder| folder.join(word.trim_start_matches('/'))) {
                    if is_code(&named) {
                        self.file(named);
                    }
                }
                if is_code(Path::new(word)) && word.starts_with('/') {
                    self.file(word.into());
                }
                if imports {
                    self.module(beside, word, &extension(path));
                }
            }
        }
    }
}

fn texts_in(value: &Value) -> Vec<&str> {
    match value {
        Value::String(text) => vec![text],
        Value::Array(values) => values.iter().flat_map(texts_in).collect(),
        Value::Table(table) => table.values().flat_map(texts_in).collect(),
        _ => Vec::new(),
    }
}

/// What may be a file's name, in a line for a shell or in any other language.
fn words_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || "\"'`=,;|&<>(){}[]".contains(c)).filter(|word| !word.is_empty())
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn starts_with(path: &Path, marks: &[&[u8]]) -> bool {
    let mut start = [0; 4];
    std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && marks.iter().any(|mark| start.starts_with(mark))
}

fn is_script(path: &Path) -> bool {
    SCRIPTS.contains(&extension(path).as_str()) || starts_with(path, &[b"#!"])
}

fn is_code(path: &Path) -> bool {
    // The programs of Linux, Windows and macOS.
    const PROGRAMS: [&[u8]; 4] = [b"\x7FELF", b"MZ", b"\xCF\xFA\xED\xFE", b"\xCA\xFE\xBA\xBE"];
    path.is_file()
        && (is_script(path) || OTHER_CODE.contains(&extension(path).as_str()) || starts_with(path, &PROGRAMS))
}
