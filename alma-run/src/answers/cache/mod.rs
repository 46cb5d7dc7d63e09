//! Keeping answers in an SQLite file, so that a run that is killed can resume.
//!
//! A cache must never answer for another oracle. So it records the oracle's [`identity`] and the
//! [`files`] that it is made of; and since no such record is complete, a [`sample`] of its words is
//! asked again before the rest is trusted.

mod database;
mod files;
mod identity;
mod locks;
mod rows;
mod sample;

use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use alma_core::machine::MachineKind;
use alma_core::words::{Alphabet, Letter};
use alma_core::{Error, Result};

use self::database::{Content, Database};
use self::identity::Identity;
use self::rows::Rows;
use super::answer::{Answer, Oracle};
use crate::config::Config;
use crate::oracle::Profile;
use crate::output::count::counted;

/// At most so much of a run is lost when it is killed.
const COMMIT_INTERVAL: Duration = Duration::from_millis(250);

/// An open cache file. A write that fails is reported later, by [`report_failure`](Self::report_failure).
pub struct Cache {
    database: Arc<Mutex<Database>>,
    rows: Rows,
    alphabet: Alphabet,
    /// Dropping the sender ends the thread.
    committer: Option<(Sender<()>, JoinHandle<()>)>,
}

fn lock(database: &Mutex<Database>) -> MutexGuard<'_, Database> {
    database.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Cache {
    /// Opens the file, and asks the oracle about a sample of it. A cache that is refused, with
    /// [`Error::Invalid`], is left as it was. Any other error is the oracle's.
    pub fn open(
        path: &Path,
        config: &Config,
        profile: &Profile,
        machine: Option<MachineKind>,
        oracle: &mut impl Oracle,
        words_left: Option<u64>,
    ) -> Result<Self> {
        let identity = Identity::of(config, profile, machine)?;
        let force = config.settings.cache.force;
        let database =
            Database::open(path, if machine.is_some() { Content::Traces } else { Content::Answers })?;
        if let Some(difference) = database.difference(&identity)?.filter(|_| !force) {
            let remedy = "Name another file or, if its answers still hold, add --set cache.force=true.";
            return Err(database.refusal(format!("it was made for another {difference}.\n{remedy}")));
        }
        let mut cache = Self {
            rows: Rows::new(&database, config.settings.votes)?,
            database: Arc::new(Mutex::new(database)),
            alphabet: profile.alphabet.clone(),
            committer: None,
        };
        if force || !identity.is_complete {
            cache.verify(oracle, force, words_left)?;
        }
        lock(&cache.database).adopt(identity)?;

        // A thread of its own commits, so that answers are saved even while the oracle hangs.
        let (alive, dropped) = channel();
        let shared = cache.database.clone();
        let committer = std::thread::spawn(move || {
            while dropped.recv_timeout(COMMIT_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                lock(&shared).commit();
            }
        });
        cache.committer = Some((alive, committer));
        Ok(cache)
    }

    /// Asks the oracle about a sample of the stored words.
    fn verify(&self, oracle: &mut impl Oracle, force: bool, words_left: Option<u64>) -> Result<()> {
        let stored = sample::draw(&lock(&self.database), &self.rows, &self.alphabet, words_left)?;
        let doubts = sample::doubts(oracle, &stored).inspect_err(|error| {
            self.forget_culprit(error);
            lock(&self.database).commit();
        })?;
        let mut database = lock(&self.database);
        if let Some(word) = doubts.changed.iter().min_by_key(|word| word.len()) {
            let finding = format!(
                "the oracle now answers {} of {} otherwise, such as {}",
                doubts.changed.len(),
                counted(stored.len() as u64, "sampled word", "sampled words"),
                self.alphabet.describe(word)
            );
            if !force {
                return Err(database.refusal(format!(
                    "it was made for another oracle, or another version of it: {finding}\nName another \
                     file. If these were only slips of the oracle, --set cache.force=true drops them."
                )));
            }
            log::warn!("{finding}; these leave the cache, and cache.force keeps all others unchecked");
        }
        for word in &doubts.wavering {
            let word = self.alphabet.describe(word);
            log::warn!("the oracle answered {word} in two ways; if it errs at times, set `votes`");
        }
        for word in doubts.changed.iter().chain(&doubts.wavering) {
            self.rows.delete(&mut database, &self.alphabet.spell(word), None);
        }
        Ok(())
    }

    /// The stored answer, if it had at least this run's votes.
    pub fn get<A: Answer>(&self, word: &[Letter]) -> Result<Option<A>> {
        self.rows.get(&lock(&self.database), &self.alphabet.spell(word))
    }

    pub fn insert(&self, word: &[Letter], answer: &str) {
        self.rows.insert(&mut lock(&self.database), &self.alphabet.spell(word), answer);
    }

    /// Stores a trace in place of that of its `prefix`, which says nothing more.
    pub fn lengthen(&self, prefix: &[Letter], word: &[Letter], trace: &str) {
        let mut database = lock(&self.database);
        if !prefix.is_empty() {
            self.rows.delete(&mut database, &self.alphabet.spell(prefix), None);
        }
        self.rows.insert(&mut database, &self.alphabet.spell(word), trace);
    }

    /// Drops a word if its stored answer is not this one, since nothing says which of the two was the slip.
    pub fn forget_unless(&self, word: &[Letter], answer: &str) {
        self.rows.delete(&mut lock(&self.database), &self.alphabet.spell(word), Some(answer));
    }

    /// An answer is in doubt once the oracle has failed on its word, or contradicted itself there.
    pub fn forget_culprit(&self, error: &Error) {
        if let Error::Oracle { word: Some(word), .. } = error {
            self.rows.delete_doubtful(&mut lock(&self.database), &self.alphabet.spell(word));
        }
    }

    /// Fails if any write has.
    pub fn report_failure(&self) -> Result<()> {
        lock(&self.database).report_failure()
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        // The connection must close before the process ends, or its log stays behind as a second file.
        let Some((alive, committer)) = self.committer.take() else { return };
        drop(alive);
        let _ = committer.join();
        let mut database = lock(&self.database);
        database.commit();
        if let Some(error) = database.unreported_failure() {
            log::warn!("the latest answers are not saved: {error}");
        }
    }
}
