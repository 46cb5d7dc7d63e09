//! Points and curves. As in SVG, y grows downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub struct Point(pub f64, pub f64);

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

impl Point {
    pub fn distance(self, other: Self) -> f64 {
        (self.0 - other.0).hypot(self.1 - other.1)
    }

    pub fn between(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    pub fn towards(self, other: Self, length: f64) -> Self {
        self.between(other, length / self.distance(other).max(1e-9))
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.1},{:.1}", self.0, self.1)
    }
}

#[derive(Clone, Copy)]
pub struct Circle {
    pub centre: Point,
    pub radius: f64,
}

/// A cubic Bézier curve.
pub type Curve = [Point; 4];

pub fn along([a, b, c, d]: Curve, share: f64) -> Point {
    let (first, second, third) = (a.between(b, share), b.between(c, share), c.between(d, share));
    first.between(second, share).between(second.between(third, share), share)
}

/// Points of a curve, a few units apart.
pub fn samples(curve: Curve) -> impl Iterator<Item = Point> {
    let steps = (curve[0].distance(curve[3]) / 3.0).clamp(8.0, 400.0) as u32;
    (0..=steps).map(move |step| along(curve, f64::from(step) / f64::from(steps)))
}

/// A curve between two points, with a slope at each.
pub fn bridge((from, out): (Point, f64), (to, into): (Point, f64)) -> Curve {
    let reach = 0.45 * (to.0 - from.0);
    [from, from + Point(reach, reach * out), to - Point(reach, reach * into), to]
}

/// Curves end to end, from their other end.
pub fn reversed(curves: Vec<Curve>) -> Vec<Curve> {
    curves.into_iter().rev().map(|[a, b, c, d]| [d, c, b, a]).collect()
}

/// The values nearest to the `wanted` ones, by weighted squares, in which each exceeds the one before
/// by at least its gap. This is isotonic regression, by pooling adjacent violators.
pub fn spread(wanted: impl Iterator<Item = Wish>) -> Vec<f64> {
    // With the gaps taken out, the values only have to ascend. A pool is a mean, a weight and a count.
    let (mut offsets, mut pools) = (Vec::new(), Vec::<(f64, f64, usize)>::new());
    for Wish { value, weight, gap } in wanted {
        let offset = offsets.last().map_or(0.0, |last| last + gap);
        offsets.push(offset);
        let mut pool = (value - offset, weight, 1);
        while let Some(last) = pools.pop_if(|last| last.0 > pool.0) {
            let weight = last.1 + pool.1;
            pool = ((last.0 * last.1 + pool.0 * pool.1) / weight, weight, last.2 + pool.2);
        }
        pools.push(pool);
    }
    let means = pools.into_iter().flat_map(|(mean, _, count)| std::iter::repeat_n(mean, count));
    means.zip(offsets).map(|(mean, offset)| mean + offset).collect()
}

/// A wanted value, how much it counts, and the least distance from the value before it.
pub struct Wish {
    pub value: f64,
    pub weight: f64,
    pub gap: f64,
}
