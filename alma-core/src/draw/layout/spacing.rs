//! Coordinates for the slots. Each has room of its own, which is why nothing overlaps.
//!
//! Dagre's coordinates would not do: it centres every box, while a label stands on its line and a loop
//! on its state.

use super::geometry::{Circle, Point, Wish, spread};
use super::layers::Layers;
use crate::draw::diagram::{Arrow, Diagram, Node};
use crate::draw::text::{LINE, width};

/// How far a loop reaches out of its state, and the space between a line and its label.
pub const LOOP: f64 = 26.0;
pub const LIFT: f64 = 3.0;
/// The length of an arrow's tip.
pub const TIP: f64 = 8.0;
/// The space between two slots of a column.
const CLEARANCE: f64 = 10.0;

/// The space that a slot keeps free around its point.
#[derive(Clone, Copy, Default)]
pub struct Room {
    pub above: f64,
    pub below: f64,
    pub width: f64,
}

pub struct Grid {
    /// Of a state, and of a copy of one.
    pub radius: f64,
    pub copy_radius: f64,
    /// For each node, the arrows that are loops: the first goes above it, and a second below.
    pub loops: Vec<Vec<usize>>,
    /// For each slot: its room, its middle, and how steep its line is.
    pub rooms: Vec<Room>,
    pub points: Vec<Point>,
    pub slopes: Vec<f64>,
    /// For each column: its width, and how much of that is kept for copies, on the right.
    pub widths: Vec<f64>,
    pub margins: Vec<f64>,
}

impl Grid {
    pub fn new(diagram: &Diagram, layers: &Layers) -> Self {
        let half_diagonal = |node: &Node| {
            let widest = node.name.iter().map(|line| width(line)).fold(0.0, f64::max);
            widest.hypot((node.name.len() as f64 - 0.4) * LINE) / 2.0
        };
        let fitting = diagram.nodes.iter().chain(&diagram.outside).map(half_diagonal).fold(9.0, f64::max);
        let (radius, copy_radius) = (fitting + 7.5, fitting + 2.0);
        let mut rooms = vec![Room::default(); layers.slots.len()];
        rooms[..diagram.nodes.len()].fill(Room {
            above: radius + 8.0,
            below: radius + 8.0,
            width: 2.0 * radius,
        });
        let mut loops = vec![Vec::new(); diagram.nodes.len()];
        for (number, arrow) in
            diagram.arrows.iter().enumerate().filter(|(_, arrow)| arrow.source == arrow.target)
        {
            let (room, node) = (&mut rooms[arrow.source], arrow.source);
            let side = if loops[node].is_empty() { &mut room.above } else { &mut room.below };
            *side = radius + LOOP + LIFT + arrow.label.height();
            room.width = room.width.max(arrow.label.width());
            loops[node].push(number);
        }
        let mut margins = vec![0.0; layers.columns.len()];
        for chain in &layers.chains {
            let (Arrow { label, is_cut, .. }, slot) = (&diagram.arrows[chain.arrow], chain.label());
            rooms[slot] = Room { above: label.height() + LIFT, below: 2.0, width: label.width() + 4.0 };
            if *is_cut {
                // A copy may take half of the space below it, since a tilted line there takes less.
                let room = &mut rooms[slot];
                (room.above, room.below) =
                    (room.above.max(copy_radius), room.below.max(copy_radius - CLEARANCE / 2.0));
                margins[layers.slots[slot].column] = 2.0 * copy_radius + TIP;
            }
        }
        let widest = |column: &Vec<usize>| column.iter().map(|&slot| rooms[slot].width).fold(0.0, f64::max);
        let widths: Vec<_> =
            layers.columns.iter().zip(&margins).map(|(column, margin)| widest(column) + margin).collect();
        let ys = heights(layers, &rooms);
        let xs = middles(layers, &widths, &ys);
        let points: Vec<_> = layers.slots.iter().zip(ys).map(|(slot, y)| Point(xs[slot.column], y)).collect();
        let slopes = slopes(layers, &rooms, &points, &widths);
        Self { radius, copy_radius, loops, rooms, points, slopes, widths, margins }
    }

    pub fn circle(&self, node: usize) -> Circle {
        Circle { centre: self.points[node], radius: self.radius }
    }

    /// Where a line meets the left (-1) or right (1) side of its column, and its slope there.
    pub fn gate(&self, layers: &Layers, slot: usize, side: f64) -> (Point, f64) {
        let (reach, slope) = (side * self.widths[layers.slots[slot].column] / 2.0, self.slopes[slot]);
        (self.points[slot] + Point(reach, reach * slope), slope)
    }
}

/// Each column in turn moves as near to its neighbours as its slots' room allows. At first, long steps
/// pull hardest, which centres; in the end, short ones do, which makes lines straight.
fn heights(layers: &Layers, rooms: &[Room]) -> Vec<f64> {
    const SWEEPS: i32 = 600;
    let mut neighbours = vec![Vec::new(); rooms.len()];
    for chain in &layers.chains {
        for (place, two) in chain.slots.windows(2).enumerate() {
            // A long edge should bend at its ends, and not on the way.
            let weight = if place == 0 || place + 2 == chain.slots.len() { 1.0 } else { 3.0 };
            neighbours[two[0]].push((two[1], weight));
            neighbours[two[1]].push((two[0], weight));
        }
    }
    let mut ys = vec![0.0; rooms.len()];
    for sweep in 0..SWEEPS {
        let softness = 300.0 * 0.001f64.powf(f64::from(sweep) / f64::from(SWEEPS));
        for step in 0..layers.columns.len() {
            let column = &layers.columns[if sweep % 2 == 0 { step } else { layers.columns.len() - 1 - step }];
            let wish = |(row, &slot): (usize, &usize)| {
                let pulls = neighbours[slot].iter().map(|&(other, weight)| {
                    (ys[other], weight / f64::max(softness, f64::abs(ys[other] - ys[slot])))
                });
                let (sum, weight) =
                    pulls.fold((0.0, 1e-9), |(sum, total), (y, weight)| (sum + y * weight, total + weight));
                let gap = row
                    .checked_sub(1)
                    .map_or(0.0, |above| rooms[column[above]].below + CLEARANCE + rooms[slot].above);
                Wish { value: sum / weight, weight, gap }
            };
            let placed = spread(column.iter().enumerate().map(wish));
            column.iter().zip(placed).for_each(|(&slot, y)| ys[slot] = y);
        }
    }
    ys
}

/// A line that climbs on both sides of a column climbs within it too, as far as there is room.
fn slopes(layers: &Layers, rooms: &[Room], points: &[Point], widths: &[f64]) -> Vec<f64> {
    let mut slopes = vec![0.0; layers.slots.len()];
    for three in layers.chains.iter().flat_map(|chain| chain.slots.windows(3)) {
        let (slot, [before, here, after]) = (layers.slots[three[1]], [0, 1, 2].map(|at| points[three[at]]));
        let [into, out] = [here - before, after - here].map(|step| step.1 / step.0);
        let free = |upper: usize| {
            let &[upper, lower] = layers.columns[slot.column].get(upper..upper + 2)? else { return None };
            let taken = rooms[upper].below + rooms[lower].above + 0.4 * CLEARANCE;
            Some((points[lower].1 - points[upper].1 - taken) / 2.0)
        };
        let room = [slot.row.checked_sub(1).and_then(free), free(slot.row)]
            .into_iter()
            .flatten()
            .fold(16.0, f64::min);
        let (wanted, most) =
            (2.0 * into * out / (into + out), (2.0 * room / widths[slot.column].max(1.0)).max(0.0));
        // A line that can only tilt a little looks better level.
        if into * out > 0.0 && most > 0.4 * wanted.abs().min(0.5) {
            slopes[three[1]] = wanted.clamp(-most, most);
        }
    }
    slopes
}

/// The space between two columns grows with the steepest edge across it.
fn middles(layers: &Layers, widths: &[f64], ys: &[f64]) -> Vec<f64> {
    let mut climbs = vec![0.0f64; widths.len()];
    for two in layers.chains.iter().flat_map(|chain| chain.slots.windows(2)) {
        let climb = &mut climbs[layers.slots[two[0]].column];
        *climb = climb.max((ys[two[0]] - ys[two[1]]).abs());
    }
    let mut left = 0.0;
    let middle = |(width, climb): (&f64, f64)| {
        let middle = left + width / 2.0;
        left += width + (12.0 + 4.0 * climb.sqrt()).max(0.25 * climb).clamp(22.0, 200.0);
        middle
    };
    widths.iter().zip(climbs).map(middle).collect()
}
