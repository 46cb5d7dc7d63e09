//! Gaussian elimination on lists of ones.
//!
//! A row's *pivot* is its highest one, and the others are its *tail*. A row with a tail of one entry says that
//! two coordinates are alike, so rows of that kind form a union–find forest, whose paths are halved as usual.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::product::Coordinate;

/// The span of some vectors, as rows with distinct pivots.
#[derive(Default)]
pub struct Echelon {
    tails: FxHashMap<Coordinate, Vec<Coordinate>>,
}

impl Echelon {
    /// Adds rows to the sum of some unit vectors until it holds no pivot, and lists it from its highest one.
    /// Each entry that is handled takes one from `credit`, and the result is `None` if that runs out.
    pub fn reduced(&mut self, ones: Vec<Coordinate>, credit: &mut usize) -> Option<Vec<Coordinate>> {
        *credit = credit.checked_sub(ones.len())?;
        let mut pending = BinaryHeap::from(ones);
        let mut rest = Vec::new();
        while let Some(highest) = pending.pop() {
            if pending.peek() == Some(&highest) {
                pending.pop();
            } else if let Some(tail) = self.shortened_tail(highest) {
                *credit = credit.checked_sub(tail.len())?;
                pending.extend(tail);
            } else {
                rest.push(highest);
            }
        }
        Some(rest)
    }

    /// The tail of the row with this pivot. If it is a single pivot, that row is first added to this one,
    /// unless this would grow.
    fn shortened_tail(&mut self, pivot: Coordinate) -> Option<&[Coordinate]> {
        let shortcut = match self.tails.get(&pivot)?[..] {
            [next] => self.tails.get(&next).filter(|tail| tail.len() <= 1).map(|tail| tail.first().copied()),
            _ => None,
        };
        let tail = self.tails.get_mut(&pivot)?;
        if let Some(shortcut) = shortcut {
            tail.clear();
            tail.extend(shortcut);
        }
        Some(tail)
    }

    /// Takes a result of [`reduced`](Self::reduced) that is not zero.
    pub fn insert(&mut self, row: &[Coordinate]) {
        debug_assert!(row.is_sorted_by(|a, b| a > b) && !self.tails.contains_key(&row[0]));
        self.tails.insert(row[0], row[1..].to_vec());
    }

    /// The rows of the reduced echelon form, by ascending pivots, each with its pivot first. No row holds
    /// another's pivot, so a vector of the span is the sum of the rows whose pivots it holds.
    pub fn into_reduced_rows(mut self, credit: &mut usize) -> Option<Vec<Vec<Coordinate>>> {
        let mut pivots: Vec<_> = self.tails.keys().copied().collect();
        pivots.sort_unstable();
        let mut rows = Vec::with_capacity(pivots.len());
        for pivot in pivots {
            let tail = self.tails.remove(&pivot)?;
            let tail = self.reduced(tail, credit)?;
            rows.push([&[pivot], &tail[..]].concat());
            self.tails.insert(pivot, tail);
        }
        Some(rows)
    }
}
