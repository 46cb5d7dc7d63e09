//! Inclusion and equivalence of two automata: matching their letters, and checking the witness.

use super::decide::shortest_difference;
use crate::buchi::automaton::nba::Nba;
use crate::graph::transitions::{Edge, TransitionTable};
use crate::m2ma::Witness;
use crate::words::{Alphabet, Letter, LetterClasses, Word, split_lasso};
use crate::{Limits, Result};

impl Nba {
    /// A lasso that `other` accepts and this one does not; `None` if this one includes it.
    ///
    /// Letters are matched as by [`M2ma::combine`](crate::M2ma::combine). The work can be exponential.
    pub fn missing_word(&self, other: &Self, limits: &Limits) -> Result<Option<Witness>> {
        Pair::new([self, other])?.witness(&[1], limits)
    }

    /// A lasso that exactly one of the two accepts; `None` if they are equivalent.
    pub fn distinguishing_word(&self, other: &Self, limits: &Limits) -> Result<Option<Witness>> {
        Pair::new([self, other])?.witness(&[0, 1], limits)
    }

    /// Whether the word is a well-formed lasso, and accepted.
    pub(crate) fn accepts_word(&self, word: &[Letter]) -> bool {
        split_lasso(word, self.dollar()).is_some_and(|(stem, cycle)| self.accepts(stem, cycle))
    }

    /// The automaton over another alphabet of lassos, which ends in `$`. It reads those letters as `own`, or
    /// not at all.
    pub(crate) fn relabelled(
        &self,
        lassos: &Alphabet,
        own: &[Option<Letter>],
        limits: &Limits,
    ) -> Result<Self> {
        let own = &own[..own.len() - 1];
        let classes = LetterClasses::by_key(own.iter().map(|&letter| Some(self.classes.class_of(letter?))));
        let TransitionTable { initial, edges, .. } = self.in_classes(&classes, own, |_| true, limits)?;
        Self::from_edges(lassos.without_dollar()?, classes, self.states(), initial, edges)
    }

    /// The transitions on the wanted ones of some finer classes.
    fn in_classes(
        &self,
        classes: &LetterClasses,
        own: &[Option<Letter>],
        is_wanted: impl Fn(u32) -> bool,
        limits: &Limits,
    ) -> Result<TransitionTable> {
        let mut parts = vec![Vec::new(); self.classes.count()];
        for (class, letter) in (0..).zip(classes.representatives()) {
            if let Some(own) = own[letter.index()].filter(|_| is_wanted(class)) {
                parts[self.classes.class_of(own)].push(class);
            }
        }
        let edges = self.table.edges.iter();
        let count: usize = edges.clone().map(|edge| parts[edge.class as usize].len()).sum();
        limits.check_memory("an automaton over the letters of both", 4 * count * size_of::<Edge>())?;
        let edges =
            edges.flat_map(|edge| parts[edge.class as usize].iter().map(|&class| Edge { class, ..*edge }));
        Ok(TransitionTable::new(classes.count(), self.states(), self.initial().to_vec(), edges.collect()))
    }
}

/// Two automata over the same classes of one alphabet.
struct Pair<'a> {
    inputs: [&'a Nba; 2],
    alphabet: Alphabet,
    /// How each input reads the alphabet's letters.
    letters: [Vec<Option<Letter>>; 2],
    classes: LetterClasses,
}

impl<'a> Pair<'a> {
    fn new(inputs: [&'a Nba; 2]) -> Result<Self> {
        let [first, second] = inputs;
        let matching = first.alphabet.matched(&first.classes, &second.alphabet, &second.classes)?;
        let letters = [matching.first, matching.second];
        let key = |letter: Letter| {
            [0, 1].map(|side| Some(inputs[side].classes.class_of(letters[side][letter.index()]?)))
        };
        let classes = LetterClasses::by_key(matching.alphabet.letters().map(key));
        Ok(Self { inputs, alphabet: matching.alphabet.with_dollar()?, letters, classes })
    }

    /// One side, and what matters of the other for its words.
    fn problem(&self, side: usize, limits: &Limits) -> Result<[TransitionTable; 2]> {
        let part = |side: usize, is_wanted: &[bool]| {
            let is_wanted = |class| is_wanted[class as usize];
            self.inputs[side].in_classes(&self.classes, &self.letters[side], is_wanted, limits)
        };
        let left = part(side, &vec![true; self.classes.count()])?.trimmed();
        let mut is_used = vec![false; left.classes];
        for edge in left.edges.iter() {
            is_used[edge.class as usize] = true;
        }
        Ok([left, part(1 - side, &is_used)?.trimmed()])
    }

    /// A word that only one of the given sides accepts.
    fn witness(self, sides: &[usize], limits: &Limits) -> Result<Option<Witness>> {
        let problems = sides.iter().map(|&side| self.problem(side, limits)).collect::<Result<Vec<_>>>()?;
        let Some((lasso, is_shortest)) = shortest_difference(&problems, limits)? else { return Ok(None) };
        let word = lasso.to_word(&self.classes);
        let answers = [0, 1].map(|side| self.accepts(side, &word));
        assert!(sides.iter().any(|&side| answers[side] && !answers[1 - side]), "the witness is none");
        Ok(Some(Witness { word, alphabet: self.alphabet, first_accepts: answers[0], is_shortest }))
    }

    /// Asks an input as it was given, so that a fault anywhere on the way would show.
    fn accepts(&self, side: usize, word: &[Letter]) -> bool {
        let input = self.inputs[side];
        let own =
            |letter: &Letter| self.letters[side].get(letter.index()).copied().unwrap_or(Some(input.dollar()));
        word.iter().map(own).collect::<Option<Word>>().is_some_and(|word| input.accepts_word(&word))
    }
}
