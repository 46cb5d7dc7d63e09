//! How the program around a run stops it and watches it.

pub(crate) mod context;
pub(crate) mod event;
pub(crate) mod progress;
mod steps;
pub(crate) mod stop;
