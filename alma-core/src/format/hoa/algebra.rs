//! The two things that a label can mean: a set of valuations, or a set of named letters.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::Result;
use crate::gf2::BitVector;
use crate::words::{Alphabet, Cube, Labelling, LetterClasses, Propositions, Valuations};

/// Sets with the Boolean operations.
pub trait Algebra {
    /// Cheap to clone.
    type Set: Clone;
    fn constant(&self, value: bool) -> Self::Set;
    fn proposition(&self, index: usize) -> Self::Set;
    fn not(&self, set: &Self::Set) -> Self::Set;
    fn and(&self, left: &Self::Set, right: &Self::Set) -> Result<Self::Set>;
    fn or(&self, left: &Self::Set, right: &Self::Set) -> Result<Self::Set>;
    fn bytes(&self, set: &Self::Set) -> usize;
    fn labelling(&self, labels: &[Self::Set]) -> Result<Labelling>;
}

/// Most labels are conjunctions of literals, and those need no diagram while they are read.
#[derive(Clone)]
pub enum Label {
    Cube(Cube),
    Other(Rc<Valuations>),
}

impl Label {
    fn valuations(&self) -> Rc<Valuations> {
        match self {
            Self::Cube(cube) => Valuations::cube(cube.holds, cube.fails).into(),
            Self::Other(valuations) => valuations.clone(),
        }
    }
}

impl Algebra for Propositions {
    type Set = Label;

    fn constant(&self, value: bool) -> Label {
        if value { Label::Cube(Cube::default()) } else { Label::Other(Valuations::constant(false).into()) }
    }

    fn proposition(&self, index: usize) -> Label {
        Label::Cube(Cube::default().with(index as u32, true))
    }

    fn not(&self, set: &Label) -> Label {
        match *set {
            Label::Cube(Cube { holds, fails }) if holds.count_ones() + fails.count_ones() == 1 => {
                Label::Cube(Cube { holds: fails, fails: holds })
            }
            _ => Label::Other(set.valuations().not().into()),
        }
    }

    fn and(&self, left: &Label, right: &Label) -> Result<Label> {
        Ok(match (left, right) {
            (Label::Cube(left), Label::Cube(right)) => {
                Label::Cube(Cube { holds: left.holds | right.holds, fails: left.fails | right.fails })
            }
            _ => Label::Other(left.valuations().and(&right.valuations())?.into()),
        })
    }

    fn or(&self, left: &Label, right: &Label) -> Result<Label> {
        Ok(Label::Other(left.valuations().or(&right.valuations())?.into()))
    }

    fn bytes(&self, set: &Label) -> usize {
        match set {
            Label::Cube(cube) => 16 * cube.known().count_ones() as usize,
            Label::Other(valuations) => size_of_val(valuations.nodes()),
        }
    }

    fn labelling(&self, labels: &[Label]) -> Result<Labelling> {
        let labels: Vec<_> = labels.iter().map(|label| Rc::unwrap_or_clone(label.valuations())).collect();
        Labelling::new(self.clone(), &labels)
    }
}

/// The propositions are named letters, so only the valuations count in which exactly one holds.
pub struct NamedLetters(pub Alphabet);

fn combined(left: &BitVector, right: &BitVector, operation: impl Fn(u64, u64) -> u64) -> Rc<BitVector> {
    let mut result = left.clone();
    result.words_mut().iter_mut().zip(right.words()).for_each(|(own, &other)| *own = operation(*own, other));
    result.into()
}

impl Algebra for NamedLetters {
    type Set = Rc<BitVector>;

    fn constant(&self, value: bool) -> Self::Set {
        let none = BitVector::zeros(self.0.size()).into();
        if value { self.not(&none) } else { none }
    }

    fn proposition(&self, index: usize) -> Self::Set {
        BitVector::unit(self.0.size(), index).into()
    }

    fn not(&self, set: &Self::Set) -> Self::Set {
        let mut result = BitVector::clone(set);
        let words = result.words_mut();
        words.iter_mut().for_each(|word| *word = !*word);
        words[words.len() - 1] &= u64::MAX >> (64 * words.len() - set.len());
        result.into()
    }

    fn and(&self, left: &Self::Set, right: &Self::Set) -> Result<Self::Set> {
        Ok(combined(left, right, |left, right| left & right))
    }

    fn or(&self, left: &Self::Set, right: &Self::Set) -> Result<Self::Set> {
        Ok(combined(left, right, |left, right| left | right))
    }

    fn bytes(&self, set: &Self::Set) -> usize {
        size_of_val(set.words())
    }

    fn labelling(&self, labels: &[Self::Set]) -> Result<Labelling> {
        // Each label gives those of a class's letters that it holds a new number.
        let (mut numbers, mut next) = (vec![0; self.0.size()], 1u64);
        for label in labels {
            let mut renumbered = FxHashMap::default();
            for letter in label.ones() {
                numbers[letter] = *renumbered.entry(numbers[letter]).or_insert(next);
                next += 1;
            }
        }
        let classes = LetterClasses::by_key(numbers);
        let classes_of = |label: &Self::Set| {
            let holding =
                (0..).zip(classes.representatives()).filter(|(_, letter)| label.get(letter.index()));
            holding.map(|(class, _)| class).collect()
        };
        Ok(Labelling {
            classes_of: labels.iter().map(classes_of).collect(),
            classes,
            alphabet: self.0.clone(),
        })
    }
}
