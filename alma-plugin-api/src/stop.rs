//! The host's way to ask long work to stop.

use std::sync::OnceLock;

static HOOK: OnceLock<extern "C" fn() -> bool> = OnceLock::new();

/// The first host to create an oracle is the only one that a process has.
pub fn connect(hook: extern "C" fn() -> bool) {
    let _ = HOOK.set(hook);
}

pub fn is_asked() -> bool {
    HOOK.get().is_some_and(|hook| hook())
}
