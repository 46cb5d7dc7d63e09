//! The cache's file: its tables, its transactions, and the record of whose answers it holds.
//!
//! Format 1 holds yes-or-no answers, in `answers` and `voted`. `voted` and `files` came later than the format, and
//! are added to a file that lacks them. Format 2 holds the `traces` of a system with outputs.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use alma_core::{Error, Result};
use rusqlite::types::FromSql;
use rusqlite::{Connection, ErrorCode, OptionalExtension, Params, ffi};

use super::files::Watched;
use super::identity::Identity;
use super::locks::Locks;
use crate::output::stream;

/// "ALMA", in the field of the header that SQLite keeps for this.
const APPLICATION: i32 = 0x414C_4D41;

/// A file without a digest is one that the oracle writes.
const IDENTITY_TABLES: &str = "
    CREATE TABLE IF NOT EXISTS identity (aspect TEXT PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE IF NOT EXISTS files (name TEXT PRIMARY KEY, sha256 TEXT);";
const ANSWER_TABLES: &str = "
    CREATE TABLE IF NOT EXISTS answers (word TEXT PRIMARY KEY, accepted INTEGER NOT NULL) WITHOUT ROWID;
    CREATE TABLE IF NOT EXISTS voted
        (word TEXT PRIMARY KEY, accepted INTEGER NOT NULL, votes INTEGER NOT NULL) WITHOUT ROWID;";
const TRACE_TABLES: &str = "
    CREATE TABLE IF NOT EXISTS traces
        (word TEXT PRIMARY KEY, outputs TEXT NOT NULL, votes INTEGER NOT NULL) WITHOUT ROWID;";

/// How long to wait for another program to let go of the file.
const BUSY_TIMEOUT: Duration = Duration::from_millis(500);
const USE_LOG: &str = "COMMIT; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; BEGIN IMMEDIATE";

const LOCKED: &str = "it is locked; another run or program has it open";
const DAMAGED: &str =
    "it is damaged, or is no cache. It is left as it is: move it away, or name another file";

/// What a file holds. The numbers are those of the formats.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Answers = 1,
    Traces = 2,
}

/// A connection that is the file's only writer, and is always inside a transaction.
pub struct Database {
    /// Dropped before the connection, which can then remove its log. Without them, nobody else can read the file.
    locks: Option<Locks>,
    connection: Connection,
    path: PathBuf,
    pub content: Content,
    /// Whether the oracle's files have been recorded before.
    knows_files: bool,
    /// The files that the oracle may turn out to write.
    data: Vec<Watched>,
    /// The first failure of a write.
    failure: Option<Error>,
    is_failure_reported: bool,
}

fn refusal(path: &Path, cause: impl Display) -> Error {
    Error::Invalid(format!("cannot use the cache {}: {cause}", path.display()))
}

fn explain(path: &Path, error: rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => refusal(path, LOCKED),
        Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => refusal(path, DAMAGED),
        Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => refusal(
            path,
            format!("{error}. Check the disk's free space and your quota; the same command then resumes"),
        ),
        _ => refusal(path, error),
    }
}

/// Readers share the log's index through a mapped file, which some file systems cannot give.
fn lacks_shared_memory(error: &rusqlite::Error) -> bool {
    let codes = [ffi::SQLITE_IOERR_SHMOPEN, ffi::SQLITE_IOERR_SHMSIZE, ffi::SQLITE_IOERR_SHMMAP];
    error.sqlite_error().is_some_and(|error| codes.contains(&error.extended_code.get()))
}

impl Database {
    /// A file that exists is not changed before the first commit.
    pub fn open(path: &Path, content: Content) -> Result<Self> {
        if stream::is_stream(path) {
            return Err(refusal(path, "a cache is a file, and cannot be a stream or a device"));
        }
        let mut database = Self::connect(path, content)?;
        database.locks = match Locks::take(path) {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => return Err(refusal(path, LOCKED)),
            locks => locks.ok(),
        };
        let mut prepared = database.prepare();
        if prepared.as_ref().is_err_and(lacks_shared_memory) {
            database = Self::connect(path, content)?;
            prepared = database.prepare();
        }
        if let Some(fault) = prepared.map_err(|error| explain(path, error))? {
            return Err(refusal(path, fault));
        }
        database.protect_log()?;
        Ok(database)
    }

    fn connect(path: &Path, content: Content) -> Result<Self> {
        Ok(Self {
            locks: None,
            connection: Connection::open(path).map_err(|error| explain(path, error))?,
            path: path.into(),
            content,
            knows_files: false,
            data: Vec::new(),
            failure: None,
            is_failure_reported: false,
        })
    }

    /// Begins the first transaction, and checks or creates the tables. Returns what is wrong with the file.
    fn prepare(&mut self) -> rusqlite::Result<Option<String>> {
        let connection = &self.connection;
        connection.busy_timeout(BUSY_TIMEOUT)?;
        if self.locks.is_none() {
            connection.execute_batch("PRAGMA locking_mode = EXCLUSIVE")?;
        }
        connection.execute_batch("PRAGMA cache_size = -65536; BEGIN EXCLUSIVE")?;
        // By the file's size, since SQLite takes a file of one byte for an empty one too.
        if self.path.metadata().is_ok_and(|file| file.len() == 0) {
            let format = self.content as i32;
            connection.execute_batch(&format!(
                "PRAGMA application_id = {APPLICATION}; PRAGMA user_version = {format}; {USE_LOG}"
            ))?;
        } else if let Some(fault) = self.fault()? {
            return Ok(Some(fault));
        }
        self.knows_files = connection.table_exists(None, "files")?;
        connection.execute_batch(IDENTITY_TABLES)?;
        connection.execute_batch(if self.content == Content::Traces {
            TRACE_TABLES
        } else {
            ANSWER_TABLES
        })?;
        Ok(None)
    }

    fn pragma<T: FromSql>(&self, name: &str) -> rusqlite::Result<T> {
        self.connection.query_row(&format!("PRAGMA {name}"), [], |row| row.get(0))
    }

    fn fault(&self) -> rusqlite::Result<Option<String>> {
        if self.pragma::<i32>("application_id")? != APPLICATION
            || self.pragma::<String>("quick_check(1)")? != "ok"
        {
            return Ok(Some(DAMAGED.into()));
        }
        Ok(match self.pragma::<i32>("user_version")? {
            format if format == self.content as i32 => None,
            1 => Some("it holds yes-or-no answers, and this run learns a machine; name another file".into()),
            2 => Some("it holds the outputs of a machine; set `machine`, or name another file".into()),
            format => Some(format!(
                "it has format {format}, but this version reads formats 1 and 2; use a newer one"
            )),
        })
    }

    fn protect_log(&mut self) -> Result<()> {
        let mode: String = self.pragma("journal_mode").map_err(|error| explain(&self.path, error))?;
        match &mut self.locks {
            Some(locks) if mode == "wal" => {
                locks.protect_log(&self.path).map_err(|error| refusal(&self.path, error))
            }
            _ => Ok(()),
        }
    }

    pub fn refusal(&self, cause: impl Display) -> Error {
        refusal(&self.path, cause)
    }

    /// The first value of a query's first row.
    pub fn select<T: FromSql>(&self, query: &str, keys: impl Params) -> Result<Option<T>> {
        let statement = self.connection.prepare_cached(query);
        let row = statement.and_then(|mut statement| statement.query_row(keys, |row| row.get(0)).optional());
        row.map_err(|error| explain(&self.path, error))
    }

    /// Shows each row of a query for two texts.
    pub fn each_pair(&self, query: &str, keys: impl Params, mut see: impl FnMut(&str, &str)) -> Result<()> {
        let scan = || -> rusqlite::Result<()> {
            let mut statement = self.connection.prepare_cached(query)?;
            let mut rows = statement.query(keys)?;
            while let Some(row) = rows.next()? {
                see(row.get_ref(0)?.as_str()?, row.get_ref(1)?.as_str()?);
            }
            Ok(())
        };
        scan().map_err(|error| explain(&self.path, error))
    }

    /// After one write has failed, no other is tried.
    fn attempt<T>(&mut self, write: impl FnOnce(&Connection) -> rusqlite::Result<T>) {
        if self.failure.is_none() {
            self.failure = write(&self.connection).err().map(|error| explain(&self.path, error));
        }
    }

    pub fn execute(&mut self, statement: &str, values: impl Params) {
        self.attempt(|connection| connection.prepare_cached(statement)?.execute(values));
    }

    /// In what the recorded oracle differs from this one. What was never recorded cannot differ.
    pub fn difference(&self, identity: &Identity) -> Result<Option<String>> {
        for aspect in &identity.aspects {
            let stored = self.select("SELECT value FROM identity WHERE aspect = ?", [aspect.name])?;
            if stored.is_some_and(|stored: String| !aspect.matches(&stored)) {
                return Ok(Some(aspect.name.into()));
            }
        }
        for file in &identity.files {
            let query = "SELECT sha256 FROM files WHERE name = ? AND sha256 NOT NULL";
            if self.select(query, [&file.name])?.is_some_and(|stored: String| stored != file.sha256) {
                return Ok(Some(format!("version of the oracle's code or data: {} has changed", file.label)));
            }
        }
        Ok(None)
    }

    /// Makes the cache this oracle's.
    pub fn adopt(&mut self, identity: Identity) -> Result<()> {
        for aspect in &identity.aspects {
            self.execute("INSERT OR REPLACE INTO identity VALUES (?, ?)", (aspect.name, &aspect.value));
        }
        for file in identity.files {
            // Data that was not there at first has been written by the oracle, as a log is.
            let statement = match file.is_only_read || !self.knows_files {
                true => "INSERT OR REPLACE INTO files VALUES (?1, ?2)",
                false => "UPDATE files SET sha256 = ?2 WHERE name = ?1 AND sha256 NOT NULL",
            };
            self.execute(statement, (&file.name, &file.sha256));
            if !file.is_only_read {
                self.data.push(file);
            }
        }
        self.attempt(|connection| connection.execute_batch(USE_LOG));
        self.report_failure()?;
        self.protect_log()
    }

    pub fn commit(&mut self) {
        for written in self.data.extract_if(.., |file| file.has_changed()).collect::<Vec<_>>() {
            self.execute("UPDATE files SET sha256 = NULL WHERE name = ?", [&written.name]);
        }
        self.attempt(|connection| connection.execute_batch("COMMIT; BEGIN IMMEDIATE"));
    }

    /// Fails if any write has.
    pub fn report_failure(&mut self) -> Result<()> {
        self.is_failure_reported = self.failure.is_some();
        self.failure.clone().map_or(Ok(()), Err)
    }

    pub fn unreported_failure(&self) -> Option<&Error> {
        self.failure.as_ref().filter(|_| !self.is_failure_reported)
    }
}
