//! A system's outputs as the yes-or-no answers that the table asks for.

use rustc_hash::FxHashMap;

use crate::Result;
use crate::gf2::BitMatrix;
use crate::machine::MachineKind;
use crate::machine_learner::outputs::number;
use crate::oracle::{Block, Membership, NodeId, ObservationTree, Observer};
use crate::words::{Letter, Word, Words, spell};

/// The cells of a block are observed in batches of about so many words.
const BATCH_WORDS: usize = 4096;

/// What the end markers stand for. A Moore machine has one for each coordinate. A Mealy machine has one for each
/// coordinate and letter, ordered by coordinate, so that a new output only adds markers at the end.
#[derive(Clone, Copy)]
pub(super) struct Markers {
    pub kind: MachineKind,
    pub letters: usize,
}

impl Markers {
    pub fn per_coordinate(self) -> usize {
        self.kind.outputs_per_state(self.letters)
    }

    /// The table's word for one coordinate of the last output on a word.
    pub fn mark(self, word: &[Letter], coordinate: usize) -> Word {
        let (before, last_letter) = match (self.kind, word.split_last()) {
            (MachineKind::Mealy, Some((last, before))) => (before, last.index()),
            _ => (word, 0),
        };
        let marker = Letter((self.letters + coordinate * self.per_coordinate() + last_letter) as u32);
        [before, &[marker]].concat()
    }

    /// The inverse of [`mark`](Self::mark).
    pub fn unmark(self, marked: &[Letter]) -> (Word, usize) {
        let (marker, before) = marked.split_last().expect("the table's words end in a marker");
        let index = marker.index() - self.letters;
        let mut word = before.to_vec();
        if self.kind == MachineKind::Mealy {
            word.push(Letter((index % self.letters) as u32));
        }
        (word, index / self.per_coordinate())
    }
}

/// Answers the table's words from the observation tree, and observes what that lacks.
pub(super) struct Coordinates<'a> {
    pub observer: &'a mut dyn Observer,
    pub markers: Markers,
    pub output_bits: Option<usize>,
}

impl Coordinates<'_> {
    /// The coordinates that are 1 in the output on an observed word.
    pub fn ones(&self, word: &[Letter]) -> Result<Vec<usize>> {
        let tree: &ObservationTree = self.observer.tree();
        let output = tree.descendant(NodeId::ROOT, word).and_then(|node| tree.output(node));
        let output = output.expect("the word was observed");
        Ok(match self.output_bits {
            Some(count) => number(tree.output_name(output), count)?.ones().collect(),
            None => vec![output.index()],
        })
    }
}

impl Membership for Coordinates<'_> {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        let cells: Vec<_> = words.iter().map(|word| self.markers.unmark(word)).collect();
        self.observer.observe(&cells.iter().map(|(word, _)| word).collect())?;
        for (index, (word, coordinate)) in cells.iter().enumerate() {
            answer(index, self.ones(word)?.contains(coordinate));
        }
        Ok(())
    }

    /// Many columns differ only in their coordinate, and one word answers them all.
    fn block(&mut self, block: &Block) -> Result<Option<BitMatrix>> {
        let mut suffixes: Vec<Word> = Vec::new();
        let mut index_of_suffix = FxHashMap::default();
        let mut column_of = FxHashMap::<(usize, usize), Vec<usize>>::default();
        for (column, &node) in block.columns.iter().enumerate() {
            let (suffix, coordinate) = self.markers.unmark(&spell(block.suffixes, node));
            let index = *index_of_suffix.entry(suffix.clone()).or_insert(suffixes.len());
            if index == suffixes.len() {
                suffixes.push(suffix);
            }
            column_of.entry((index, coordinate)).or_default().push(column);
        }

        let mut cells = BitMatrix::zeros(block.rows.len(), block.columns.len());
        let rows_in_batch = BATCH_WORDS.div_ceil(suffixes.len().max(1));
        for (batch, rows) in block.rows.chunks(rows_in_batch).enumerate() {
            let mut words = Words::default();
            for &row in rows {
                let prefix: Word = spell(block.prefixes, row).into_iter().rev().collect();
                for suffix in &suffixes {
                    words.push_joined(&prefix, suffix);
                }
            }
            self.observer.observe(&words)?;
            for (index, word) in words.iter().enumerate() {
                let row = batch * rows_in_batch + index / suffixes.len();
                for coordinate in self.ones(word)? {
                    for &column in column_of.get(&(index % suffixes.len(), coordinate)).into_iter().flatten()
                    {
                        cells.flip(row, column);
                    }
                }
            }
        }
        Ok(Some(cells))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_marked_word_gives_back_its_word_and_coordinate() {
        let word = vec![Letter(2), Letter(0), Letter(1)];
        for kind in [MachineKind::Mealy, MachineKind::Moore] {
            let markers = Markers { kind, letters: 3 };
            for coordinate in 0..4 {
                assert_eq!(markers.unmark(&markers.mark(&word, coordinate)), (word.clone(), coordinate));
            }
        }
    }
}
