//! The host among pipes, signals and job schedulers.
#![cfg(unix)]

mod shards;
mod signals;
mod streams;
