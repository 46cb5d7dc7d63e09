//! Bringing two automata onto one alphabet.

use super::M2ma;
use crate::words::{Alphabet, Letter, Propositions};
use crate::{Error, Result};

impl M2ma {
    /// Both automata over one alphabet. Letters are matched by name. Valuations are matched by
    /// their propositions, and an automaton ignores those that only the other has.
    pub(super) fn aligned(&self, other: &Self) -> Result<(Self, Self)> {
        let (ours, theirs) = (&self.alphabet, &other.alphabet);
        let by_name: Option<Vec<_>> = ours.names().iter().map(|name| theirs.letter(name)).collect();
        if let Some(letters) = by_name.filter(|_| ours.size() == theirs.size()) {
            return Ok((self.clone(), other.relabelled(ours, letters)?));
        }
        if ours.dollar().is_some() != theirs.dollar().is_some() {
            let message = "one automaton reads infinite words (it has the letter `$`), the other finite ones";
            return Err(Error::Invalid(message.into()));
        }
        let (Some(first), Some(second)) = (Propositions::of(ours), Propositions::of(theirs)) else {
            return Err(mismatch(ours, theirs));
        };
        let mut all = first.clone();
        all.0.extend(second.0.iter().filter(|name| !first.0.contains(name)).cloned());
        let alphabet = if ours.dollar().is_some() { all.alphabet()?.with_dollar()? } else { all.alphabet()? };
        let widen = |automaton: &Self, own: &Propositions| {
            let places: Vec<_> =
                own.0.iter().filter_map(|name| all.0.iter().position(|other| other == name)).collect();
            let project = |valuation: u32| {
                Letter(places.iter().enumerate().map(|(bit, place)| (valuation >> place & 1) << bit).sum())
            };
            automaton
                .relabelled(&alphabet, (0..1 << all.0.len()).map(project).chain(automaton.alphabet.dollar()))
        };
        Ok((widen(self, &first)?, widen(other, &second)?))
    }

    /// The automaton over `alphabet` whose letters act, in order, like `letters` do here.
    fn relabelled(&self, alphabet: &Alphabet, letters: impl IntoIterator<Item = Letter>) -> Result<Self> {
        let matrix_of: Vec<_> =
            letters.into_iter().map(|letter| self.classes.class_of(letter) as u32).collect();
        Self::new(
            alphabet.clone(),
            self.initial.clone(),
            self.matrices.clone(),
            &matrix_of,
            self.finals.clone(),
        )
    }
}

fn mismatch(first: &Alphabet, second: &Alphabet) -> Error {
    let only = |ours: &Alphabet, theirs: &Alphabet| {
        ours.names().iter().find(|name| theirs.letter(name).is_none()).cloned()
    };
    let (letter, side) = match only(first, second) {
        Some(letter) => (letter, "first"),
        None => (only(second, first).unwrap_or_default(), "second"),
    };
    Error::Invalid(format!(
        "the alphabets cannot be matched: only the {side} has the letter `{letter}`\n  first:  {}\n  second: {}",
        first.summary(),
        second.summary()
    ))
}
