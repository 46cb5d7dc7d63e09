//! Telling plugins to stop.
//!
//! The interface's `should_stop` takes no argument and is called from any thread, so it cannot know
//! which run asks. Where several go on at once, it says yes only when all are stopped: that can
//! delay a stop, but never cuts another run's work short.

use std::sync::{Arc, PoisonError, RwLock, Weak};

use crate::control::stop::Stop;

static LIVE: RwLock<Vec<Weak<Stop>>> = RwLock::new(Vec::new());

/// Has `should_stop` heed this flag for as long as the result is kept.
pub fn register(stop: &Stop) -> Arc<Stop> {
    let (stop, mut live) = (Arc::new(stop.clone()), LIVE.write().unwrap_or_else(PoisonError::into_inner));
    live.retain(|stop| stop.strong_count() > 0);
    live.push(Arc::downgrade(&stop));
    stop
}

pub extern "C" fn should_stop() -> bool {
    let live = LIVE.read().unwrap_or_else(PoisonError::into_inner);
    live.iter().filter_map(Weak::upgrade).map(|stop| stop.is_raised()).min() == Some(true)
}
