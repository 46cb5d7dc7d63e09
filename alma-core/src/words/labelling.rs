//! The alphabet of an automaton whose transitions have Boolean labels.

use super::alphabet::Alphabet;
use super::classes::LetterClasses;
use super::diagram::Diagram;
use super::propositions::Propositions;
use super::valuation_letters::{ValuationLetters, partition};
use super::valuations::Valuations;
use crate::Result;
use crate::letter::Letter;

/// An alphabet, and what some labels mean in it.
pub struct Labelling {
    pub alphabet: Alphabet,
    /// The letters that no label tells apart.
    pub classes: LetterClasses,
    /// For each label, the classes on which it holds, in ascending order.
    pub classes_of: Vec<Vec<u32>>,
}

impl Labelling {
    /// The labels must mention only these propositions.
    pub fn new(propositions: Propositions, labels: &[Valuations]) -> Result<Self> {
        let (parts, labels_of) = partition(labels)?;
        let (alphabet, part_of) = letters_within(propositions, parts)?;
        let classes = LetterClasses::by_small_number(&part_of);
        let mut classes_of = vec![Vec::new(); labels.len()];
        for (class, letter) in (0..).zip(classes.representatives()) {
            let holding = &labels_of[part_of[letter.index()] as usize];
            holding.iter().for_each(|&label| classes_of[label as usize].push(class));
        }
        Ok(Self { alphabet, classes, classes_of })
    }
}

/// An alphabet whose letters each lie within one of the `parts`, and the part of each letter.
pub fn letters_within(propositions: Propositions, parts: Diagram) -> Result<(Alphabet, Vec<u32>)> {
    let count = propositions.0.len();
    let are_grouped = propositions.are_grouped();
    let letters = ValuationLetters::new(propositions, parts.clone())?;
    let part_of = if are_grouped {
        (0..letters.count() as u32).map(|letter| parts.value(letters.example(Letter(letter)))).collect()
    } else {
        parts.truth_table(count as u32)
    };
    Ok((Alphabet::of_valuations(letters.into(), false), part_of))
}
