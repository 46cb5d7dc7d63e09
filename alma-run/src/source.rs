//! What all kinds of oracles can be asked.

pub(crate) mod stepwise;

use alma_core::machine::LinearMachine;
use alma_core::oracle::{Membership, System};
use alma_core::words::{Alphabet, Word};
use alma_core::{Limits, M2ma};

/// An open oracle of either kind.
#[non_exhaustive]
pub enum Opened {
    /// It answers yes or no.
    Language(Box<dyn Source>),
    /// It answers with outputs.
    System(Box<dyn SystemSource>),
}

/// A system with outputs, however it is reached. After [`run`](System::run), single steps start with a reset.
pub trait SystemSource: System {
    /// Its machine, if it has one. That has the run's letters, but perhaps in another order, and may
    /// name the outputs that the run takes as bits.
    fn machine(&mut self, _limits: &Limits) -> alma_core::Result<Option<LinearMachine>> {
        Ok(None)
    }

    /// Ends the system, which may fail at that too.
    fn close(&mut self) -> alma_core::Result<()>;
}

/// An oracle that answers yes or no, however it is reached, before any cache or vote is put in front of it.
pub trait Source: Membership {
    /// An M2MA of the language, if the oracle has one.
    fn model(&mut self, _alphabet: &Alphabet) -> alma_core::Result<Option<M2ma>> {
        Ok(None)
    }

    /// The result of the oracle's own search, if it has one.
    fn counterexample(&mut self, _hypothesis: &M2ma) -> alma_core::Result<Option<Verdict>> {
        Ok(None)
    }

    /// Ends the oracle, which may fail at that too.
    fn close(&mut self) -> alma_core::Result<()>;
}

/// What an oracle's own search says of a hypothesis.
pub enum Verdict {
    /// It is wrong about this word.
    Counterexample(Word),
    /// It is proven right.
    Equivalent,
    /// Neither is known.
    NoneFound,
}
