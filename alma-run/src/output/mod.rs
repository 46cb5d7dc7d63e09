//! Writing results: whole or not at all, and never over an input.

pub(crate) mod count;
mod draft;
mod prompt;
mod standard;
pub mod stream;

use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use self::draft::Draft;
pub use self::standard::{prompt_stdout, reserve_stdout, stdout};
pub use self::stream::is_stream;
use crate::failure::{Failure, Result};

/// Writes to standard output. A reader that has gone away is no error.
pub fn print(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, stdout());
    still_open(content(&mut out).and_then(|()| out.flush())).map(drop)
}

/// Writes a line to standard output.
pub fn print_line(line: impl Display) -> Result<()> {
    print(|out| writeln!(out, "{line}"))
}

/// From the result of a write to standard output, whether anyone still reads it.
pub fn still_open(written: io::Result<()>) -> Result<bool> {
    match written {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Failure::usage(format!("cannot write to standard output: {error}"))),
    }
}

/// Finds out before the work starts whether its results can be written.
pub fn check<'a>(outputs: impl IntoIterator<Item = &'a Path>, inputs: &[impl AsRef<Path>]) -> Result<()> {
    let mut earlier = Vec::new();
    for output in outputs {
        if stream::descriptor(output).is_some() && !output.exists() {
            return Err(cannot_write(output, "no such descriptor is open"));
        }
        if is_stream(output) {
            continue;
        }
        let target = resolved(output);
        if target.is_symlink() {
            return Err(cannot_write(output, "its symbolic links lead round in a circle"));
        }
        let is_same = |other: &Path| {
            (!stream::is_standard(other) && resolved(other) == target)
                || (other.is_file() && same_file::is_same_file(other, output).unwrap_or(false))
        };
        if inputs.iter().any(|input| is_same(input.as_ref())) {
            return Err(cannot_write(output, "it is an input of this run; choose another name"));
        }
        if earlier.iter().copied().any(is_same) {
            return Err(cannot_write(output, "two outputs of this run have this name"));
        }
        if output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(cannot_write(output, "it is a folder"));
        }
        if fs::metadata(output).is_ok_and(|existing| existing.permissions().readonly()) {
            return Err(cannot_write(output, "it is read-only"));
        }
        Draft::beside(&target).map_err(|error| cannot_write(output, error.kind()))?;
        earlier.push(output);
    }
    Ok(())
}

/// Writes a file, or standard output if there is no path. A failure leaves the old file as it was.
pub fn write(path: Option<&Path>, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let Some(path) = path.filter(|path| !stream::is_standard(path)) else { return print(content) };
    let fill = |out: &mut dyn Write| {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        content(&mut out).and_then(|()| out.flush())
    };
    let written = if is_stream(path) {
        open_stream(path).and_then(|mut stream| fill(&mut stream))
    } else {
        let target = resolved(path);
        Draft::beside(&target)
            .and_then(|mut draft| fill(&mut draft.file).and_then(|()| draft.replace(&target)))
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(cannot_write(path, error)),
        _ => Ok(()),
    }
}

/// The failure to write a file.
pub fn cannot_write(path: &Path, cause: impl Display) -> Failure {
    let target = if path.is_symlink() { resolved(path) } else { path.into() };
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.exists());
    let cause =
        folder.map_or(cause.to_string(), |folder| format!("the folder {} does not exist", folder.display()));
    Failure::usage(format!("cannot write {}: {cause}", path.display()))
}

/// Whether a path is one of the names of standard output.
pub fn is_stdout(path: &Path) -> bool {
    stream::is_standard(path) || stream::descriptor(path) == Some(1)
}

/// Opens what [`is_stream`] holds for.
pub fn open_stream(path: &Path) -> io::Result<Box<dyn Write>> {
    // Opened by name, these two would get positions of their own, and other output would overwrite them.
    Ok(match stream::descriptor(path) {
        _ if is_stdout(path) => stdout(),
        Some(2) => Box::new(io::stderr()),
        _ => Box::new(fs::OpenOptions::new().append(true).open(path)?),
    })
}

/// The path without links, so that a link is written through and not replaced.
fn resolved(path: &Path) -> PathBuf {
    stream::links_from(path).last().unwrap_or_else(|| path.into())
}
