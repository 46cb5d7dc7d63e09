//! Learning several final vectors at once.

use alma_core::equivalence::{Counterexample, Equivalence};
use alma_core::gf2::{BitMatrix, BitVector};
use alma_core::learn::{Hypothesis, Learner};
use alma_core::oracle::Membership;
use alma_core::words::{Letter, LetterClasses, Word};
use alma_core::{Error, Limits, Result};

use crate::naive::{alphabet, words};

const LETTERS: u32 = 2;

/// CRC-8 with the polynomial x⁸ + x² + x + 1, a bit to a letter.
fn crc8(bits: &[Letter]) -> u8 {
    bits.iter().fold(0, |sum, bit| (sum << 1) ^ if u32::from(sum >> 7) == bit.0 { 0 } else { 0x07 })
}

/// Fails on any word but letters followed by one marker.
fn bit_of_crc(word: &[Letter]) -> bool {
    let (marker, bits) = word.split_last().unwrap();
    assert!(marker.0 >= LETTERS && bits.iter().all(|bit| bit.0 < LETTERS), "{word:?}");
    crc8(bits) >> (marker.0 - LETTERS) & 1 == 1
}

fn learner(markers: usize) -> Learner {
    Learner::with_end_markers(&alphabet(2), LetterClasses::distinct(2), markers, &Limits::default())
}

/// Tries each marker after each short word, the longest words first.
struct BruteForce;

impl Equivalence for BruteForce {
    fn counterexamples(
        &mut self,
        hypothesis: &Hypothesis,
        _: &mut dyn Membership,
    ) -> Result<Vec<Counterexample>> {
        for letters in words(2, 9).iter().rev() {
            for index in 0..hypothesis.final_vectors().len() {
                let word = [letters, &[hypothesis.end_marker(index)][..]].concat();
                if hypothesis.accepts(&word) != bit_of_crc(&word) {
                    return Ok(vec![Counterexample { accepted: bit_of_crc(&word), word }]);
                }
            }
        }
        Ok(Vec::new())
    }
}

/// Uses only the matrices and the final vectors, on words longer than any that the learner saw.
fn assert_computes_the_crc(hypothesis: &Hypothesis) {
    // Eight bits, and a constant 1 for the input to add.
    assert_eq!(hypothesis.dimension(), 9);
    let matrices = hypothesis.matrices();
    let mut vector = BitMatrix::from(&BitVector::unit(9, 0));
    let mut word = Word::new();
    for step in 0..200u32 {
        let letter = Letter(step.count_ones() % 2);
        vector = vector.times(&matrices[letter.index()].to_dense());
        word.push(letter);
        let bits = hypothesis.final_vectors().iter().map(|finals| finals.dot(&vector.row_vector(0)));
        assert!(bits.eq((0..8).map(|bit| crc8(&word) >> bit & 1 == 1)));
        assert_eq!(hypothesis.vector_after(&word), vector.row_vector(0));
    }
    for (state, access_word) in hypothesis.access_words().iter().enumerate() {
        assert_eq!(hypothesis.vector_after(access_word), BitVector::unit(9, state));
    }
    assert!(hypothesis.columns().iter().all(|column| column.last().unwrap().0 >= LETTERS));
}

#[test]
fn all_bits_of_a_crc_share_one_table() {
    let mut learner = learner(8);
    learner.learn(&mut bit_of_crc, &mut BruteForce, None).unwrap();
    assert_computes_the_crc(learner.hypothesis());
    learner.confirm_table(&mut bit_of_crc).unwrap();
}

#[test]
fn markers_can_be_added_at_any_time() {
    let mut learner = learner(0);
    for count in [0, 1, 3, 4] {
        learner.add_end_markers(&mut bit_of_crc, count).unwrap();
        learner.learn(&mut bit_of_crc, &mut BruteForce, None).unwrap();
    }
    assert_computes_the_crc(learner.hypothesis());
}

#[test]
fn new_markers_are_tried_as_columns() {
    let mut length_modulo_5 =
        |word: &[Letter]| (word.len() - 1) % 5 == (word[word.len() - 1].0 - LETTERS) as usize;
    let mut learner = learner(2);
    learner.add_end_markers(&mut length_modulo_5, 3).unwrap();
    assert_eq!(learner.hypothesis().dimension(), 5);
}

#[test]
fn the_columns_of_one_run_are_enough_for_the_next() {
    let mut first = learner(8);
    first.learn(&mut bit_of_crc, &mut BruteForce, None).unwrap();
    let mut second = learner(8);
    second.suggest(&mut bit_of_crc, &first.hypothesis().columns()).unwrap();
    assert_computes_the_crc(second.hypothesis());
}

#[test]
fn a_marker_that_is_missing_unknown_or_misplaced_is_refused() {
    for numbers in [&[][..], &[0, 1], &[0, 4], &[2, 0, 2]] {
        let word: Word = numbers.iter().copied().map(Letter).collect();
        let suggested = learner(2).suggest(&mut bit_of_crc, std::slice::from_ref(&word));
        let refined = learner(2).refine(&mut bit_of_crc, &Counterexample { word, accepted: true });
        assert!(matches!((suggested, refined), (Err(Error::Invalid(_)), Err(Error::Invalid(_)))));
    }
    let mut plain = Learner::new(&alphabet(2), &Limits::default());
    assert!(matches!(plain.add_end_markers(&mut bit_of_crc, 1), Err(Error::Invalid(_))));
}
