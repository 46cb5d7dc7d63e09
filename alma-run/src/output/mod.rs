//! Writing results: whole or not at all, and never over an input.

use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::{Failure, Result};

/// Writes to standard output. A reader that has gone away is no error.
pub fn print(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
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
    for output in outputs.into_iter().filter(|output| !is_stream(output)) {
        let target = resolved(output);
        let is_same = |other: &Path| {
            resolved(other) == target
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
        temporary_beside(&target).map_err(|error| cannot_write(output, error.kind()))?;
        earlier.push(output);
    }
    Ok(())
}

/// Writes a file, or standard output if there is no path. A failure leaves the old file as it was.
pub fn write(path: Option<&Path>, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let Some(path) = path else { return print(content) };
    let fill = |file: &fs::File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        content(&mut out).and_then(|()| out.flush())
    };
    let written = if is_stream(path) {
        fs::OpenOptions::new().append(true).open(path).and_then(|stream| fill(&stream))
    } else {
        let target = resolved(path);
        temporary_beside(&target).and_then(|temporary| {
            fill(temporary.as_file())?;
            if let Ok(old) = fs::metadata(&target) {
                temporary.as_file().set_permissions(old.permissions())?;
            }
            temporary.as_file().sync_all()?;
            temporary.persist(&target).map(drop).map_err(|failed| failed.error)
        })
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(cannot_write(path, error)),
        _ => Ok(()),
    }
}

/// The failure to write a file.
pub fn cannot_write(path: &Path, cause: impl Display) -> Failure {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.exists());
    let cause =
        folder.map_or(cause.to_string(), |folder| format!("the folder {} does not exist", folder.display()));
    Failure::usage(format!("cannot write {}: {cause}", path.display()))
}

/// A device or a pipe, which is written in place.
pub fn is_stream(path: &Path) -> bool {
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|name| path.starts_with(name));
    is_descriptor || fs::metadata(path).is_ok_and(|existing| !existing.is_file() && !existing.is_dir())
}

/// The path without links, so that a link is written through and not replaced.
fn resolved(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let in_real_folder = || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
    absolute.canonicalize().ok().or_else(in_real_folder).unwrap_or(absolute)
}

fn temporary_beside(target: &Path) -> io::Result<NamedTempFile> {
    // Opened like any new file, so that it gets the usual permissions and not private ones.
    let create = |path: &Path| fs::File::create_new(path);
    tempfile::Builder::new().prefix(".alma-").make_in(target.parent().unwrap_or(Path::new(".")), create)
}
