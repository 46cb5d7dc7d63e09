//! Boolean operations and decisions on languages.
//!
//! Of an automaton over [lassos](Alphabet::dollar), only the well-formed ones count,
//! and no result or witness holds any other word.

use super::M2ma;
use crate::gf2::{BitMatrix, BitVector, bits};
use crate::words::{Alphabet, LetterClasses, Word};
use crate::{Limits, Result};

/// A way to [combine](M2ma::combine) two languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// The words of both.
    And,
    /// The words of either.
    Or,
    /// The words of exactly one.
    Xor,
    /// The words of the first that are not in the second.
    Minus,
}

impl M2ma {
    /// The minimal automaton of the combined languages.
    ///
    /// Letters are matched by name, and valuations by their propositions; other alphabets are an
    /// error. Of lassos, only the well-formed ones count, here and in the other operations.
    pub fn combine(&self, operation: Operation, other: &Self, limits: &Limits) -> Result<Self> {
        let (first, second) = self.operands(other, limits)?;
        let combined = match operation {
            Operation::And => first.product(&second, limits)?,
            Operation::Or => first.product(&second, limits)?.sum(&first).sum(&second),
            Operation::Xor => first.sum(&second),
            Operation::Minus => first.product(&second, limits)?.sum(&first),
        };
        combined.with_evidence(self.evidence.max(other.evidence)).minimized(limits)
    }

    /// The minimal automaton of the words, or well-formed lassos, that this one rejects.
    pub fn complement(&self, limits: &Limits) -> Result<Self> {
        let rest = self.clone().well_formed_part(limits)?.sum(&Self::universe(&self.alphabet));
        rest.with_evidence(self.evidence).minimized(limits)
    }

    /// A shortest accepted word; `None` if the language is empty.
    pub fn shortest_word(&self, limits: &Limits) -> Result<Option<Word>> {
        self.clone().well_formed_part(limits)?.first_accepted(limits)
    }

    /// A shortest word that exactly one of the two accepts, with the alphabet that both were
    /// matched on; `None` if they are equivalent.
    ///
    /// ```
    /// use alma_core::{Limits, Random, generate, words::Alphabet};
    ///
    /// let (alphabet, limits) = (Alphabet::new(["a", "b"])?, Limits::default());
    /// let automaton = generate::m2ma(&alphabet, 20, &mut Random::new(1));
    /// let twice = automaton.complement(&limits)?.complement(&limits)?;
    /// assert!(automaton.distinguishing_word(&twice, &limits)?.is_none());
    /// # Ok::<(), alma_core::Error>(())
    /// ```
    pub fn distinguishing_word(&self, other: &Self, limits: &Limits) -> Result<Option<Witness>> {
        let (first, second) = self.operands(other, limits)?;
        Ok(first.sum(&second).first_accepted(limits)?.map(|word| first.witness(word, true)))
    }

    /// A word that `other` accepts and this one does not; `None` if this one includes it. It is a shortest
    /// one unless the product of the two outgrows the limits.
    pub fn missing_word(&self, other: &Self, limits: &Limits) -> Result<Option<Witness>> {
        let (first, second) = self.operands(other, limits)?;
        let rejected = first.sum(&Self::universe(&first.alphabet));
        Ok(first
            .word_beyond(&second, &rejected, limits)?
            .map(|(word, is_shortest)| first.witness(word, is_shortest)))
    }

    pub(crate) fn witness(&self, word: Word, is_shortest: bool) -> Witness {
        Witness { first_accepts: self.accepts(&word), alphabet: self.alphabet.clone(), word, is_shortest }
    }

    fn first_accepted(&self, limits: &Limits) -> Result<Option<Word>> {
        self.first_word(self, limits, |state| bits::dot(state, self.finals.words()))
    }

    fn operands(&self, other: &Self, limits: &Limits) -> Result<(Self, Self)> {
        let (first, second) = self.aligned(other)?;
        Ok((first.well_formed_part(limits)?, second.well_formed_part(limits)?))
    }

    /// All words, or all well-formed lassos.
    pub(super) fn universe(alphabet: &Alphabet) -> Self {
        let dollar = alphabet.dollar();
        let classes = LetterClasses::by_key(alphabet.letters().map(|letter| Some(letter) == dollar));
        // The states of the lassos: in u, just after `$`, in v.
        let size = if dollar.is_some() { 3 } else { 1 };
        let matrix = |&letter| {
            let steps: &[_] = if Some(letter) == dollar { &[(0, 1)] } else { &[(0, 0), (1, 2), (2, 2)] };
            BitMatrix::from_fn(size, size, |from, to| steps.contains(&(from, to))).into()
        };
        let matrices = classes.representatives().iter().map(matrix).collect();
        Self::from_parts(
            alphabet,
            &classes,
            BitVector::unit(size, 0),
            matrices,
            BitVector::unit(size, size - 1),
        )
    }

    /// All words that are not lassos: those with no `$`, with several, or with nothing after it.
    pub(super) fn malformed_lassos(alphabet: &Alphabet) -> Self {
        let mut everything = Self::empty(alphabet);
        everything.finals.set(0, true);
        Self::universe(alphabet).sum(&everything)
    }

    /// The same language without malformed lassos.
    pub(crate) fn well_formed_part(self, limits: &Limits) -> Result<Self> {
        if self.alphabet.dollar().is_none() {
            return Ok(self);
        }
        if self.is_large_and_sparse() && self.has_only_well_formed_words(limits)? {
            return Ok(self);
        }
        let malformed = Self::malformed_lassos(&self.alphabet);
        let Some(word) = malformed.common_word(&self, limits)? else { return Ok(self) };
        let word = self.alphabet.describe(&word);
        log::warn!(
            "this model stands for infinite words, so the malformed lassos it accepts, such as {word}, are left out"
        );
        Self::universe(&self.alphabet).product(&self, limits)
    }
}

/// A word on which two automata differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The word.
    pub word: Word,
    /// The alphabet that the two were matched on.
    pub alphabet: Alphabet,
    /// Whether it is the first automaton that accepts the word.
    pub first_accepts: bool,
    /// Whether no such word is shorter, for certain.
    pub is_shortest: bool,
}
