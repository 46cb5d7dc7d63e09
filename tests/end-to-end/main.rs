//! The real binary and the real libraries, run as a user runs them.
//!
//! Ignored tests need more than Rust: the corpus that `ALMA_CORPUS` names, or Python. CI runs them.

mod bad_input;
mod black_boxes;
mod cache;
mod corpus;
mod dollar;
mod experiments;
mod finite;
mod learning;
mod libraries;
mod ltl;
mod misbehaving;
mod misreadings;
mod omega;
mod pictures;
mod processes;
mod reading;
mod sandbox;
mod saved_files;
mod settings;
mod shell;
mod systems;
mod words;
mod workbench;
