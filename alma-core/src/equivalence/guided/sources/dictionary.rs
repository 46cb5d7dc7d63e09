//! Words with a *piece* put in whole, as from a fuzzer's dictionary. They find a keyword or a handshake,
//! which the oracle rejects until its last letter, so that no other source is led to it.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::path::Path;
use crate::equivalence::guided::source::TestSource;
use crate::words::{Letter, Word, Words};

pub struct Dictionary {
    entries: Words,
    /// Whether a piece is any stretch of an entry, rather than all of it.
    takes_stretches: bool,
    drawn: usize,
}

impl Dictionary {
    pub fn new(pieces: &Words) -> Self {
        Self { entries: pieces.clone(), takes_stretches: false, drawn: 0 }
    }

    /// An example may hold a keyword, but does not say where it starts and ends.
    pub fn of_stretches(examples: &Words) -> Self {
        Self { takes_stretches: true, ..Self::new(examples) }
    }

    fn piece(&self, entry: usize, random: &mut Random) -> &[Letter] {
        let entry = self.entries.get(entry);
        if !self.takes_stretches {
            return entry;
        }
        let ends = [random.up_to(entry.len()), random.up_to(entry.len())];
        &entry[ends[0].min(ends[1])..ends[0].max(ends[1])]
    }

    fn any_piece(&self, random: &mut Random) -> &[Letter] {
        self.piece(random.below(self.entries.len()), random)
    }

    /// Each piece from each state in turn, so that the first words are the pieces alone. The first
    /// pass ends there, and the later ones go on to where the piece might have led.
    fn after_each_state(&self, turn: usize, context: &TestContext, random: &mut Random, word: &mut Word) {
        let piece = self.piece(turn % self.entries.len(), random);
        let round = turn / self.entries.len();
        let Some(graph) = &context.reachable else {
            if round > 0 {
                self.append_filler(context, random, word);
            }
            return word.extend_from_slice(piece);
        };
        let states = graph.explored();
        let state = states[round % states.len()];
        let path = Path::to(state, graph, word);
        path.word.extend_from_slice(piece);
        match round / states.len() {
            0 => {}
            1 => path.end_accepted(),
            _ => word.extend_from_slice(graph.any_suffix(random)),
        }
    }

    /// A piece in a known word, between two letters or in place of a stretch.
    fn in_a_known_word(&self, context: &TestContext, random: &mut Random, word: &mut Word) {
        context.append_known_word(random, word);
        let start = random.up_to(word.len());
        let end = if random.one_in(2) { start } else { start + random.up_to(word.len() - start) };
        word.splice(start..end, self.any_piece(random).iter().copied());
    }

    /// Pieces and letters in a row, for a language that accepts nothing before a second keyword.
    fn in_a_row(&self, context: &TestContext, random: &mut Random, word: &mut Word) {
        if !context.table.is_empty() {
            context.table.append_access_word(random, word);
        }
        word.extend_from_slice(self.any_piece(random));
        self.append_filler(context, random, word);
        if !context.table.is_empty() && random.one_in(2) {
            context.table.append_suffix(random, word);
        }
    }

    /// Appends a piece or a letter, and two times in three goes on.
    fn append_filler(&self, context: &TestContext, random: &mut Random, word: &mut Word) {
        loop {
            if random.one_in(2) {
                word.extend_from_slice(self.any_piece(random));
            } else {
                word.push(*random.pick(context.letters()));
            }
            if random.one_in(3) {
                return;
            }
        }
    }
}

impl TestSource for Dictionary {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        if self.entries.is_empty() {
            return false;
        }
        // Every other word is the next in turn.
        match self.drawn % 4 {
            0 | 2 => self.after_each_state(self.drawn / 2, context, random, word),
            1 => self.in_a_known_word(context, random, word),
            _ => self.in_a_row(context, random, word),
        }
        self.drawn += 1;
        true
    }

    fn restart(&mut self, _: &mut Random) {
        self.drawn = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::{draw, words};

    #[test]
    fn each_piece_is_soon_tried_from_each_state() {
        let drawn = draw(Dictionary::new(&words(&["dad", "ddd"])), 24);
        assert!(drawn.iter().all(|word| word.contains("dad") || word.contains("ddd")));
        for piece in ["dad", "ddd"] {
            for (start, end) in [("", ""), ("a", ""), ("ac", ""), ("", "ac"), ("a", "c")] {
                assert!(drawn.contains(&format!("{start}{piece}{end}")));
            }
        }
    }

    #[test]
    fn a_stretch_of_an_example_is_tried_elsewhere() {
        assert!(draw(Dictionary::of_stretches(&words(&["bdaddb"])), 2000).contains(&"acdadd".into()));
        assert!(draw(Dictionary::of_stretches(&words(&[])), 1).is_empty());
    }
}
