//! The host among pipes, signals and job schedulers.
#![cfg(unix)]

mod signals;
mod streams;
