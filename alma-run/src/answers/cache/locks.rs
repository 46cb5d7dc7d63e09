//! Locks on the cache file that also hold against this process.
//!
//! On Unix, SQLite's locks belong to the process. A second copy of SQLite in it, such as Python's `sqlite3`, sees
//! none of them. It takes itself for the file's only user, and deletes the write-ahead log when it closes. Locks
//! of an *open file description* do hold against it, so these repeat the two by which SQLite says that a file is in
//! use. Their places are part of its file format: <https://www.sqlite.org/walformat.html>.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::Path;

/// Each connection to a database holds a read lock here, and the last one to close gets a write lock.
const IN_USE: Range<i64> = 0x4000_0002..0x4000_0200;
/// The same for the index of the log, which the first connection clears.
const INDEX_IN_USE: Range<i64> = 128..129;
/// SQLite has no use for this byte. A run holds a write lock on it, to keep other runs out.
const ONE_RUN: Range<i64> = 0x4000_0200..0x4000_0201;

#[derive(Clone, Copy)]
enum Lock {
    Read,
    Write,
    Release,
}

pub struct Locks {
    database: File,
    index: Option<File>,
}

impl Locks {
    /// Keeps other runs out. It fails with [`io::ErrorKind::WouldBlock`] if one has the file, and in another way if
    /// the system has no such locks.
    pub fn take(path: &Path) -> io::Result<Self> {
        let database = File::options().read(true).write(true).open(path)?;
        set(&database, Lock::Write, ONE_RUN)?;
        Ok(Self { database, index: None })
    }

    /// Keeps others from deleting the log. The database must be in that mode, and have been read.
    pub fn protect_log(&mut self, path: &Path) -> io::Result<()> {
        set(&self.database, Lock::Read, IN_USE)?;
        if self.index.is_none() {
            let mut name = path.canonicalize()?.into_os_string();
            name.push("-shm");
            set(self.index.insert(File::open(name)?), Lock::Read, INDEX_IN_USE)?;
        }
        Ok(())
    }
}

impl Drop for Locks {
    /// Closing the files would not do, since a forked child may share them.
    fn drop(&mut self) {
        let _ = set(&self.database, Lock::Release, IN_USE.start..ONE_RUN.end);
        if let Some(index) = &self.index {
            let _ = set(index, Lock::Release, INDEX_IN_USE);
        }
    }
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
#[allow(unsafe_code)]
fn set(file: &File, lock: Lock, bytes: Range<i64>) -> io::Result<()> {
    use std::os::fd::AsRawFd;

    // SAFETY: `flock` holds only integers, for which zero is a value.
    let mut request: libc::flock = unsafe { std::mem::zeroed() };
    request.l_type = match lock {
        Lock::Read => libc::F_RDLCK,
        Lock::Write => libc::F_WRLCK,
        Lock::Release => libc::F_UNLCK,
    } as _;
    request.l_whence = libc::SEEK_SET as _;
    request.l_start = bytes.start as _;
    request.l_len = (bytes.end - bytes.start) as _;
    // SAFETY: the descriptor is open, and this command takes a pointer to a `flock`, which outlives the call.
    match unsafe { libc::fcntl(file.as_raw_fd(), libc::F_OFD_SETLK, &request) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

/// Windows needs none, since its locks belong to an open file already.
#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn set(_: &File, _: Lock, _: Range<i64>) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
