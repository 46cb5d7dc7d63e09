//! One alphabet for two automata.

use super::alphabet::Alphabet;
use super::classes::LetterClasses;
use super::diagram::{Diagram, Node};
use super::labelling::letters_within;
use super::propositions::Propositions;
use super::valuation_letters::add_part;
use crate::letter::Letter;
use crate::{Error, Result};

/// A common alphabet, and for each of its letters one that acts like it in either automaton.
/// An automaton has no transition on a letter for which it has `None`.
pub struct Matching {
    pub alphabet: Alphabet,
    pub first: Vec<Option<Letter>>,
    pub second: Vec<Option<Letter>>,
}

impl Alphabet {
    /// Valuations are matched by their propositions, and an automaton ignores those that only the
    /// other has. Named letters are matched by name, over the union; but where they are the other's
    /// propositions, each is the valuation in which it alone holds, as in HOA that is written of them.
    pub(crate) fn matched(
        &self,
        classes: &LetterClasses,
        other: &Self,
        other_classes: &LetterClasses,
    ) -> Result<Matching> {
        if self == other {
            let same: Vec<_> = self.letters().map(Some).collect();
            return Ok(Matching { alphabet: self.clone(), first: same.clone(), second: same });
        }
        if self.dollar().is_some() != other.dollar().is_some() {
            let message = "one automaton reads infinite words, as lassos u $ v, and the other finite ones";
            return Err(Error::Invalid(message.into()));
        }
        match Side::of(self, classes, other)
            .and_then(|first| Some([first, Side::of(other, other_classes, self)?]))
        {
            Some(sides) => by_propositions(sides),
            None => by_name(self, other),
        }
    }

    fn names_but_dollar(&self) -> impl Iterator<Item = &String> + Clone {
        self.names().iter().filter(|name| self.has_ordinary_dollar() || *name != "$")
    }
}

fn by_name(first: &Alphabet, second: &Alphabet) -> Result<Matching> {
    let [only_first, only_second] = [(first, second), (second, first)].map(|(ours, theirs)| {
        ours.names().iter().filter(|name| theirs.letter(name).is_none()).collect::<Vec<_>>()
    });
    if !only_first.is_empty() && only_first.len() == first.names_but_dollar().count() {
        return Err(Error::Invalid(format!(
            "the alphabets cannot be matched: they share no letter\n  first:  {}\n  second: {}",
            first.summary(),
            second.summary()
        )));
    }
    let alphabet = if only_second.is_empty() {
        first.clone()
    } else {
        let union = Alphabet::finite(first.names_but_dollar().chain(only_second.iter().copied()))?;
        if first.dollar().is_some() { union.with_dollar()? } else { union }
    };
    for (side, only) in [("first", only_first), ("second", only_second)] {
        if let Ok(only) = Alphabet::finite(only) {
            log::warn!(target: "note",
                "only the {side} automaton has {}, on which the other has no transition",
                only.summary()
            );
        }
    }
    let read_by = |side: &Alphabet| alphabet.names().iter().map(|name| side.letter(name)).collect();
    Ok(Matching { first: read_by(first), second: read_by(second), alphabet })
}

/// How one automaton reads valuations.
struct Side {
    propositions: Propositions,
    /// Its leaves are letters, or [`NO_LETTER`].
    letter_of: Diagram,
    dollar: Option<Letter>,
}

const NO_LETTER: u32 = u32::MAX;

impl Side {
    fn of(alphabet: &Alphabet, classes: &LetterClasses, other: &Alphabet) -> Option<Self> {
        let dollar = alphabet.dollar();
        if let Some(letters) = alphabet.valuations() {
            let letter_of = letters.diagram(classes).map(|class| classes.representatives()[class as usize].0);
            return Some(Self { propositions: letters.propositions().clone(), letter_of, dollar });
        }
        let theirs = other.propositions()?;
        if alphabet.names_but_dollar().any(|name| theirs.place(name).is_none()) {
            return None;
        }
        log::warn!(target: "note", "a named letter is compared with the valuation in which only its proposition holds");
        let propositions = Propositions(alphabet.names_but_dollar().cloned().collect());
        let letters: Vec<_> = alphabet.letters().filter(|&letter| Some(letter) != dollar).collect();
        let end = letters.len() as u32;
        let letter_of = Diagram::unfold_small((0, None), |&(next, found): &(u32, Option<u32>)| match found {
            _ if next == end => Node::Leaf(found.unwrap_or(NO_LETTER)),
            None => Node::Test(next, (next + 1, None), (next + 1, Some(letters[next as usize].0))),
            Some(_) => Node::Test(next, (next + 1, found), (end, None)),
        });
        Some(Self { propositions, letter_of, dollar })
    }
}

fn by_propositions([first, second]: [Side; 2]) -> Result<Matching> {
    let mut all = first.propositions.clone();
    let mut place_of = |name: &String| {
        all.place(name).unwrap_or_else(|| {
            all.0.push(name.clone());
            all.0.len() as u32 - 1
        })
    };
    let places: Vec<_> = second.propositions.0.iter().map(&mut place_of).collect();
    all.check().map_err(|error| Error::Invalid(format!("in the two automata together, {error}")))?;
    let mut pairs = Vec::new();
    let parts = first.letter_of.combine(&second.letter_of.renumbered(&places)?, |ours, theirs| {
        add_part(&mut pairs, [ours, theirs])
    })?;
    let (alphabet, part_of) = letters_within(all, parts)?;
    let read_by = |side: usize, dollar: Option<Letter>| {
        let letters = part_of.iter().map(|&part| pairs[part as usize][side]);
        letters
            .map(|letter| (letter != NO_LETTER).then_some(Letter(letter)))
            .chain(dollar.map(Some))
            .collect()
    };
    Ok(Matching {
        alphabet: if first.dollar.is_some() { alphabet.with_dollar()? } else { alphabet },
        first: read_by(0, first.dollar),
        second: read_by(1, second.dollar),
    })
}
