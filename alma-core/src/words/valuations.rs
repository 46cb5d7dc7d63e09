//! Sets of valuations, which is what Boolean labels mean.

use super::diagram::{Diagram, Node};
use crate::Result;

/// A conjunction of literals. Bit `i` stands for proposition `i`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cube {
    pub holds: u64,
    pub fails: u64,
}

impl Cube {
    pub fn with(self, proposition: u32, holds: bool) -> Self {
        let bit = 1 << proposition;
        if holds {
            Self { holds: self.holds | bit, ..self }
        } else {
            Self { fails: self.fails | bit, ..self }
        }
    }

    /// The propositions that occur.
    pub fn known(self) -> u64 {
        self.holds | self.fails
    }

    /// Each proposition that occurs, and whether it holds.
    pub fn literals(self) -> impl Iterator<Item = (usize, bool)> {
        let occurring =
            (0..64 - self.known().leading_zeros() as usize).filter(move |bit| self.known() >> bit & 1 == 1);
        occurring.map(move |bit| (bit, self.holds >> bit & 1 == 1))
    }
}

/// A set of valuations of up to 64 propositions. Equal sets compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Valuations(pub(super) Diagram);

impl Valuations {
    /// All valuations, or none.
    pub fn constant(value: bool) -> Self {
        Self(Diagram::unfold_small((), |()| Node::Leaf(value.into())))
    }

    /// The valuations with all bits of `holds` and none of `fails`.
    pub fn cube(holds: u64, fails: u64) -> Self {
        Self(Diagram::of_cube(holds, fails))
    }

    pub fn and(&self, other: &Self) -> Result<Self> {
        self.0.combine(&other.0, |first, second| Ok(first & second)).map(Self)
    }

    pub fn or(&self, other: &Self) -> Result<Self> {
        self.0.combine(&other.0, |first, second| Ok(first | second)).map(Self)
    }

    pub fn not(&self) -> Self {
        Self(self.0.map(|value| value ^ 1))
    }

    pub fn is_empty(&self) -> bool {
        self.nodes() == [Node::Leaf(0)]
    }

    pub fn contains(&self, valuation: u64) -> bool {
        self.0.value(valuation) == 1
    }

    /// The decision diagram: the root last, and each node after those that it leads to.
    pub fn nodes(&self) -> &[Node] {
        self.0.nodes()
    }

    /// Disjoint cubes that make up the set.
    pub fn paths(&self) -> impl Iterator<Item = Cube> {
        let mut open = vec![(self.0.root(), Cube::default())];
        std::iter::from_fn(move || {
            loop {
                let (place, cube) = open.pop()?;
                match self.0.node(place) {
                    Node::Leaf(0) => {}
                    Node::Leaf(_) => return Some(cube),
                    Node::Test(tested, low, high) => {
                        open.extend([(high, cube.with(tested, true)), (low, cube.with(tested, false))]);
                    }
                }
            }
        })
    }

    /// Cubes that make up the set, with no cube and no literal to spare. If `most` of them are not
    /// enough, the error holds those found so far.
    pub fn cover(&self, most: usize) -> Result<Vec<Cube>, Vec<Cube>> {
        let mut cover = Cover { cubes: Vec::new(), most };
        if cover.add(self, self, Cube::default()).is_some() { Ok(cover.cubes) } else { Err(cover.cubes) }
    }
}

/// Minato and Morreale's irredundant sum of products.
struct Cover {
    cubes: Vec<Cube>,
    most: usize,
}

impl Cover {
    /// Adds cubes, each after `prefix`, that cover `needed` and stay within `allowed`. Returns their union.
    fn add(&mut self, needed: &Valuations, allowed: &Valuations, prefix: Cube) -> Option<Valuations> {
        if needed.is_empty() {
            return Some(needed.clone());
        }
        let Some(tested) = allowed.0.tested_at(allowed.0.root()) else {
            (self.cubes.len() < self.most).then(|| self.cubes.push(prefix))?;
            return Some(allowed.clone());
        };
        let tested = needed.0.tested_at(needed.0.root()).map_or(tested, |other| other.min(tested));
        let halves =
            |set: &Valuations| [0, u64::MAX].map(|value| Valuations(set.0.given(1 << tested, value)));
        let (needed, allowed) = (halves(needed), halves(allowed));
        let [mut covered, mut left] = [false; 2].map(Valuations::constant);
        for holds in [true, false] {
            let (side, literal) = (usize::from(holds), Cube::default().with(tested, holds));
            let only_here = needed[side].and(&allowed[1 - side].not()).ok()?;
            let part = self.add(&only_here, &allowed[side], prefix.with(tested, holds))?;
            left = left.or(&needed[side].and(&part.not()).ok()?).ok()?;
            covered = covered.or(&part.and(&Valuations::cube(literal.holds, literal.fails)).ok()?).ok()?;
        }
        covered.or(&self.add(&left, &allowed[0].and(&allowed[1]).ok()?, prefix)?).ok()
    }
}
