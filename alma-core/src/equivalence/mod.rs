//! Equivalence oracles: exact ones from a model of the target, and approximate ones from tests.

mod approximate;
mod complete;
mod distribution;
mod exact;
mod exam;
mod guided;
mod outcome;
mod record;
mod settings;
mod sketch;
mod trial;

pub use approximate::Tests;
pub use distribution::Distribution;
pub use exact::Exact;
pub use outcome::Outcome;
pub use settings::{Pac, Sampler, TestSettings};
pub use trial::check;

pub use crate::learn::teacher::{Counterexample, Equivalence};
