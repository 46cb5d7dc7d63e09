//! Equivalence oracles: exact ones from a model of the target, and approximate ones from tests.

mod approximate;
mod distribution;
mod exact;
mod guided;
mod trial;

pub use approximate::{Pac, Sampler, TestSettings, Tests};
pub use distribution::Distribution;
pub use exact::Exact;
pub use trial::{Outcome, check};

pub use crate::learn::teacher::{Counterexample, Equivalence};
