//! What all kinds of oracles can be asked.

use alma_core::M2ma;
use alma_core::oracle::Membership;
use alma_core::words::{Alphabet, Word};

/// What stands at the bottom of the wrappers.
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
