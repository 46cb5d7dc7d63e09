//! The accepted words in order.
//!
//! A depth-first search for each length takes a letter only if the suffix space says that an accepted
//! word lies behind it. So it never backs out of a dead end, and each word costs polynomial time.

use super::suffix_spaces::SuffixSpaces;
use crate::words::{Letter, Word};
use crate::{Limits, M2ma, Result};

/// The words that a model accepts, by length and then in the alphabet's order. It ends after an error.
#[derive(Debug)]
pub struct AcceptedWords {
    model: M2ma,
    spaces: SuffixSpaces,
    limits: Limits,
    /// The length that is being searched, or will be next if the path is empty.
    length: usize,
    last_length: usize,
    /// One step for each letter of the word that was listed last.
    path: Vec<Step>,
}

#[derive(Debug)]
struct Step {
    /// The state before the letter.
    state: Vec<u64>,
    /// For each class of letters, whether an accepted word of the right length goes on with it.
    is_viable: Vec<bool>,
    letter: Letter,
}

impl M2ma {
    /// The accepted words, by length and then in the alphabet's order. This needs no DFA.
    ///
    /// ```
    /// use alma_core::{Limits, M2ma, words::Alphabet};
    ///
    /// let (alphabet, limits) = (Alphabet::new(["a", "b"])?, Limits::default());
    /// let everything = M2ma::empty(&alphabet).complement(&limits)?;
    /// let fifth = everything.accepted_words(&limits)?.nth(4).unwrap()?;
    /// assert_eq!(alphabet.spell(&fifth), "a b");
    /// # Ok::<(), alma_core::Error>(())
    /// ```
    pub fn accepted_words(&self, limits: &Limits) -> Result<AcceptedWords> {
        let model = self.minimal_well_formed(limits)?;
        Ok(AcceptedWords {
            spaces: SuffixSpaces::new(&model),
            model,
            limits: limits.clone(),
            length: 0,
            last_length: usize::MAX,
            path: Vec::new(),
        })
    }

    /// The minimal model of the same language, without any malformed lassos.
    pub(crate) fn minimal_well_formed(&self, limits: &Limits) -> Result<Self> {
        self.clone().well_formed_part(limits)?.minimized(limits)
    }
}

impl AcceptedWords {
    /// Starts again, with only the words of one length.
    pub fn of_length(self, length: usize) -> Self {
        Self { length, last_length: length, path: Vec::new(), ..self }
    }

    fn next_word(&mut self) -> Result<Option<Word>> {
        self.limits.check_stop()?;
        if !self.path.is_empty() {
            if let Some(state) = self.turn_off() {
                return Ok(Some(self.complete(state)));
            }
            self.length += 1;
        }
        while self.length <= self.last_length {
            self.spaces.extend_to(self.length, &self.limits)?;
            if self.spaces.basis(self.length).rows() == 0 {
                break;
            }
            let initial = self.model.initial().words().to_vec();
            if self.spaces.can_accept(&initial, self.length) {
                let step_bytes = size_of::<Step>() + size_of_val(&*initial) + self.model.classes().count();
                self.limits.check_memory("listing words of this length", self.length * step_bytes)?;
                let word = self.complete(initial);
                // The empty word leaves no path to go on from.
                self.length += usize::from(word.is_empty());
                return Ok(Some(word));
            }
            self.length += 1;
        }
        Ok(None)
    }

    /// Changes the last letter that has a later choice, drops those behind it, and returns the new state.
    fn turn_off(&mut self) -> Option<Vec<u64>> {
        while let Some(mut step) = self.path.pop() {
            if let Some(letter) = self.first_viable(&step.is_viable, step.letter.index() + 1) {
                step.letter = letter;
                let state = self.successor(&step.state, letter);
                self.path.push(step);
                return Some(state);
            }
        }
        None
    }

    /// Extends the path, which ends in `state`, to the first accepted word of the present length.
    fn complete(&mut self, mut state: Vec<u64>) -> Word {
        while self.path.len() < self.length {
            let remaining = self.length - self.path.len() - 1;
            let leads_on = |&letter| self.spaces.can_accept(&self.successor(&state, letter), remaining);
            let is_viable: Vec<_> = self.model.classes().representatives().iter().map(leads_on).collect();
            let letter = self.first_viable(&is_viable, 0).expect("the state accepts a suffix of this length");
            let next = self.successor(&state, letter);
            self.path.push(Step { state, is_viable, letter });
            state = next;
        }
        self.path.iter().map(|step| step.letter).collect()
    }

    fn first_viable(&self, is_viable: &[bool], from: usize) -> Option<Letter> {
        let classes = &self.model.classes().numbers()[from..];
        let place = classes.iter().position(|&class| is_viable[class as usize])?;
        Some(Letter((from + place) as u32))
    }

    fn successor(&self, state: &[u64], letter: Letter) -> Vec<u64> {
        let mut next = vec![0; state.len()];
        self.model.matrix(letter).apply_to_one(state, &mut next);
        next
    }
}

impl Iterator for AcceptedWords {
    type Item = Result<Word>;

    fn next(&mut self) -> Option<Result<Word>> {
        let next = self.next_word();
        if next.is_err() {
            self.path.clear();
            (self.length, self.last_length) = (1, 0);
        }
        next.transpose()
    }
}
