//! The rows of an unfinished batch, kept beside its output so that it can resume.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use alma_run::{Result, output};

const HEADING: &str = "# unfinished rows of alma-host convert";

/// A line that names the batch, then whole rows in order.
pub struct Journal {
    path: PathBuf,
    file: File,
    start_of_rows: u64,
    /// The rows that an earlier run left.
    pub resumed: usize,
}

impl Journal {
    pub fn path_for(output: &Path) -> PathBuf {
        let mut path = output.as_os_str().to_owned();
        path.push(".partial");
        path.into()
    }

    /// Calls `see` with each row that an earlier run left.
    pub fn open(output: &Path, fingerprint: &str, mut see: impl FnMut(&str)) -> Result<Self> {
        let (path, heading) = (Self::path_for(output), format!("{HEADING} {fingerprint}\n"));
        let mut open = || -> io::Result<_> {
            let mut file = File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
            // Some network file systems have no locks, and there the run goes on without.
            if let Err(fs::TryLockError::WouldBlock) = file.try_lock() {
                return Err(io::Error::other("another run is writing it"));
            }
            let (mut reader, mut line) = (BufReader::new(&file), Vec::new());
            reader.read_until(b'\n', &mut line)?;
            if !heading.as_bytes().starts_with(&line) {
                return Err(io::Error::other(
                    "it holds the rows of another batch or other settings; delete it, or name another output",
                ));
            }
            let (mut length, mut resumed) = (heading.len() as u64, 0);
            line.clear();
            while reader.read_until(b'\n', &mut line)? > 0 && line.ends_with(b"\n") {
                see(&String::from_utf8_lossy(&line));
                (length, resumed) = (length + line.len() as u64, resumed + 1);
                line.clear();
            }
            // A run that was killed may have left half a row.
            file.rewind()?;
            file.write_all(heading.as_bytes())?;
            file.set_len(length)?;
            file.seek(SeekFrom::End(0))?;
            Ok((file, resumed))
        };
        let (file, resumed) = open().map_err(|error| output::cannot_write(&path, error))?;
        Ok(Self { path, file, start_of_rows: heading.len() as u64, resumed })
    }

    pub fn append(&mut self, rows: &str) -> Result<()> {
        self.file.write_all(rows.as_bytes()).map_err(|error| output::cannot_write(&self.path, error))
    }

    /// Writes the output, and removes the journal.
    pub fn finish(mut self, output: &Path, header: &str) -> Result<()> {
        output::write(Some(output), |out| {
            out.write_all(header.as_bytes())?;
            self.file.seek(SeekFrom::Start(self.start_of_rows))?;
            io::copy(&mut self.file, out).map(drop)
        })?;
        drop(self.file);
        fs::remove_file(&self.path).map_err(|error| output::cannot_write(&self.path, error))
    }
}
