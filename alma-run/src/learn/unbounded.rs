//! Warning early that learning may never end.
//!
//! A language that is not regular has a Hankel matrix of infinite rank, so that ever longer words
//! need dimensions of their own. No finite run tells that from a large bound, and the warning names both.

use alma_core::learn::{Event, Hypothesis};
use alma_core::machine_learner::MachineEvent;
use alma_core::words::{Alphabet, Letter, Word};

use crate::output::count::{counted, grouped};

/// A counter, as for brackets, is found a level at a time, and each query lengthens the longest
/// access word. The protocols and validators that we know do that in fewer than half as many queries.
const MANY_RECORDS: u32 = 24;
/// A sum, as in a checksum, is found by one long counterexample. Formats seldom bound a length above
/// this, and a bound above it makes a slow run.
const LONG_ACCESS_WORD: usize = 128;
/// A stack, as for palindromes, makes the dimension grow much faster than the words do. From here on,
/// the table takes millions of words.
const LARGE_DIMENSION: usize = 1024;
/// A random linear system is large too, but its lengths come to rest within a few queries.
const SOME_RECORDS: u32 = 4;
/// Within one query, the access words are looked at only after so many new dimensions.
const DIMENSIONS_BETWEEN_LOOKS: usize = 32;

/// A word in the warning shows at most so many letters and repetitions, so that it fits a line.
const SHOWN_PARTS: usize = 24;
/// A stretch of up to so many letters is shown as a repetition, if it occurs so many times in a row.
const LONGEST_REPEATED: usize = 4;
const FEWEST_REPEATS: usize = 4;

/// Follows the length of the longest access word as the dimension grows.
#[derive(Default)]
pub struct GrowthWatch {
    dimension_at_last_look: usize,
    /// The length of the longest access word after the latest query.
    record_length: usize,
    /// How many queries have set a record, and the dimension after the latest of them.
    records: u32,
    dimension_at_record: usize,
    has_warned: bool,
}

impl GrowthWatch {
    /// The warning, if this event is the first to call for it.
    pub fn observe(&mut self, event: Event, hypothesis: &Hypothesis) -> Option<String> {
        let dimension = hypothesis.dimension();
        let is_due =
            event == Event::Queried || dimension >= self.dimension_at_last_look + DIMENSIONS_BETWEEN_LOOKS;
        if self.has_warned || !is_due {
            return None;
        }
        self.dimension_at_last_look = dimension;
        let longest = hypothesis.access_words().into_iter().max_by_key(Word::len)?;
        let is_endless =
            self.seems_endless(event == Event::Queried, hypothesis.alphabet(), dimension, &longest);
        is_endless.then(|| warning(hypothesis.alphabet(), dimension, false, &longest))
    }

    /// The same for a language that is sifted.
    pub fn observe_sifting(&mut self, event: MachineEvent, alphabet: &Alphabet) -> Option<String> {
        let MachineEvent::Grown { size, lists_states, longest_access_word } = event else { return None };
        let is_endless = !self.has_warned && self.seems_endless(true, alphabet, size, longest_access_word);
        is_endless.then(|| warning(alphabet, size, lists_states, longest_access_word))
    }

    fn seems_endless(
        &mut self,
        is_query: bool,
        alphabet: &Alphabet,
        dimension: usize,
        longest: &[Letter],
    ) -> bool {
        if is_query && longest.len() > self.record_length {
            self.record_length = longest.len();
            self.records += 1;
            self.dimension_at_record = dimension;
        }

        // Lassos of a small Büchi automaton often have such a dimension, so there it is no sign.
        let is_large = dimension >= LARGE_DIMENSION && alphabet.dollar().is_none();
        let still_lengthens = self.records >= SOME_RECORDS && 2 * self.dimension_at_record > dimension;
        self.has_warned = self.records >= MANY_RECORDS
            || longest.len() >= LONG_ACCESS_WORD
            || (is_large && still_lengthens);
        self.has_warned
    }
}

/// Each prefix of an access word is one too.
fn warning(alphabet: &Alphabet, size: usize, lists_states: bool, longest: &[Letter]) -> String {
    let words = [4, 2, 1].map(|part| abridged(alphabet, &longest[..longest.len().div_ceil(part)]));
    let (measure, unit) =
        if lists_states { ("number of states", "state") } else { ("dimension", "dimension") };
    format!(
        "The {measure} is {}, and keeps growing with the length of the counterexamples. The language may not be \
         regular, or may have a large bound. Each of these words, and each start of one, needed a {unit} of its own:\n  \
         {}\n\
         If the run goes on too long, set limits.max_dimension, or let the oracle reject words above some length.",
        grouped(size as u64),
        words.join("\n  ")
    )
}

/// A word with its repetitions counted, as in `a×40 [b c]×5`, and cut short if it is still long.
fn abridged(alphabet: &Alphabet, word: &[Letter]) -> String {
    let mut parts = Vec::new();
    let mut rest = word;
    while !rest.is_empty() && parts.len() < SHOWN_PARTS {
        let repeats =
            |length: usize| rest.chunks(length).take_while(|&chunk| chunk == &rest[..length]).count();
        let repeated =
            (1..=LONGEST_REPEATED.min(rest.len())).find(|&length| repeats(length) >= FEWEST_REPEATS);
        let (length, times) = repeated.map_or((1, 1), |length| (length, repeats(length)));
        let stretch = alphabet.spell(&rest[..length]);
        parts.push(match repeated {
            None => stretch,
            Some(1) => format!("{stretch}×{times}"),
            Some(_) => format!("[{stretch}]×{times}"),
        });
        rest = &rest[length * times..];
    }
    if !rest.is_empty() {
        parts.push(format!("and {}", counted(rest.len() as u64, "more letter", "more letters")));
    }
    parts.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repetitions_are_counted_and_long_words_are_cut() {
        let alphabet = Alphabet::new("abcde".chars()).unwrap();
        let show = |text: &str| abridged(&alphabet, &alphabet.parse(text).unwrap());
        assert_eq!(show("aaaaabcbcbcbcbaaa"), "a×5 [b c]×4 b a a a");
        assert!(show(&"abcde".repeat(6)).ends_with("a b c d and 6 more letters"));
    }
}
