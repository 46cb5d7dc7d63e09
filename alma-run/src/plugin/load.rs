//! Finding a plugin, built in or in a library.

use std::path::{Path, PathBuf};

use alma_oracles::{LtlFormula, M2maFile, MachineFile, NbaFile, SubaFile};
use alma_plugin_api::abi::Identity;
use alma_plugin_api::{Description, Setup, plugin, system_plugin};

use super::boundary::Refusal;
use super::instance::Instance;
use super::library::{self, ABI_VERSION, EntryPoints, SYSTEM_ABI_VERSION};
use super::system::SystemInstance;
use crate::control::stop::Stop;
use crate::failure::{Failure, Result, suggestion};

/// The name of the oracle that is a program.
pub const PROCESS: &str = "process";

/// The name of the built-in oracle that also reads Mealy and Moore machines.
pub const MACHINE_READER: &str = "m2ma";

/// The built-in oracles, and what each is for.
pub const BUILT_IN: [(&str, &str); 5] = [
    ("m2ma", "an M2MA, any other automaton over finite words, or a Mealy or Moore machine"),
    ("suba", "a strongly unambiguous Büchi automaton in ALMA's text format"),
    ("nba", "any ω-automaton, in ALMA's text formats, HOA or BA"),
    ("ltl", "an LTL formula in Spot's syntax"),
    (PROCESS, "any program that answers a line with a line"),
];

pub fn is_built_in(name: &str) -> bool {
    BUILT_IN.iter().any(|(known, _)| *known == name)
}

/// A loaded plugin.
pub struct Plugin {
    entry_points: EntryPoints,
    /// Its name, version and options.
    pub identity: Identity,
    /// Its file, unless it is built in.
    pub library: Option<PathBuf>,
}

impl Plugin {
    /// Takes a path, or the name of a built-in oracle other than `process`.
    pub fn load(name: &str) -> Result<Self> {
        let built_in = match name {
            "m2ma" => plugin!(M2maFile::open, "m2ma"),
            "suba" => plugin!(SubaFile::open, "suba"),
            "nba" => plugin!(NbaFile::open, "nba"),
            "ltl" => plugin!(LtlFormula::open, "ltl"),
            path => {
                let path = find_library(Path::new(path))?;
                return Ok(Self::new(library::load(&path)?, Some(path)));
            }
        };
        Ok(Self::new(EntryPoints::Language(built_in), None))
    }

    /// Like [`load`](Self::load), but `m2ma` plays its file as a system if the run is a machine's.
    pub(crate) fn load_for(name: &str, is_machine: bool) -> Result<Self> {
        if is_machine && name == MACHINE_READER {
            let entry_points = system_plugin!(MachineFile::open, MACHINE_READER);
            return Ok(Self::new(EntryPoints::System(entry_points), None));
        }
        Self::load(name)
    }

    pub(crate) fn create(
        &self,
        options: &toml::Table,
        setup: &Setup,
        stop: &Stop,
    ) -> Result<Created, Refusal> {
        match self.entry_points {
            EntryPoints::Language(entry_points) => {
                Instance::create(entry_points, options, setup, stop).map(Created::Language)
            }
            EntryPoints::System(entry_points) => {
                SystemInstance::create(entry_points, options, setup, stop).map(Created::System)
            }
        }
    }

    fn new(entry_points: EntryPoints, library: Option<PathBuf>) -> Self {
        let identity = match entry_points {
            EntryPoints::Language(entry_points) => entry_points.identity()(),
            EntryPoints::System(entry_points) => entry_points.identity()(),
        };
        Self { entry_points, identity: serde_json::from_str(&identity).unwrap_or_default(), library }
    }

    /// Whether it is a system with outputs, and not an oracle that answers yes or no.
    pub fn is_system(&self) -> bool {
        matches!(self.entry_points, EntryPoints::System(_))
    }

    /// The version of the interface that it was built for.
    pub fn abi_version(&self) -> u32 {
        if self.is_system() { SYSTEM_ABI_VERSION } else { ABI_VERSION }
    }

    /// Whether its library is known to be built with `panic = "abort"`, so that a panic ends the process.
    pub fn aborts_on_panic(&self) -> bool {
        self.library.as_deref().is_some_and(library::aborts_on_panic)
    }
}

/// What a plugin has made.
pub enum Created {
    Language(Instance),
    System(SystemInstance),
}

impl Created {
    pub fn description(&self) -> &Description {
        match self {
            Self::Language(instance) => &instance.description,
            Self::System(instance) => &instance.description,
        }
    }
}

/// The libraries beside the program, or in `lib` beside its folder, whose names are those of ours.
pub fn installed() -> Vec<PathBuf> {
    let prefix = format!("{}alma_plugin_", std::env::consts::DLL_PREFIX);
    let is_ours = |name: &str| name.starts_with(&prefix) && name.ends_with(std::env::consts::DLL_SUFFIX);
    let program = std::env::current_exe().unwrap_or_default();
    let folders =
        [program.parent().map(PathBuf::from), program.ancestors().nth(2).map(|prefix| prefix.join("lib"))];
    let entries =
        folders.into_iter().flatten().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
    let mut paths: Vec<_> = entries
        .filter(|entry| entry.file_name().to_str().is_some_and(is_ours))
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    paths
}

/// One config file serves every system: `libx.so` also finds `libx.dylib` or `x.dll`. A name that
/// is not there at all may be that of an installed library.
fn find_library(path: &Path) -> Result<PathBuf> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let bare = stem.strip_prefix("lib").unwrap_or(&stem).replace('-', "_");
    let native = libloading::library_filename(&bare);
    let ours = libloading::library_filename(format!("alma_plugin_{bare}"));
    let is_plain_name = path.parent().is_some_and(Path::is_dir) && path.extension().is_none();
    let beside_program =
        installed().into_iter().filter(|found| is_plain_name && found.file_name() == Some(&ours));
    let found = [path.into(), path.with_file_name(native)]
        .into_iter()
        .chain(beside_program)
        .find(|path: &PathBuf| path.is_file());
    found.and_then(|path| path.canonicalize().ok()).ok_or_else(|| {
        let names = BUILT_IN.map(|(name, _)| name);
        Failure::usage(match path.extension() {
            _ if path.is_dir() => format!("the plugin {} is a folder; give the library that `cargo build --release` makes in it", path.display()),
            None => format!("there is no plugin `{stem}`{}\nBuilt in are {}; any other is the path of a library.", suggestion(&stem, names), names.join(", ")),
            Some(_) => format!(
                "the plugin {} does not exist\nBuild it with `cargo build --release`, and give the path of the library in target/release.",
                path.display()
            ),
        })
    })
}
