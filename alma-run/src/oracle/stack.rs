//! Putting the wrappers around an oracle.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use alma_core::gf2::BitMatrix;
use alma_core::oracle::{Block, Membership};
use alma_core::words::Words;

use super::audit::Audit;
use super::cache::Cache;
use super::lasso::LassoFilter;
use super::memo::Memo;
use super::profile::Profile;
use super::votes::Ballot;
use crate::config::{Config, Votes};
use crate::failure::Result;
use crate::progress::Progress;
use crate::source::Source;

pub type SharedSource = Rc<RefCell<Box<dyn Source>>>;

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
        let counted = Counted { source: source.clone(), counters: counters.clone() };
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

/// Counts what really reaches the oracle.
struct Counted {
    source: SharedSource,
    counters: Arc<Progress>,
}

impl Membership for Counted {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        // Only this thread writes the counter, so a plain store does, which is much cheaper than an addition.
        let (counter, mut count) =
            (&self.counters.oracle_queries, self.counters.oracle_queries.load(Ordering::Relaxed));
        self.source.borrow_mut().members(words, &mut |index, accepted| {
            count += 1;
            counter.store(count, Ordering::Relaxed);
            answer(index, accepted);
        })
    }

    fn block(&mut self, block: &Block) -> alma_core::Result<Option<BitMatrix>> {
        let cells = self.source.borrow_mut().block(block)?;
        let count = cells.as_ref().map_or(0, |cells| cells.rows() * cells.columns());
        self.counters.oracle_queries.fetch_add(count as u64, Ordering::Relaxed);
        Ok(cells)
    }
}
