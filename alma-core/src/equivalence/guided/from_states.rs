//! Test words that start in a state of the hypothesis, and end so that a wrong state would show.

use super::atlas::Atlas;
use crate::Random;
use crate::words::Word;

pub(super) struct FromStates<'a> {
    pub atlas: &'a Atlas,
    pub random: &'a mut Random,
    pub word: &'a mut Word,
    pub max_length: usize,
}

/// Where a test word has led the hypothesis.
#[derive(Clone, Copy)]
struct Position {
    /// `None` past the edge of the atlas.
    state: Option<usize>,
    /// The latest other state on the way.
    before: usize,
}

impl FromStates<'_> {
    /// The shortest word through the live state of this index.
    pub fn through_state(&mut self, index: usize) {
        let state = self.atlas.live[index];
        self.start_at(state);
        self.word.extend_from_slice(self.atlas.tail(state).unwrap_or_default());
    }

    /// Every state with every middle of `length` letters, as `turn` counts up; then again with other endings.
    pub fn middle(&mut self, length: u32, turn: u64) {
        // Steps of a large prime visit every case once, in an order that spreads a short budget evenly.
        const STRIDE: u128 = (1 << 61) - 1;
        let (states, letters) = (self.atlas.explored(), self.atlas.letters.len());
        let cases = states.len() as u128 * (letters as u128).pow(length);
        let mut case = u128::from(turn) * STRIDE % cases;
        let mut digit = |base: usize| {
            let digit = (case % base as u128) as usize;
            case /= base as u128;
            digit
        };
        let mut at = self.start_at(states[digit(states.len())]);
        (0..length).for_each(|_| self.step(&mut at, digit(letters)));
        self.identify(at);
    }

    /// A random middle, over all letters or over a few, which is what makes a counter count.
    pub fn ramble(&mut self) {
        let (mut at, letters) = (self.start(), self.atlas.letters.len());
        let few = [(); 3].map(|()| self.random.below(letters));
        let is_narrow = self.random.one_in(2);
        for _ in 0..self.length() + 2 {
            let letter = if is_narrow { *self.random.pick(&few) } else { self.random.below(letters) };
            self.step(&mut at, letter);
        }
        self.identify(at);
    }

    /// A walk that stays alive, with a few steps astray.
    pub fn walk(&mut self) {
        let mut at = self.start();
        for _ in 0..self.length() + 1 {
            if self.random.one_in(4) || !self.step_alive(&mut at) {
                let letter = self.random.below(self.atlas.letters.len());
                let is_fatal = |state| {
                    self.atlas.step(state, letter).is_some_and(|next| self.atlas.tail(next).is_none())
                };
                if !at.state.is_some_and(is_fatal) {
                    self.step(&mut at, letter);
                }
            }
        }
        self.identify(at);
    }

    /// A word that the hypothesis accepts. Rare paths are as likely as common ones, since the next
    /// state is drawn before the letter.
    pub fn accepted(&mut self) {
        let mut at = if self.random.one_in(2) { self.start_at(0) } else { self.start() };
        for _ in 0..self.random.up_to(self.max_length) {
            self.step_alive(&mut at);
        }
        self.finish(at);
    }

    /// Repeats a loop of the hypothesis to about `length` letters, and finishes as an accepted word does.
    pub fn pump(&mut self, length: usize) {
        let mut at = self.start();
        let mut visits = vec![(at.state, self.word.len())];
        while visits.len() <= self.max_length && self.step_alive(&mut at) {
            if let Some(&(_, from)) = visits.iter().find(|(state, _)| *state == at.state) {
                let cycle = from..self.word.len();
                let rest = at.state.and_then(|state| self.atlas.tail(state)).map_or(0, <[_]>::len);
                while self.word.len() + cycle.len() + rest <= length {
                    self.word.extend_from_within(cycle.clone());
                }
                break;
            }
            visits.push((at.state, self.word.len()));
        }
        self.finish(at);
    }

    /// Mostly short.
    fn length(&mut self) -> usize {
        let most = if self.random.one_in(4) { self.max_length } else { self.max_length.min(5) };
        self.random.up_to(most)
    }

    fn start(&mut self) -> Position {
        let state = *self.random.pick(self.atlas.explored());
        self.start_at(state)
    }

    fn start_at(&mut self, state: usize) -> Position {
        *self.word = self.atlas.access(state);
        Position { state: Some(state), before: 0 }
    }

    fn step(&mut self, at: &mut Position, letter: usize) {
        self.word.push(self.atlas.letters[letter]);
        let next = at.state.and_then(|state| self.atlas.step(state, letter));
        at.before = at.state.filter(|_| next != at.state).unwrap_or(at.before);
        at.state = next;
    }

    /// False if no step is known to stay alive.
    fn step_alive(&mut self, at: &mut Position) -> bool {
        let moves = at.state.map_or(&[][..], |state| self.atlas.moves(state));
        if !moves.is_empty() {
            let letters = self.random.pick(moves);
            let letter = *self.random.pick(letters);
            self.step(at, letter);
        }
        !moves.is_empty()
    }

    fn finish(&mut self, at: Position) {
        self.word.extend_from_slice(at.state.and_then(|state| self.atlas.tail(state)).unwrap_or_default());
    }

    /// Ends with what tells the state from another, most often from a rival, or with its own tail.
    /// From a dead state, the former is a tail of the other.
    fn identify(&mut self, at: Position) {
        let (atlas, random) = (self.atlas, &mut *self.random);
        let suffix = at.state.and_then(|state| match random.below(8) {
            _ if atlas.tail(state).is_some() && !random.one_in(6) => {
                atlas.separator(state, atlas.rival(state, random), random)
            }
            0..3 => atlas.tail(state).or(atlas.tail(at.before)),
            3 => atlas.separator(state, at.before, random),
            4 => atlas
                .step(state, random.below(atlas.letters.len()))
                .and_then(|next| atlas.separator(state, next, random)),
            5 | 6 => atlas.separator(state, *random.pick(atlas.explored()), random),
            _ => None,
        });
        self.word.extend_from_slice(suffix.unwrap_or_else(|| atlas.any_suffix(random)));
    }
}
