//! Putting the wrappers around an oracle.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use alma_core::oracle::Membership;

use super::audit::Audit;
use super::cache::Cache;
use super::counted::{Counted, SharedSource};
use super::lasso::LassoFilter;
use super::memo::Memo;
use super::profile::Profile;
use super::votes::Ballot;
use crate::config::{Config, Votes};
use crate::control::progress::Progress;
use crate::failure::Result;
use crate::source::Source;

pub struct Stack {
    pub membership: Box<dyn Membership>,
    pub counters: Arc<Progress>,
    /// The oracle itself, for all but membership queries.
    pub source: SharedSource,
}

impl Stack {
    pub fn new(
        config: &Config,
        profile: &Profile,
        source: Box<dyn Source>,
        counters: Arc<Progress>,
    ) -> Result<Self> {
        let source = Rc::new(RefCell::new(source));
        let counted = Counted::new(source.clone(), counters.clone());
        let mut membership: Box<dyn Membership> = match config.settings.votes {
            Votes(1) => Box::new(Audit::new(counted)),
            // The user knows that this oracle contradicts itself, so there is nothing to audit.
            votes => Box::new(Ballot { inner: counted, votes }),
        };
        if let Some(path) = &config.settings.cache.path {
            membership = Box::new(Cache::open(path, config, profile, membership, counters.clone())?);
        }
        if profile.is_slow {
            membership = Box::new(Memo::new(membership));
        }
        if let Some(dollar) = profile.alphabet.dollar().filter(|_| profile.lassos) {
            membership =
                Box::new(LassoFilter { inner: membership, dollar, passes_blocks: profile.description.lasso });
        }
        Ok(Self { membership, counters, source })
    }

    /// Saves the cache first, in case the oracle ends badly.
    pub fn close(self) -> alma_core::Result<()> {
        drop(self.membership);
        self.source.borrow_mut().close()
    }
}
