//! Keeping answers in an SQLite file, so that a run that is killed can resume.
//!
//! A cache must never answer for another oracle. So it records the oracle's [`identity`] and the
//! [`files`] that it is made of; and since no such record is complete, a [`sample`] of its words is
//! asked again before the rest is trusted.

mod files;
mod identity;
mod sample;
mod store;

use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use alma_core::Error;
use alma_core::oracle::Membership;
use alma_core::words::{Alphabet, Words};

use self::identity::Identity;
use self::store::Store;
use super::profile::Profile;
use crate::config::Config;
use crate::control::progress::Progress;
use crate::failure::Result;
use crate::output::count::counted;

const COMMIT_INTERVAL: Duration = Duration::from_millis(250);

pub struct Cache {
    inner: Box<dyn Membership>,
    store: Arc<Mutex<Store>>,
    /// Dropping the sender ends the thread.
    committer: Option<(Sender<()>, JoinHandle<()>)>,
    /// Why the sample could not be asked. The first query reports it, as any failure of the oracle.
    unverified: Option<Error>,
    alphabet: Alphabet,
    counters: Arc<Progress>,
}

fn lock(store: &Mutex<Store>) -> MutexGuard<'_, Store> {
    store.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Cache {
    /// A cache that is refused is left as it was.
    pub fn open(
        path: &Path,
        config: &Config,
        profile: &Profile,
        inner: Box<dyn Membership>,
        counters: Arc<Progress>,
    ) -> Result<Self> {
        let (identity, force) = (Identity::of(config, profile), config.settings.cache.force);
        let store = Store::open(path, config.settings.votes.0)?;
        if let Some(difference) = store.difference(&identity)?.filter(|_| !force) {
            let remedy = "Name another file or, if its answers still hold, add --set cache.force=true.";
            return Err(store.refusal(format!("it was made for another {difference}.\n{remedy}")).into());
        }
        let (store, alphabet) = (Arc::new(Mutex::new(store)), profile.alphabet.clone());
        let mut cache = Self { inner, store, committer: None, unverified: None, alphabet, counters };
        let verified = if identity.is_complete && !force { Ok(()) } else { cache.verify(force) };
        match verified {
            Ok(()) => lock(&cache.store).adopt(identity)?,
            Err(refusal @ Error::Invalid(_)) => return Err(refusal.into()),
            Err(failure) => cache.unverified = Some(failure),
        }
        // A thread of its own commits, so that answers are saved even while the oracle hangs.
        let ((alive, dropped), shared) = (channel(), cache.store.clone());
        let committer = std::thread::spawn(move || {
            while dropped.recv_timeout(COMMIT_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                lock(&shared).commit();
            }
        });
        cache.committer = Some((alive, committer));
        Ok(cache)
    }

    /// Asks the oracle about a sample of the stored words.
    fn verify(&mut self, force: bool) -> alma_core::Result<()> {
        let stored = sample::draw(&lock(&self.store), &self.alphabet)?;
        let doubts = sample::doubts(&mut *self.inner, &stored).map_err(|error| self.forget_culprit(error))?;
        let mut store = lock(&self.store);
        if let Some(word) = doubts.changed.iter().min_by_key(|word| word.len()) {
            let finding = format!(
                "the oracle now answers {} of {} otherwise, such as {}",
                doubts.changed.len(),
                counted(stored.len() as u64, "sampled word", "sampled words"),
                self.alphabet.describe(word)
            );
            if !force {
                return Err(store.refusal(format!(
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
            store.forget(&self.alphabet.spell(word), None);
        }
        Ok(())
    }

    /// An answer is in doubt once the oracle has failed on its word, or contradicted itself there.
    fn forget_culprit(&self, error: Error) -> Error {
        if let Error::Oracle { word: Some(word), .. } = &error {
            lock(&self.store).forget(&self.alphabet.spell(word), None);
        }
        error
    }

    /// Answers the words that are known, and returns the indices of the others.
    fn look_up(&self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<Vec<usize>> {
        let (store, mut missing, mut text) = (lock(&self.store), Vec::new(), String::new());
        for (index, word) in words.iter().enumerate() {
            text.clear();
            self.alphabet.spell_into(word, &mut text);
            match store.get(&text)? {
                Some(accepted) => answer(index, accepted),
                None => missing.push(index),
            }
        }
        Ok(missing)
    }

    fn conclude(&self, asked: alma_core::Result<()>) -> alma_core::Result<()> {
        asked.map_err(|error| self.forget_culprit(error))?;
        lock(&self.store).report_failure()
    }
}

impl Membership for Cache {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        self.unverified.clone().map_or(Ok(()), Err)?;
        let places = self.look_up(words, answer)?;
        self.counters.cache_hits.fetch_add((words.len() - places.len()) as u64, Ordering::Relaxed);
        let missing: Words = places.iter().map(|&index| words.get(index)).collect();
        let asked = self.inner.members(&missing, &mut |index, accepted| {
            lock(&self.store).insert(&self.alphabet.spell(missing.get(index)), accepted);
            answer(places[index], accepted);
        });
        self.conclude(asked)
    }

    fn members_again(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        self.unverified.clone().map_or(Ok(()), Err)?;
        let asked = self.inner.members_again(words, &mut |index, accepted| {
            lock(&self.store).forget(&self.alphabet.spell(words.get(index)), Some(accepted));
            answer(index, accepted);
        });
        self.conclude(asked)
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        // The connection must close before the process ends, or its log stays behind as a second file.
        let Some((alive, committer)) = self.committer.take() else { return };
        drop(alive);
        let _ = committer.join();
        let mut store = lock(&self.store);
        store.commit();
        if let Some(error) = store.unreported_failure() {
            log::warn!("the latest answers are not saved: {error}");
        }
    }
}
