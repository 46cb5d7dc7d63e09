//! The truth of a formula at each position of a lasso, straight from the definitions.

use super::syntax::{Binary, Meaning, Unary, Window};
use crate::gf2::BitVector;

/// A lasso's valuations. After the last position comes `loop_start`.
pub struct Lasso {
    pub valuations: Vec<u64>,
    pub loop_start: usize,
}

impl Lasso {
    fn each(&self, holds: impl Fn(usize) -> bool) -> BitVector {
        (0..self.valuations.len()).map(holds).collect()
    }

    fn successor(&self, position: usize) -> usize {
        if position + 1 == self.valuations.len() { self.loop_start } else { position + 1 }
    }

    /// The least or greatest x with x(i) = step(i, x(i + 1)). One pass round the loop settles its start.
    fn fixpoint(&self, greatest: bool, step: impl Fn(usize, bool) -> bool) -> BitVector {
        let length = self.valuations.len();
        let mut later = (self.loop_start..length).rev().fold(greatest, |later, now| step(now, later));
        let mut truth = BitVector::zeros(length);
        for now in (0..length).rev() {
            later = step(now, later);
            truth.set(now, later);
        }
        truth
    }

    /// Whether the operand holds at every step of the window, or else at some step.
    fn within(&self, window: Window, every: bool, operand: &BitVector) -> BitVector {
        let step = |now, later| if every { operand.get(now) && later } else { operand.get(now) || later };
        let from_now = match window.last {
            None => self.fixpoint(every, step),
            Some(last) => (window.first..last)
                .fold(operand.clone(), |rest, _| self.each(|now| step(now, rest.get(self.successor(now))))),
        };
        (0..window.first).fold(from_now, |rest, _| self.each(|now| rest.get(self.successor(now))))
    }
}

impl Meaning for Lasso {
    type Value = BitVector;

    fn constant(&mut self, value: bool) -> BitVector {
        self.each(|_| value)
    }

    fn proposition(&mut self, index: u32) -> BitVector {
        self.each(|now| self.valuations[now] >> index & 1 == 1)
    }

    fn unary(&mut self, operator: Unary, operand: BitVector) -> BitVector {
        match operator {
            Unary::Not => self.each(|now| !operand.get(now)),
            Unary::Sometime(window) => self.within(window, false, &operand),
            Unary::Always(window) => self.within(window, true, &operand),
        }
    }

    fn binary(&mut self, operator: Binary, left: BitVector, right: BitVector) -> BitVector {
        let until = |now, later| right.get(now) || left.get(now) && later;
        let release = |now, later| right.get(now) && (left.get(now) || later);
        match operator {
            Binary::Implies => self.each(|now| !left.get(now) || right.get(now)),
            Binary::Iff => self.each(|now| left.get(now) == right.get(now)),
            Binary::Or => self.each(|now| left.get(now) || right.get(now)),
            Binary::Xor => self.each(|now| left.get(now) != right.get(now)),
            Binary::And => self.each(|now| left.get(now) && right.get(now)),
            Binary::Until => self.fixpoint(false, until),
            Binary::WeakUntil => self.fixpoint(true, until),
            Binary::Release => self.fixpoint(true, release),
            Binary::StrongRelease => self.fixpoint(false, release),
        }
    }
}
