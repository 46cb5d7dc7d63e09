//! The tensor product of automata, whose entries are computed when they are needed.

use crate::m2ma::M2ma;
use crate::words::{Alphabet, Letter, LetterClasses};

/// A coordinate of each factor, as the digits of one number. The first factor's is the highest digit.
pub type Coordinate = u64;

/// It accepts the words that all its factors accept. They have one alphabet.
pub struct Product<'a> {
    factors: &'a [&'a M2ma],
    /// The letters that act alike in every factor.
    pub classes: LetterClasses,
}

impl<'a> Product<'a> {
    pub fn new(factors: &'a [&'a M2ma]) -> Self {
        debug_assert!(factors.iter().all(|factor| factor.alphabet == factors[0].alphabet));
        let classes_of =
            |letter| factors.iter().map(|factor| factor.classes.class_of(letter)).collect::<Vec<_>>();
        Self { factors, classes: LetterClasses::by_key(factors[0].alphabet.letters().map(classes_of)) }
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.factors[0].alphabet
    }

    /// The sum of the factors' dimensions, which measures the input.
    pub fn size(&self) -> usize {
        self.factors.iter().map(|factor| factor.dimension()).sum()
    }

    /// The ones of the initial vector; `None` if they are more than `most`.
    pub fn initial(&self, most: usize) -> Option<Vec<Coordinate>> {
        let mut ones = vec![0];
        for factor in self.factors {
            append_digit(&mut ones, 0, factor.dimension(), || factor.initial.ones(), most)?;
        }
        Some(ones)
    }

    /// The ones of a vector's image under a letter, of which equal ones still have to cancel; `None` if they
    /// are more than `most`.
    pub fn image(&self, vector: &[Coordinate], letter: Letter, most: usize) -> Option<Vec<Coordinate>> {
        let mut image = Vec::new();
        for &coordinate in vector {
            let start = image.len();
            image.push(0);
            for (factor, row) in self.digits(coordinate) {
                append_digit(
                    &mut image,
                    start,
                    factor.dimension(),
                    || factor.matrix(letter).ones(row),
                    most,
                )?;
            }
        }
        Some(image)
    }

    pub fn accepts(&self, vector: &[Coordinate]) -> bool {
        let is_final =
            |&&coordinate: &&Coordinate| self.digits(coordinate).all(|(factor, own)| factor.finals.get(own));
        vector.iter().filter(is_final).count() % 2 == 1
    }

    /// Each factor, with its own coordinate.
    fn digits(&self, coordinate: Coordinate) -> impl Iterator<Item = (&M2ma, usize)> {
        let mut weight: Coordinate = self.factors.iter().map(|factor| factor.dimension() as u64).product();
        self.factors.iter().map(move |&factor| {
            let base = factor.dimension() as u64;
            weight /= base;
            (factor, (coordinate / weight % base) as usize)
        })
    }
}

/// Replaces each number from `start` on by those that have one of the `digits` after it. Fails once there are
/// more than `most` numbers.
fn append_digit<Digits: Iterator<Item = usize>>(
    numbers: &mut Vec<Coordinate>,
    start: usize,
    base: usize,
    digits: impl Fn() -> Digits,
    most: usize,
) -> Option<()> {
    let end = numbers.len();
    for place in start..end {
        let shifted = numbers[place] * base as u64;
        numbers.extend(digits().map(|digit| shifted + digit as u64));
        if numbers.len() - (end - start) > most {
            return None;
        }
    }
    numbers.drain(start..end);
    Some(())
}
