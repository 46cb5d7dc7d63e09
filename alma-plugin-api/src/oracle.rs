//! The traits that an author implements.

use crate::{Batch, Block, Cells, Description, Model, Result, Word};

/// Knows which finite words are in a language. Only [`member`](Self::member) is required.
pub trait Oracle {
    /// Whether the word is in the language. The same word must always get the same answer.
    fn member(&mut self, word: Word) -> Result<bool>;

    /// What the oracle knows about itself, such as its alphabet. Asked once, first.
    fn describe(&self) -> Description {
        Description::default()
    }

    /// The answers for many words, in order, if that is faster than one at a time.
    fn members(&mut self, _words: Batch) -> Result<Option<Vec<bool>>> {
        Ok(None)
    }

    /// The answers for prefixes × suffixes. Targets of thousands of dimensions need this.
    ///
    /// An oracle that [reads lassos](Description::lasso) must reject the malformed ones here.
    fn block(&mut self, _block: Block) -> Result<Option<Cells>> {
        Ok(None)
    }

    /// An M2MA of the language, minimal or not. It makes the result exact.
    ///
    /// Fail with [`Error::limit`](crate::Error::limit) if it would be too large.
    fn model(&mut self) -> Result<Option<Model>> {
        Ok(None)
    }

    /// The oracle's own search for a word that the hypothesis is wrong about.
    fn counterexample(&mut self, _hypothesis: &Model) -> Result<Option<Verdict>> {
        Ok(None)
    }
}

/// How an oracle's own search for a counterexample went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The hypothesis is wrong about the word with these [indices](Word::indices).
    Counterexample(Vec<u32>),
    /// There provably is none. The result counts as exact.
    Equivalent,
    /// None was found. The host goes on with its tests.
    NoneFound,
}

/// Knows which infinite words are in a language.
///
/// ```
/// use alma_plugin_api::{LassoOracle, Result, Word};
///
/// struct InfinitelyManyA;
///
/// impl LassoOracle for InfinitelyManyA {
///     fn accepts(&mut self, _u: Word, v: Word) -> Result<bool> {
///         Ok(v.letters().any(|letter| letter == "a"))
///     }
/// }
/// ```
///
/// For the optional abilities, implement [`Oracle`] with [`Description::lasso`] set.
pub trait LassoOracle {
    /// Whether u v v v … is in the language. `v` is never empty, and neither has a `$`.
    fn accepts(&mut self, u: Word, v: Word) -> Result<bool>;

    /// What the oracle knows about itself, such as its alphabet. Asked once, first.
    fn describe(&self) -> Description {
        Description::default()
    }
}

/// A [`LassoOracle`] as an oracle of the finite words u $ v.
pub(crate) struct Lassos<T>(pub T);

impl<T: LassoOracle> Oracle for Lassos<T> {
    fn member(&mut self, word: Word) -> Result<bool> {
        word.split_lasso().map_or(Ok(false), |(u, v)| self.0.accepts(u, v))
    }

    fn describe(&self) -> Description {
        Description { lasso: true, ..self.0.describe() }
    }
}
