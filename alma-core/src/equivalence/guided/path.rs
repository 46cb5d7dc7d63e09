//! Spelling a test word along the reachable vectors, and ending it so that a wrong state would show.

use super::reachable::ReachableVectors;
use crate::Random;
use crate::words::Word;

/// A word so far, and where it has led the hypothesis.
pub(super) struct Path<'a> {
    graph: &'a ReachableVectors,
    pub word: &'a mut Word,
    /// `None` once the path has left the explored states.
    pub state: Option<usize>,
    /// The latest other state on the way.
    previous: usize,
}

impl<'a> Path<'a> {
    /// Overwrites `word` with the access word of `state`.
    pub fn to(state: usize, graph: &'a ReachableVectors, word: &'a mut Word) -> Self {
        *word = graph.access_word(state);
        Self { graph, word, state: Some(state), previous: 0 }
    }

    pub fn to_random_state(graph: &'a ReachableVectors, random: &mut Random, word: &'a mut Word) -> Self {
        Self::to(*random.pick(graph.explored()), graph, word)
    }

    /// Appends the letter of this index.
    pub fn step(&mut self, letter: usize) {
        self.word.push(self.graph.letters[letter]);
        let next = self.successor(letter);
        if let Some(state) = self.state.filter(|_| next != self.state) {
            self.previous = state;
        }
        self.state = next;
    }

    fn successor(&self, letter: usize) -> Option<usize> {
        self.graph.successor(self.state?, letter)
    }

    /// Whether the hypothesis is known to accept nothing after this letter.
    pub fn would_die(&self, letter: usize) -> bool {
        self.successor(letter).is_some_and(|next| self.graph.accepted_suffix(next).is_none())
    }

    /// Steps to a live state; false if none is known. The state is drawn before the letter, so that a
    /// rare path is as likely as a common one.
    pub fn step_alive(&mut self, random: &mut Random) -> bool {
        let moves = self.state.map_or(&[][..], |state| self.graph.live_moves(state));
        if moves.is_empty() {
            return false;
        }
        let letters = random.pick(moves);
        self.step(*random.pick(letters));
        true
    }

    /// The letters that [`end_accepted`](Self::end_accepted) would add.
    pub fn distance_to_acceptance(&self) -> usize {
        self.state.and_then(|state| self.graph.accepted_suffix(state)).map_or(0, <[_]>::len)
    }

    /// Ends with a shortest suffix that the hypothesis accepts, if one is known.
    pub fn end_accepted(self) {
        let suffix = self.state.and_then(|state| self.graph.accepted_suffix(state));
        self.word.extend_from_slice(suffix.unwrap_or_default());
    }

    /// Ends with a suffix that tells the state from another, as the Wp method's identification sets do.
    ///
    /// For a live state, that other is nearly always a similar one. A dead state is equally unlike all
    /// others, so it is told from where the path came from, or from any state.
    pub fn end_identifying(self, random: &mut Random) {
        let Self { graph, word, state, previous } = self;
        let suffix = state.and_then(|state| {
            let accepted = graph.accepted_suffix(state);
            if accepted.is_some() && !random.one_in(6) {
                return graph.separating_suffix(state, graph.similar_state(state, random), random);
            }
            let other = match random.below(8) {
                0..3 => return accepted.or(graph.accepted_suffix(previous)),
                3 => previous,
                4 => graph.successor(state, random.below(graph.letters.len()))?,
                5 | 6 => *random.pick(graph.explored()),
                _ => return None,
            };
            graph.separating_suffix(state, other, random)
        });
        word.extend_from_slice(suffix.unwrap_or_else(|| graph.any_suffix(random)));
    }
}
