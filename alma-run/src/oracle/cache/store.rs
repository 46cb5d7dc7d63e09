//! The cache's file.
//!
//! Format 1 has the tables `identity` and `answers`. `files` and `voted` came later, and are added
//! to a file that lacks them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use alma_core::{Error, Result};
use rusqlite::{Connection, ErrorCode, OptionalExtension, Params};

use super::files::Watched;
use super::identity::Identity;
use crate::output::stream;

/// "ALMA", in the field of the header that SQLite keeps for this.
const APPLICATION: i32 = 0x414C_4D41;
const FORMAT: i32 = 1;

const TABLES: &str = "
    CREATE TABLE identity (aspect TEXT PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE answers (word TEXT PRIMARY KEY, accepted INTEGER NOT NULL) WITHOUT ROWID;";
/// A file without a digest is one that the oracle writes.
const LATER_TABLES: &str = "
    CREATE TABLE IF NOT EXISTS files (name TEXT PRIMARY KEY, sha256 TEXT);
    CREATE TABLE IF NOT EXISTS voted
        (word TEXT PRIMARY KEY, accepted INTEGER NOT NULL, votes INTEGER NOT NULL) WITHOUT ROWID;";

const DAMAGED: &str =
    "it is damaged, or is no cache. It is left as it is: move it away, or name another file";

/// A connection that holds the file's lock, and is always inside a transaction.
pub struct Store {
    connection: Connection,
    path: PathBuf,
    /// Only answers with so many votes or more are used.
    votes: u32,
    has_voted_answers: bool,
    /// Whether the oracle's files have been recorded before.
    knows_files: bool,
    /// The files that the oracle may turn out to write.
    data: Vec<Watched>,
    /// The first failure of a write, and whether a query has reported it.
    failure: Option<(Error, bool)>,
}

fn refusal(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("cannot use the cache {}: {cause}", path.display()))
}

fn explain(path: &Path, error: rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => {
            refusal(path, "it is locked; another run or program has it open")
        }
        Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => refusal(path, DAMAGED),
        Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => refusal(
            path,
            format!("{error}. Check the disk's free space and your quota; the same command then resumes"),
        ),
        _ => refusal(path, error),
    }
}

impl Store {
    /// Nothing is saved before the first commit.
    pub fn open(path: &Path, votes: u32) -> Result<Self> {
        if stream::is_stream(path) {
            return Err(refusal(path, "a cache is a file, and cannot be a stream or a device"));
        }
        let connection = Connection::open(path).map_err(|error| explain(path, error))?;
        let mut store = Self {
            connection,
            path: path.into(),
            votes,
            has_voted_answers: false,
            knows_files: false,
            data: Vec::new(),
            failure: None,
        };
        match store.prepare().map_err(|error| explain(path, error))? {
            Some(fault) => Err(refusal(path, fault)),
            None => Ok(store),
        }
    }

    /// Takes the lock for the whole run, and checks or creates the tables. Returns what is wrong.
    fn prepare(&mut self) -> rusqlite::Result<Option<String>> {
        let connection = &self.connection;
        connection.busy_timeout(Duration::from_millis(500))?;
        connection
            .execute_batch("PRAGMA locking_mode = EXCLUSIVE; PRAGMA cache_size = -65536; BEGIN EXCLUSIVE")?;
        let number = |pragma| connection.pragma_query_value(None, pragma, |row| row.get::<_, i32>(0));
        // By the file's size, since SQLite takes a file of one byte for an empty one too.
        if self.path.metadata().is_ok_and(|file| file.len() == 0) {
            connection.execute_batch(&format!(
                "PRAGMA application_id = {APPLICATION}; PRAGMA user_version = {FORMAT}; {TABLES}"
            ))?;
        } else if number("application_id")? != APPLICATION
            || connection.query_row("PRAGMA quick_check(1)", [], |row| row.get::<_, String>(0))? != "ok"
        {
            return Ok(Some(DAMAGED.into()));
        } else if number("user_version")? != FORMAT {
            return Ok(Some(format!(
                "it has format {}, but this version reads format {FORMAT}; use a newer one",
                number("user_version")?
            )));
        }
        self.knows_files = connection.table_exists(None, "files")?;
        connection.execute_batch(LATER_TABLES)?;
        self.has_voted_answers = connection.prepare("SELECT 1 FROM voted")?.exists([])?;
        Ok(None)
    }

    pub fn refusal(&self, cause: impl std::fmt::Display) -> Error {
        refusal(&self.path, cause)
    }

    fn select<T: rusqlite::types::FromSql>(&self, query: &str, keys: impl Params) -> Result<Option<T>> {
        let statement = self.connection.prepare_cached(query);
        let row = statement.and_then(|mut statement| statement.query_row(keys, |row| row.get(0)).optional());
        row.map_err(|error| explain(&self.path, error))
    }

    fn attempt<T>(&mut self, write: impl FnOnce(&Connection) -> rusqlite::Result<T>) {
        if self.failure.is_none() {
            self.failure = write(&self.connection).err().map(|error| (explain(&self.path, error), false));
        }
    }

    fn execute(&mut self, statement: &str, values: impl Params) {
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
                return Ok(Some(format!("version of the oracle's code or data: {} has changed", file.name)));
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
            let statement = match file.is_code || !self.knows_files {
                true => "INSERT OR REPLACE INTO files VALUES (?1, ?2)",
                false => "UPDATE files SET sha256 = ?2 WHERE name = ?1 AND sha256 NOT NULL",
            };
            self.execute(statement, (&file.name, &file.sha256));
            self.data.extend(Some(file).filter(|file| !file.is_code));
        }
        self.attempt(|connection| {
            connection.execute_batch("COMMIT; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; BEGIN")
        });
        self.report_failure()
    }

    pub fn commit(&mut self) {
        for written in self.data.extract_if(.., |file| file.has_changed()).collect::<Vec<_>>() {
            self.execute("UPDATE files SET sha256 = NULL WHERE name = ?", [&written.name]);
        }
        self.attempt(|connection| connection.execute_batch("COMMIT; BEGIN"));
    }

    pub fn get(&self, word: &str) -> Result<Option<bool>> {
        let voted = match self.has_voted_answers || self.votes > 1 {
            true => {
                self.select("SELECT accepted FROM voted WHERE word = ? AND votes >= ?", (word, self.votes))?
            }
            false => None,
        };
        match voted {
            None if self.votes == 1 => self.select("SELECT accepted FROM answers WHERE word = ?", [word]),
            voted => Ok(voted),
        }
    }

    /// Shows each word that [`get`](Self::get) knows, with its answer.
    pub fn scan(&self, mut see: impl FnMut(&str, bool)) -> Result<()> {
        let query = "SELECT word, accepted FROM voted WHERE votes >= ?1 UNION ALL
                     SELECT word, accepted FROM answers WHERE ?1 = 1 AND word NOT IN (SELECT word FROM voted)";
        let mut scan = || -> rusqlite::Result<()> {
            let mut statement = self.connection.prepare(query)?;
            let mut rows = statement.query([self.votes])?;
            while let Some(row) = rows.next()? {
                see(row.get_ref(0)?.as_str()?, row.get(1)?);
            }
            Ok(())
        };
        scan().map_err(|error| explain(&self.path, error))
    }

    pub fn insert(&mut self, word: &str, accepted: bool) {
        match self.votes {
            1 => self.execute("INSERT OR IGNORE INTO answers VALUES (?, ?)", (word, accepted)),
            votes => self.execute("INSERT OR REPLACE INTO voted VALUES (?, ?, ?)", (word, accepted, votes)),
        }
    }

    /// Drops a word, unless its answer is the one to `keep`.
    pub fn forget(&mut self, word: &str, keep: Option<bool>) {
        self.execute("DELETE FROM answers WHERE word = ? AND accepted IS NOT ?", (word, keep));
        self.execute("DELETE FROM voted WHERE word = ? AND accepted IS NOT ?", (word, keep));
    }

    /// Fails if any write has.
    pub fn report_failure(&mut self) -> Result<()> {
        let Some((error, is_reported)) = &mut self.failure else { return Ok(()) };
        *is_reported = true;
        Err(error.clone())
    }

    pub fn unreported_failure(&self) -> Option<&Error> {
        self.failure.as_ref().filter(|(_, is_reported)| !is_reported).map(|(error, _)| error)
    }
}
