//! Where the states go.
//!
//! Automata are full of cycles, which layered layouts draw badly, so this is stress majorization.

use std::f64::consts::{PI, TAU};

use super::Edges;

#[derive(Clone, Copy, Default)]
pub struct Point(pub f64, pub f64);

impl Point {
    pub fn distance(self, other: Self) -> f64 {
        (self.0 - other.0).hypot(self.1 - other.1).max(1e-9)
    }

    pub fn angle_to(self, other: Self) -> f64 {
        (other.1 - self.1).atan2(other.0 - self.0)
    }

    pub fn moved(self, angle: f64, length: f64) -> Self {
        Self(self.0 + length * angle.cos(), self.1 + length * angle.sin())
    }

    pub fn between(self, other: Self, share: f64) -> Self {
        Self(self.0 + share * (other.0 - self.0), self.1 + share * (other.1 - self.1))
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.1} {:.1}", self.0, self.1)
    }
}

/// Positions whose distances are close to those in the graph, with 1 for an edge.
pub fn place(count: usize, edges: &Edges) -> Vec<Point> {
    let mut hops = vec![vec![count.min(5) as f64; count]; count];
    edges.keys().for_each(|&(a, b)| (hops[a][b], hops[b][a]) = (1.0, 1.0));
    for (via, a, b) in
        (0..count.pow(3)).map(|index| (index / count / count, index / count % count, index % count))
    {
        hops[a][b] = hops[a][b].min(hops[a][via] + hops[via][b]);
    }
    let mut points: Vec<_> =
        (0..count).map(|state| Point::default().moved(PI + TAU * state as f64 / count as f64, 2.0)).collect();
    for state in (0..300 * count).map(|step| step % count) {
        let (mut sum, mut total) = (Point::default(), 1e-9);
        for other in (0..count).filter(|&other| other != state) {
            let wanted = points[other].moved(points[other].angle_to(points[state]), hops[state][other]);
            // States that are too close push much harder than distant ones pull.
            let weight =
                if points[other].distance(points[state]) < 0.75 { 4.0 } else { hops[state][other].powi(-2) };
            (sum, total) = (Point(sum.0 + weight * wanted.0, sum.1 + weight * wanted.1), total + weight);
        }
        points[state] = Point(sum.0 / total, sum.1 / total);
    }
    // Turn the drawing so that the first state is on the left.
    let middle = (0..)
        .zip(&points)
        .fold(Point::default(), |mean, (seen, &point)| mean.between(point, 1.0 / f64::from(seen + 1)));
    let turn = PI - middle.angle_to(points[0]);
    points
        .iter()
        .map(|&point| Point::default().moved(middle.angle_to(point) + turn, middle.distance(point)))
        .collect()
}
