//! How the edges at one side of a state fan out to the next column.

use super::geometry::{Curve, Point, Wish, bridge, samples, spread};
use super::layers::Layers;
use super::spacing::{Grid, LOOP, TIP};

/// An edge where it meets a state.
#[derive(Clone, Copy)]
pub struct Port {
    /// The chain and its slot next to the state; `None` for the arrow into an initial state.
    pub chain: Option<(usize, usize)>,
    pub has_tip: bool,
}

pub struct Fan<'a> {
    pub layers: &'a Layers,
    pub grid: &'a Grid,
    pub node: usize,
    /// -1 for the left, and 1 for the right.
    pub side: f64,
}

impl Fan<'_> {
    /// For each port, the direction in which its edge leaves the state, and its way to the next column.
    pub fn ways(&self, mut ports: Vec<Port>) -> Vec<(Port, Point, Vec<Curve>)> {
        ports.sort_by(|a, b| self.goal(a).0.1.total_cmp(&self.goal(b).0.1));
        // An edge that would touch something leaves more flatly, and so comes round it.
        let mut steepest = vec![1.3; ports.len()];
        let mut ways = Vec::new();
        for flatter in [0.9, 0.55, 0.2, 0.2] {
            let directions = self.directions(&ports, &steepest);
            ways = ports
                .iter()
                .zip(directions)
                .map(|(&port, way)| (port, way, vec![self.direct(&port, way)]))
                .collect();
            for ((port, direction, curves), steepest) in ways.iter_mut().zip(&mut steepest) {
                if port.chain.is_some() && samples(curves[0]).any(|point| self.is_taken(point)) {
                    (*curves, *steepest) = (self.careful(port, *direction), flatter);
                }
            }
            if ways.iter().all(|(_, _, curves)| curves.len() == 1) {
                break;
            }
        }
        ways
    }

    fn centre(&self) -> Point {
        self.grid.points[self.node]
    }

    fn goal(&self, port: &Port) -> (Point, f64) {
        let level = (self.centre() + Point(self.side, 0.0), 0.0);
        port.chain.map_or(level, |(_, slot)| self.grid.gate(self.layers, slot, -self.side))
    }

    /// Far enough apart for their tips. Angles are from the horizontal, and leave room for loops.
    fn directions(&self, ports: &[Port], steepest: &[f64]) -> Vec<Point> {
        let [top, bottom] =
            [0, 1].map(|place| if self.grid.loops[self.node].len() > place { 0.8 } else { 1.3 });
        let gap = f64::min(7.0 / self.grid.radius, (top + bottom) / ports.len().max(2) as f64);
        let wish = |(place, (port, &steepest)): (usize, (&Port, &f64))| {
            let (gate, slope) = self.goal(port);
            let chord = (gate.1 - self.centre().1).atan2((gate.0 - self.centre().0).abs());
            let arched = (chord + 0.6 * (chord - (self.side * slope).atan())).clamp(-steepest, steepest);
            let (first, last) = (gap * place as f64 - top, bottom - gap * (ports.len() - 1 - place) as f64);
            Wish { value: arched.clamp(first, last), weight: 1.0, gap }
        };
        let angles = spread(ports.iter().zip(steepest).enumerate().map(wish));
        angles.into_iter().map(|angle| Point(self.side * angle.cos(), angle.sin())).collect()
    }

    fn start(&self, port: &Port, direction: Point) -> Point {
        self.centre() + direction * (self.grid.radius + if port.has_tip { TIP } else { 0.0 })
    }

    fn direct(&self, port: &Port, direction: Point) -> Curve {
        let (from, (to, slope)) = (self.start(port, direction), self.goal(port));
        let across = (to.0 - from.0).abs();
        let lead = f64::min(0.35 * from.distance(to), 0.55 * across / direction.0.abs());
        [from, from + direction * lead, to - Point(self.side, self.side * slope) * (0.45 * across), to]
    }

    /// A way that keeps to the state's own room until it has left the column, and so touches nothing.
    fn careful(&self, port: &Port, direction: Point) -> Vec<Curve> {
        let (from, rim) = (self.start(port, direction), self.grid.radius + TIP + 2.0);
        let reach = f64::max(self.grid.widths[self.layers.slots[self.node].column] / 2.0, rim);
        let down = (reach * direction.1 / direction.0.abs()).clamp(-rim, rim);
        let exit = self.centre() + Point(self.side * reach, down);
        let slope = ((exit.1 - from.1) / (exit.0 - from.0)).clamp(-0.5, 0.5);
        vec![bridge((from, slope), (exit, slope)), bridge((exit, slope), self.goal(port))]
    }

    /// Whether a point is on something in the state's column, other than the state itself.
    fn is_taken(&self, point: Point) -> bool {
        const NEAR: f64 = 4.0;
        let (column, radius) = (self.layers.slots[self.node].column, self.grid.radius);
        let across = (point.0 - self.centre().0).abs();
        let is_on = |&slot: &usize| {
            let (room, down) = (self.grid.rooms[slot], point.1 - self.grid.points[slot].1);
            let is_level = -room.above - NEAR < down && down < room.below + NEAR;
            let Some(loops) = self.grid.loops.get(slot) else { return is_level && across < radius };
            let has_loop = loops.len() > usize::from(down > 0.0);
            let is_on_label = down.abs() > radius + LOOP - NEAR && across < room.width / 2.0 + NEAR;
            let is_on_loop = slot != self.node && across < radius;
            (is_level && has_loop && (is_on_label || is_on_loop))
                || (slot != self.node && across.hypot(down) < radius + 2.0 * NEAR)
        };
        across < self.grid.widths[column] / 2.0 + 2.0 * NEAR && self.layers.columns[column].iter().any(is_on)
    }
}
