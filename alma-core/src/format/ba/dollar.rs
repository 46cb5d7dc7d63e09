//! What `$` means in an automaton over finite words.
//!
//! It is a letter like any other, unless the file is the DFA of a model of lassos. BA has no header, and
//! not all its readers take comments, so the names of the states say which.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::buchi::State;
use crate::words::{Alphabet, Letter};

/// The initial state of a DFA of lassos, as it is written with [`state_prefix`].
pub const START_OF_LASSOS: &str = "[lasso0]";
/// The initial state of any DFA that a release without [`state_prefix`] wrote.
pub const UNMARKED_START: &str = "[0]";

/// What stands before the number in the name of each state of a DFA.
pub fn state_prefix(alphabet: &Alphabet) -> &'static str {
    match alphabet.dollar() {
        Some(_) => "lasso",
        None if alphabet.has_ordinary_dollar() => "finite",
        None => "",
    }
}

/// How much of a lasso u $ v has been read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    InStem,
    AfterDollar,
    InCycle,
    AfterSecondDollar,
}

impl Place {
    fn after(self, is_dollar: bool) -> Self {
        match (self, is_dollar) {
            (Self::InStem, false) => Self::InStem,
            (Self::InStem, true) => Self::AfterDollar,
            (Self::AfterDollar | Self::InCycle, false) => Self::InCycle,
            _ => Self::AfterSecondDollar,
        }
    }
}

/// Whether a file is what a release without state prefixes wrote for a model of lassos: a complete DFA, listed
/// state by state, whose last letter is `$`, and which accepts only well-formed lassos.
pub fn is_unmarked_dfa_of_lassos(
    alphabet: &Alphabet,
    start: State,
    finals: &[State],
    transitions: &[(State, Letter, State)],
) -> bool {
    let dollar = Letter(alphabet.size() as u32 - 1);
    // What is left over is the one transition of the state that is added where no other accepts.
    let rows = transitions.chunks_exact(alphabet.size());
    if alphabet.name(dollar) != "$" || rows.remainder().len() > 1 {
        return false;
    }
    let mut row_of = FxHashMap::default();
    for row in rows {
        let source = row[0].0;
        let is_complete =
            row.iter().zip(alphabet.letters()).all(|(edge, letter)| (edge.0, edge.1) == (source, letter));
        if !is_complete || row_of.insert(source, row).is_some() {
            return false;
        }
    }
    let finals: FxHashSet<_> = finals.iter().collect();
    let mut pending = vec![(start, Place::InStem)];
    let mut seen = FxHashSet::from_iter(pending.clone());
    while let Some((state, place)) = pending.pop() {
        let Some(row) = row_of.get(&state) else { return false };
        if finals.contains(&state) && place != Place::InCycle {
            return false;
        }
        for &(_, letter, target) in *row {
            let next = (target, place.after(letter == dollar));
            if seen.insert(next) {
                pending.push(next);
            }
        }
    }
    true
}
