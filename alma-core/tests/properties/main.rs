//! The library against brute force, on small automata from seeded generators.

mod buchi;
mod end_markers;
mod finite;
mod formats;
mod large;
mod learning;
mod ltl;
mod machines;
mod naive;
mod operations;
mod pictures;
mod reading;
mod starting;
mod testing;

use proptest::test_runner::{Config, RngSeed};

fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
