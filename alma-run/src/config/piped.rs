//! A copy of an input that can be read only once.
//!
//! The oracle, each of its processes under `--isolate`, the cache and the report all read the input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::{Failure, Result, Status};
use crate::output::stream;

pub struct Piped {
    /// Where this process and its children can open the copy.
    pub path: PathBuf,
    /// What messages call the input.
    pub name: String,
    _file: File,
    _removed_with_this: Option<TempPath>,
}

impl Piped {
    /// `None` if the input is no stream.
    pub fn read(input: &Path, max_memory_mb: usize) -> Result<Option<Self>> {
        if !stream::is_stream(input) {
            return Ok(None);
        }
        let is_standard = stream::is_standard(input);
        let name = if is_standard { "standard input".into() } else { input.display().to_string() };
        let most = (max_memory_mb as u64).saturating_mul(1_000_000);
        let copy = || -> io::Result<_> {
            let mut source: Box<dyn Read> =
                if is_standard { Box::new(io::stdin()) } else { Box::new(File::open(input)?) };
            let (mut file, path, named) = scratch_file()?;
            let mut length = io::copy(&mut source.by_ref().take(4096), &mut file)?;
            // A device such as /dev/zero has no end, and its start is enough to refuse it.
            if !is_device(input) {
                length += io::copy(&mut source.take(most), &mut file)?;
            }
            Ok((length, Self { path, name: name.clone(), _file: file, _removed_with_this: named }))
        };
        match copy()
            .map_err(|error| Failure::usage(format!("{name}: cannot read it into a file: {error}")))?
        {
            (length, _) if length > most => Err(Failure::new(
                Status::Limit,
                format!("{name}: it is longer than {max_memory_mb} MB (limits.max_memory_mb)"),
            )),
            (_, piped) => Ok(Some(piped)),
        }
    }
}

/// Where `/proc` allows it the file has no name, so that even a run that is killed leaves nothing.
fn scratch_file() -> io::Result<(File, PathBuf, Option<TempPath>)> {
    #[cfg(target_os = "linux")]
    {
        let file = tempfile::tempfile()?;
        let number = std::os::fd::AsRawFd::as_raw_fd(&file);
        let path = Path::new("/proc/self/fd").canonicalize().map(|folder| folder.join(number.to_string()));
        if let Some(path) = path.ok().filter(|path| File::open(path).is_ok()) {
            return Ok((file, path, None));
        }
    }
    let (file, path) = tempfile::NamedTempFile::new()?.into_parts();
    Ok((file, path.to_path_buf(), Some(path)))
}

/// A device other than a terminal.
#[cfg(unix)]
fn is_device(path: &Path) -> bool {
    use std::io::IsTerminal;
    use std::os::unix::fs::FileTypeExt;
    path.metadata().is_ok_and(|file| file.file_type().is_char_device())
        && !File::open(path).is_ok_and(|device| device.is_terminal())
}

#[cfg(not(unix))]
fn is_device(_: &Path) -> bool {
    false
}
