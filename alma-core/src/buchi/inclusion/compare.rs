//! Emptiness, inclusion and equivalence, on the automata themselves.

use super::decide::shortest_difference;
use crate::buchi::automaton::lasso::{AcceptedLassos, Lasso};
use crate::buchi::automaton::nba::Nba;
use crate::buchi::budget::Budget;
use crate::buchi::membership::search::LassoSearch;
use crate::buchi::witness::shortest::{FIRST_STEPS, SECOND_STEPS, shorten};
use crate::graph::transitions::{Edge, TransitionTable};
use crate::m2ma::Witness;
use crate::words::{Alphabet, Letter, LetterClasses, Word, split_lasso};
use crate::{Limits, Result};

/// Finding an accepted word takes linear time, which should not drown in a hopeless search. So its second
/// try at a shortest gets this many steps divided by the number of states, and the reduction before it a few.
const STEPS_TIMES_STATES: usize = 2_000_000_000;
const STEPS_TO_REDUCE_ONE: usize = 10_000_000;

impl Nba {
    /// An accepted lasso; `None` if the language is empty.
    pub fn accepted_word(&self, limits: &Limits) -> Result<Option<Witness>> {
        let Some((lasso, is_shortest)) = short_lasso(&self.table, limits)? else { return Ok(None) };
        let word = spelled(&lasso, &self.classes);
        assert!(self.accepts_word(&word), "the witness is rejected");
        Ok(Some(Witness { word, alphabet: self.lasso_alphabet.clone(), first_accepts: true, is_shortest }))
    }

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

    /// Accepted lassos u $ v, shortest first: one through each transition that lies on an accepting run,
    /// or through `most` of them. There is none only if the language is empty.
    pub fn accepted_lassos(&self, most: usize) -> Vec<Word> {
        const LETTERS_EACH: usize = 500;
        let (automaton, most) = (self.table.trimmed(), most.max(1));
        let accepted = AcceptedLassos::new(&automaton);
        let mut room = most.saturating_mul(LETTERS_EACH);
        let fits = |lasso: &Lasso| {
            let fits = room > 0;
            room = room.saturating_sub(lasso.len());
            fits
        };
        let mut lassos: Vec<_> = accepted.through_transitions(most).take_while(fits).collect();
        lassos.sort_unstable();
        lassos.dedup();
        lassos.iter().map(|lasso| spelled(lasso, &self.classes)).collect()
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

/// An accepted lasso, and whether it is a shortest.
fn short_lasso(automaton: &TransitionTable, limits: &Limits) -> Result<Option<(Lasso, bool)>> {
    // Nothing is shorter than one letter forever, and trying them all takes each transition at most once.
    let first_edges = automaton.initial.iter().flat_map(|state| automaton.edges_from(state.index()));
    let mut first_moves: Vec<_> = first_edges.map(|edge| (edge.class, edge.target)).collect();
    first_moves.sort_unstable();
    let mut search = LassoSearch::default();
    for moves in first_moves.chunk_by(|a, b| a.0 == b.0) {
        let cycle = vec![moves[0].0];
        if search.accepts_from(automaton, moves.iter().map(|&(_, target)| target), &cycle) {
            return Ok(Some((Lasso { stem: Vec::new(), cycle }, true)));
        }
    }

    let automaton = automaton.trimmed();
    let Some(mut lasso) = AcceptedLassos::new(&automaton).short() else { return Ok(None) };
    let nothing = TransitionTable::new(automaton.classes, 0, Vec::new(), Vec::new());
    let second_steps =
        |automaton: &TransitionTable| SECOND_STEPS.min(STEPS_TIMES_STATES / automaton.states());
    let mut is_shortest = shorten(&mut lasso, &automaton, &nothing, FIRST_STEPS, limits)?;
    if !is_shortest && second_steps(&automaton) > 2 * FIRST_STEPS {
        let reduced = automaton.reduced_within(&mut Budget::new(STEPS_TO_REDUCE_ONE, limits))?;
        is_shortest = shorten(&mut lasso, &reduced, &nothing, second_steps(&reduced), limits)?;
    }
    Ok(Some((lasso, is_shortest)))
}

fn spelled(lasso: &Lasso, classes: &LetterClasses) -> Word {
    let letter = |&class: &u32| classes.representatives()[class as usize];
    let dollar = Letter(classes.numbers().len() as u32);
    lasso.stem.iter().map(letter).chain([dollar]).chain(lasso.cycle.iter().map(letter)).collect()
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
        left.edges.iter().for_each(|edge| is_used[edge.class as usize] = true);
        Ok([left, part(1 - side, &is_used)?.trimmed()])
    }

    /// A word that only one of the given sides accepts.
    fn witness(self, sides: &[usize], limits: &Limits) -> Result<Option<Witness>> {
        let problems = sides.iter().map(|&side| self.problem(side, limits)).collect::<Result<Vec<_>>>()?;
        let Some((lasso, is_shortest)) = shortest_difference(&problems, limits)? else { return Ok(None) };
        let word = spelled(&lasso, &self.classes);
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
