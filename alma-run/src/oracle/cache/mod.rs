//! Keeping answers in an SQLite file, so that a run that is killed can resume.

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use alma_core::Error;
use alma_core::oracle::Membership;
use alma_core::words::{Alphabet, Words};
use rusqlite::{Connection, ErrorCode, OptionalExtension};

use super::profile::Profile;
use crate::config::Config;
use crate::digest::{file_sha256, sha256};
use crate::failure::Result;
use crate::progress::Progress;

/// "ALMA", in the field of the header that SQLite keeps for this.
const APPLICATION: i32 = 0x414C_4D41;
const FORMAT: i32 = 1;
const COMMIT_INTERVAL: Duration = Duration::from_millis(250);
/// Options that change how answers are got, and not what they are.
const NEUTRAL_OPTIONS: [&str; 3] = ["workers", "timeout_seconds", "retries"];

pub struct Cache {
    inner: Box<dyn Membership>,
    store: Arc<Mutex<Store>>,
    /// Dropping the sender ends the thread.
    committer: Option<(Sender<()>, JoinHandle<()>)>,
    path: PathBuf,
    alphabet: Alphabet,
    counters: Arc<Progress>,
}

/// A connection that is always inside a transaction.
struct Store {
    connection: Connection,
    /// The first failure of a write, kept until a query can report it.
    failure: Option<rusqlite::Error>,
}

impl Store {
    fn attempt<T>(&mut self, write: impl FnOnce(&Connection) -> rusqlite::Result<T>) {
        if self.failure.is_none() {
            self.failure = write(&self.connection).err();
        }
    }

    fn commit(&mut self) {
        self.attempt(|connection| connection.execute_batch("COMMIT; BEGIN"));
    }
}

fn lock(store: &Mutex<Store>) -> MutexGuard<'_, Store> {
    store.lock().unwrap_or_else(PoisonError::into_inner)
}

fn refusal(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("cannot use the cache {}: {cause}", path.display()))
}

fn explain(path: &Path, error: &rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => {
            refusal(path, "it is locked; another run or program has it open")
        }
        Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => refusal(path, DAMAGED),
        _ => refusal(path, error),
    }
}

const DAMAGED: &str =
    "it is damaged, or is no cache. It is left as it is: move it away, or name another file";

impl Cache {
    pub fn open(
        path: &Path,
        config: &Config,
        profile: &Profile,
        inner: Box<dyn Membership>,
        counters: Arc<Progress>,
    ) -> Result<Self> {
        let identity = identity(config, profile);
        let opened = Connection::open(path).and_then(|connection| {
            let fault = prepare(&connection, path, &identity, config.settings.cache.force)?;
            Ok((connection, fault))
        });
        let connection = match opened.map_err(|error| explain(path, &error))? {
            (connection, None) => connection,
            (_, Some(fault)) => return Err(refusal(path, fault).into()),
        };
        let store = Arc::new(Mutex::new(Store { connection, failure: None }));
        // A thread of its own commits, so that answers are saved even while the oracle hangs.
        let ((alive, dropped), shared) = (channel(), store.clone());
        let committer = std::thread::spawn(move || {
            while dropped.recv_timeout(COMMIT_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                lock(&shared).commit();
            }
        });
        let committer = Some((alive, committer));
        Ok(Self { inner, store, committer, path: path.into(), alphabet: profile.alphabet.clone(), counters })
    }

    /// Answers the words that are known, and returns the indices of the others.
    fn look_up(&self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> rusqlite::Result<Vec<usize>> {
        let store = lock(&self.store);
        let mut select = store.connection.prepare_cached("SELECT accepted FROM answers WHERE word = ?")?;
        let (mut missing, mut text) = (Vec::new(), String::new());
        for (index, word) in words.iter().enumerate() {
            text.clear();
            self.alphabet.spell_into(word, &mut text);
            match select.query_row([&text], |row| row.get(0)).optional()? {
                Some(accepted) => answer(index, accepted),
                None => missing.push(index),
            }
        }
        Ok(missing)
    }
}

impl Membership for Cache {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        let places = self.look_up(words, answer).map_err(|error| explain(&self.path, &error))?;
        self.counters.cache_hits.fetch_add((words.len() - places.len()) as u64, Ordering::Relaxed);
        let missing: Words = places.iter().map(|&index| words.get(index)).collect();
        let asked = self.inner.members(&missing, &mut |index, accepted| {
            let row = (self.alphabet.spell(missing.get(index)), accepted);
            lock(&self.store).attempt(|connection| {
                connection.prepare_cached("INSERT OR IGNORE INTO answers VALUES (?, ?)")?.execute(row)
            });
            answer(places[index], accepted);
        });
        asked?;
        lock(&self.store).failure.as_ref().map_or(Ok(()), |error| Err(explain(&self.path, error)))
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        // The connection must close before the process ends, or its log stays behind as a second file.
        if let Some((alive, committer)) = self.committer.take() {
            drop(alive);
            let _ = committer.join();
        }
        let mut store = lock(&self.store);
        store.commit();
        if let Some(error) = &store.failure {
            log::warn!("the latest answers are not saved: {}", explain(&self.path, error));
        }
    }
}

/// What must be the same for a cache's answers to hold, as names for messages, and values.
fn identity(config: &Config, profile: &Profile) -> Vec<(&'static str, String)> {
    let mut options = serde_json::to_value(&config.settings.oracle).unwrap_or_default();
    if let Some(options) = options.as_object_mut() {
        options.retain(|key, _| !NEUTRAL_OPTIONS.contains(&key.as_str()));
        // The input counts by its content, so that a folder can be moved with its cache.
        if let Some(input) = options.get_mut("input")
            && let Some(hash) = input.as_str().and_then(|path| file_sha256(Path::new(path)))
        {
            *input = hash.into();
        }
    }
    options.sort_all_objects();
    // A built-in oracle's answers are fixed by its input, whatever the host's version.
    let code = profile.file.as_deref().and_then(file_sha256).unwrap_or_default();
    vec![
        ("oracle", profile.identity.name.clone()),
        ("alphabet", sha256(profile.alphabet.names().join(" ").as_bytes())),
        ("[oracle] table or input file", options.to_string()),
        ("version of the oracle's code", code),
    ]
}

/// Takes the file's lock for the whole run, and checks or creates its tables. Returns why it cannot
/// be used, if so, having written nothing.
fn prepare(
    connection: &Connection,
    path: &Path,
    identity: &[(&str, String)],
    force: bool,
) -> rusqlite::Result<Option<String>> {
    connection.busy_timeout(Duration::from_millis(500))?;
    connection
        .execute_batch("PRAGMA locking_mode = EXCLUSIVE; PRAGMA cache_size = -65536; BEGIN EXCLUSIVE")?;
    let number = |pragma| connection.pragma_query_value(None, pragma, |row| row.get::<_, i32>(0));
    // By the file's size, since SQLite takes a file of one byte for an empty one too.
    if path.metadata().is_ok_and(|file| file.len() == 0) {
        connection.execute_batch(&format!(
            "PRAGMA application_id = {APPLICATION}; PRAGMA user_version = {FORMAT};
             CREATE TABLE identity (aspect TEXT PRIMARY KEY, value TEXT NOT NULL);
             CREATE TABLE answers (word TEXT PRIMARY KEY, accepted INTEGER NOT NULL) WITHOUT ROWID;"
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
    for (aspect, value) in identity {
        let stored = connection.query_row("SELECT value FROM identity WHERE aspect = ?", [aspect], |row| {
            row.get::<_, String>(0)
        });
        if stored.optional()?.is_some_and(|stored| stored != *value) && !force {
            return Ok(Some(format!(
                "it was made for another {aspect}.\nName another file or, if its answers still hold, add --set cache.force=true."
            )));
        }
        connection.execute("INSERT OR REPLACE INTO identity VALUES (?, ?)", (aspect, value))?;
    }
    connection.execute_batch("COMMIT; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; BEGIN")?;
    Ok(None)
}
