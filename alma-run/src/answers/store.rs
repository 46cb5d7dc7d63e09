//! The way of a word that the run does not remember: to the cache file, and then to the oracle.

use std::rc::Rc;

use alma_core::machine::MachineKind;
use alma_core::words::{Alphabet, Words};
use alma_core::{Error, Result};

use super::answer::{Answer, Asking, Heard, Oracle};
use super::audit::Audit;
use super::cache::Cache;
use super::meter::{Meter, Metered};
use super::votes::ballot;
use crate::config::{Config, Votes};
use crate::oracle::Profile;

pub struct Store<O: Oracle> {
    pub witness: Witness<O>,
    pub cache: Option<Cache>,
    /// Why the cache's sample could not be asked. Each question reports it, as any failure of the oracle.
    unverified: Option<Error>,
}

/// The oracle, with what is done to trust it.
pub struct Witness<O: Oracle> {
    pub metered: Metered<O>,
    pub votes: Votes,
    /// With votes there is none: the user knows that the oracle contradicts itself.
    pub audit: Option<Audit<O::Answer>>,
    pub alphabet: Alphabet,
}

impl<O: Oracle> Oracle for Witness<O> {
    type Answer = O::Answer;

    fn ask(&mut self, words: &Words, asking: Asking, answer: impl FnMut(usize, O::Answer)) -> Result<()> {
        match &mut self.audit {
            _ if words.is_empty() => Ok(()),
            _ if self.votes > Votes(1) => {
                // A ballot that the budget cuts short decides nothing, so it must at least be able to end.
                self.metered.meter.admit(words.len() * (self.votes.0 as usize / 2 + 1))?;
                ballot(&mut self.metered, &self.alphabet, self.votes, words, asking, answer)
            }
            Some(audit) if asking == Asking::First => {
                let words_left = self.metered.meter.words_left().map_or(usize::MAX, |left| left as usize);
                audit.ask(&mut self.metered, words, words_left.saturating_sub(words.len()), answer)
            }
            _ => self.metered.ask(words, asking, answer),
        }
    }
}

impl<O: Oracle> Store<O> {
    /// Opens the cache file, if one is named. Without a `machine`, the answers are yes or no.
    pub fn open(
        config: &Config,
        profile: &Profile,
        machine: Option<MachineKind>,
        oracle: O,
        meter: &Rc<Meter>,
    ) -> Result<Self> {
        let settings = &config.settings;
        let words_are_dear = machine.is_some() || settings.budget.is_some();
        let mut witness = Witness {
            metered: Metered { oracle, meter: meter.clone() },
            votes: settings.votes,
            audit: (settings.votes == Votes(1)).then(|| Audit::new(&profile.alphabet, words_are_dear)),
            alphabet: profile.alphabet.clone(),
        };
        let Some(path) = &settings.cache.path else {
            return Ok(Self { witness, cache: None, unverified: None });
        };
        match Cache::open(path, config, profile, machine, &mut witness, meter.words_left()) {
            Ok(cache) => Ok(Self { witness, cache: Some(cache), unverified: None }),
            Err(refusal @ Error::Invalid(_)) => Err(refusal),
            Err(failure) => Ok(Self { witness, cache: None, unverified: Some(failure) }),
        }
    }

    pub fn meter(&self) -> &Meter {
        &self.witness.metered.meter
    }

    /// How many more words can be answered within the budget, each with all its votes.
    pub fn words_left(&self) -> Option<u64> {
        Some(self.meter().words_left()? / u64::from(self.witness.votes.0))
    }

    /// The oracle, for a question that is no list of words. The caller sees to the meter and the cache.
    pub fn oracle(&mut self) -> Result<&mut O> {
        self.unverified.clone().map_or(Ok(&mut self.witness.metered.oracle), Err)
    }

    /// Calls `answer` with each word's index, its answer, and where that came from.
    pub fn ask(
        &mut self,
        words: &Words,
        asking: Asking,
        mut answer: impl FnMut(usize, O::Answer, Heard),
    ) -> Result<()> {
        self.unverified.clone().map_or(Ok(()), Err)?;
        let Some(cache) = &self.cache else {
            return self.witness.ask(words, asking, |index, given| answer(index, given, Heard::Once));
        };
        let mut missing = Words::default();
        let mut places = Vec::new();
        for (index, word) in words.iter().enumerate() {
            let stored = if asking == Asking::First { cache.get(word)? } else { None };
            if let Some(stored) = stored {
                answer(index, stored, Heard::InFile);
            } else {
                missing.push(word);
                places.push(index);
            }
        }
        self.meter().count_cache_hits((words.len() - missing.len()) as u64);
        let asked = self.witness.ask(&missing, asking, |place, given| {
            match asking {
                Asking::First => cache.insert(missing.get(place), given.text()),
                Asking::Again => cache.forget_unless(missing.get(place), given.text()),
            }
            answer(places[place], given, Heard::Once);
        });
        asked.inspect_err(|error| cache.forget_culprit(error))?;
        cache.report_failure()
    }
}
