//! Equivalence oracles: exact ones from a model of the target, and approximate ones from tests.
//!
//! A *query* here is an equivalence query, and a *test* is one word on which the hypothesis is compared with
//! the membership oracle. A *slip* is a wrong answer of a noisy oracle. The terms of the observation table
//! (basis, frontier, column) are explained in the module `learn`.
//!
//! | File | Job |
//! | --- | --- |
//! | `exact`, `sketch` | [`Exact`]: a proof against the target's own model |
//! | `approximate` | [`Tests`]: which tests a hypothesis must pass, in which order |
//! | `guided` | The [sources](TestSource) of test words, and their scheduler |
//! | `complete` | The W method, which rules out a target that is only a little larger |
//! | `queue`, `record` | Leaving out the words that have been tested before |
//! | `comparison` | Asking the oracle and the model about a batch of words |

mod approximate;
mod comparison;
mod complete;
mod distribution;
mod exact;
mod guided;
mod outcome;
mod queue;
mod record;
mod settings;
mod sketch;

pub use approximate::Tests;
pub use comparison::check;
pub use distribution::Distribution;
pub use exact::Exact;
pub use guided::{TestContext, TestSource};
pub use outcome::Outcome;
pub use settings::{Pac, Sampler, TestSettings};

pub(crate) use guided::{Schedule, Scheduler, TableWords};
pub(crate) use queue::SourceId;

pub use crate::learn::teacher::{Counterexample, Equivalence};
