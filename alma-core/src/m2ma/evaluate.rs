//! Running many words at once.

use super::M2ma;
use crate::gf2::{BitMatrix, BitVector, Matrix, bits};
use crate::words::Words;

/// The most memory, in machine words, for the states of the words that run together.
const STATE_WORDS: usize = 1 << 21;

impl M2ma {
    /// Whether the automaton accepts each word. Much faster than one word at a time.
    pub fn accepts_all(&self, words: &Words) -> BitVector {
        let table_entries = self.matrices.len() * self.dimension().div_ceil(8) * 256;
        if self.dimension() > 64 {
            let together = (STATE_WORDS / bits::words_for(self.dimension())).max(1);
            let mut answers = BitVector::zeros(words.len());
            for first in (0..words.len()).step_by(together) {
                self.run_in_step(words, first..words.len().min(first + together), &mut answers);
            }
            answers
        } else if table_entries > 4 * words.letters().len() {
            words.iter().map(|word| self.accepts(word)).collect()
        } else {
            match self.dimension().div_ceil(8) {
                1 => self.run_on_tables::<1>(words),
                2 => self.run_on_tables::<2>(words),
                3 | 4 => self.run_on_tables::<4>(words),
                _ => self.run_on_tables::<8>(words),
            }
        }
    }

    /// A state is one machine word, and a step looks up the image of each of its bytes.
    fn run_on_tables<const BYTES: usize>(&self, words: &Words) -> BitVector {
        let tables: Vec<[[u64; 256]; BYTES]> = self.matrices.iter().map(byte_images).collect();
        let initial = self.initial.words()[0];
        let finals = self.finals.words()[0];
        let step = |state: u64, &letter| {
            let table = tables[self.classes.class_of(letter)].iter();
            table.zip(state.to_le_bytes()).fold(0, |image, (images, byte)| image ^ images[usize::from(byte)])
        };
        words.iter().map(|word| bits::dot(&[word.iter().fold(initial, step)], &[finals])).collect()
    }

    /// All words advance a letter at a time, which makes a step one product for each class. Words
    /// share a state while they share a prefix, and drop out when it is zero.
    fn run_in_step(&self, words: &Words, which: std::ops::Range<usize>, answers: &mut BitVector) {
        let mut states = BitMatrix::from(&self.initial);
        let mut running: Vec<(usize, u32)> = which.map(|word| (word, 0)).collect();
        let mut waiting = vec![Vec::new(); self.matrices.len()];
        let mut position = 0;
        while !running.is_empty() {
            for (word, state) in running.drain(..) {
                let vector = states.row(state as usize);
                match words.get(word).get(position) {
                    None => answers.set(word, bits::dot(vector, self.finals.words())),
                    Some(_) if bits::is_zero(vector) => {}
                    Some(&letter) => waiting[self.classes.class_of(letter)].push((word, state)),
                }
            }
            // Words that share a state stay adjacent, since each class keeps their order.
            let mut steps = Vec::new();
            for (waiting, &letter) in waiting.iter_mut().zip(self.classes.representatives()) {
                for (word, state) in waiting.drain(..) {
                    if steps.last() != Some(&(state, letter)) {
                        steps.push((state, letter));
                    }
                    running.push((word, steps.len() as u32 - 1));
                }
            }
            states = self.successors(&states, &steps);
            position += 1;
        }
    }
}

fn byte_images<const BYTES: usize>(matrix: &Matrix) -> [[u64; 256]; BYTES] {
    let matrix = matrix.to_dense();
    let mut tables = [[0; 256]; BYTES];
    for (index, row) in matrix.each_row().enumerate() {
        let (without, with) = tables[index / 8].split_at_mut(1 << (index % 8));
        for (with, without) in with.iter_mut().zip(without) {
            *with = *without ^ row[0];
        }
    }
    tables
}
