//! Loading a shared library, with a short explanation for each way in which that fails.

use std::fs::File;
use std::path::Path;

use abi_stable::library::{LibHeader, LibraryError, lib_header_from_path};
use alma_plugin_api::abi::{v1, v2};
use object::{FileKind, Object, ObjectSegment, ObjectSymbol, ReadCache};

use crate::failure::{Failure, Result};

/// The version of the plugin interface for oracles that answer yes or no.
pub const ABI_VERSION: u32 = 1;
/// The version of the plugin interface for systems with outputs.
pub const SYSTEM_ABI_VERSION: u32 = 2;

/// A plugin's functions, in one version of the interface.
#[derive(Clone, Copy)]
pub enum EntryPoints {
    Language(v1::PluginRef),
    System(v2::PluginRef),
}

const BUILD: &str = "A plugin is the library that `cargo build --release` makes from a crate like that of `alma-host new-plugin`.";
const REBUILD: &str =
    "Rebuild it against this host's alma-plugin-api, or use the alma-host that it was built for.";

pub fn load(path: &Path) -> Result<EntryPoints> {
    let refusal = |cause: &str, remedy: &str| {
        Failure::usage(format!("cannot load the plugin {}: {cause}\n{remedy}", path.display()))
    };
    let file = File::open(path).map_err(|error| refusal(&error.to_string(), "Check its permissions."))?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    let contents = ReadCache::new(file);
    // The system's loader maps a truncated file without complaint, and dies when it reads past the end.
    match (FileKind::parse(&contents), object::File::parse(&contents)) {
        (Err(_), _) => return Err(refusal("it is not a shared library", BUILD)),
        (Ok(FileKind::MachOFat32 | FileKind::MachOFat64), _) => {}
        (_, Ok(library))
            if library
                .segments()
                .map(|segment| segment.file_range())
                .all(|(at, size)| at.saturating_add(size) <= length) => {}
        _ => return Err(refusal("the file is truncated or damaged", "Copy or build it again.")),
    }
    // Unlike `load_from_file`, this remembers nothing, so that several plugins can be loaded.
    lib_header_from_path(path).and_then(entry_points).map_err(|error| match error {
        LibraryError::OpenError { err, .. } => refusal(&err.to_string(), "Build it on, or for, this system."),
        LibraryError::GetSymbolError { .. } => {
            refusal("it is a library, but no plugin: it lacks the line `export_oracle!(...)` or `export_system!(...)`", BUILD)
        }
        LibraryError::IncompatibleVersionNumber { actual_version, .. } => refusal(
            &format!(
                "it was built for ABI version {}, and this host speaks versions {ABI_VERSION} and {SYSTEM_ABI_VERSION}",
                actual_version.major
            ),
            REBUILD,
        ),
        _ => refusal("it was built for another ABI: its types are not those of its version", REBUILD),
    })
}

fn entry_points(header: &LibHeader) -> Result<EntryPoints, LibraryError> {
    match header.init_root_module() {
        Err(LibraryError::IncompatibleVersionNumber { .. }) => {
            header.init_root_module().map(EntryPoints::Language)
        }
        newest => newest.map(EntryPoints::System),
    }
}

/// Whether a library was built with `panic = "abort"`, as far as its imports show: it then walks the
/// stack for a backtrace, but has no way to start unwinding it.
pub fn aborts_on_panic(path: &Path) -> bool {
    let Ok(contents) = File::open(path).map(ReadCache::new) else { return false };
    let Ok(library) = object::File::parse(&contents) else { return false };
    let imports = |name: &str| {
        let mut symbols = library.dynamic_symbols().chain(library.symbols());
        symbols.any(|symbol| symbol.is_undefined() && symbol.name().is_ok_and(|found| found.ends_with(name)))
    };
    imports("_Unwind_Backtrace") && !imports("_Unwind_RaiseException")
}
