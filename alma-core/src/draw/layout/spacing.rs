//! Coordinates for the slots. Each has room of its own, which is why nothing overlaps.
//!
//! Dagre's coordinates would not do: it centres every box, while a label stands on its line and a loop
//! on its state.

use super::geometry::{Point, Wish, spread};
use super::layers::Layers;
use crate::draw::diagram::{Diagram, Node};
use crate::draw::text::{LINE, width};

/// How far a loop reaches out of its state, and the space between a line and its label.
pub const LOOP: f64 = 26.0;
pub const LIFT: f64 = 3.0;
/// The space between two slots of a column.
pub const CLEARANCE: f64 = 10.0;

#[derive(Clone, Copy, Default)]
pub struct Room {
    pub above: f64,
    pub below: f64,
    pub width: f64,
}

pub struct Grid {
    pub radii: Vec<f64>,
    /// For each node, the arrows that are loops: the first goes above it, and a second below.
    pub loops: Vec<Vec<usize>>,
    pub rooms: Vec<Room>,
    /// The middle of each node, and of each line's way through a column.
    pub points: Vec<Point>,
    pub widths: Vec<f64>,
}

impl Grid {
    pub fn new(diagram: &Diagram, layers: &Layers) -> Self {
        let half_diagonal =
            |node: &Node| width(&node.name[0]).hypot((node.name.len() as f64 - 0.4) * LINE) / 2.0;
        let fitting = diagram.nodes.iter().map(half_diagonal).fold(9.0, f64::max);
        let radii: Vec<_> =
            diagram.nodes.iter().map(|node| fitting + if node.is_copy { 2.0 } else { 7.5 }).collect();
        let mut rooms = vec![Room::default(); layers.slots.len()];
        for ((room, &radius), node) in rooms.iter_mut().zip(&radii).zip(&diagram.nodes) {
            let reach = if node.is_copy { radius - 2.0 } else { radius + 4.0 };
            *room = Room { above: reach, below: reach, width: 2.0 * radius };
        }
        let mut loops = vec![Vec::new(); radii.len()];
        for (number, arrow) in
            diagram.arrows.iter().enumerate().filter(|(_, arrow)| arrow.source == arrow.target)
        {
            let (room, node) = (&mut rooms[arrow.source], arrow.source);
            let side = if loops[node].is_empty() { &mut room.above } else { &mut room.below };
            *side = radii[node] + LOOP + LIFT + arrow.label.height();
            room.width = room.width.max(arrow.label.width());
            loops[node].push(number);
        }
        for chain in &layers.chains {
            let label = &diagram.arrows[chain.arrow].label;
            rooms[chain.label()] =
                Room { above: label.height() + LIFT, below: 2.0, width: label.width() + 4.0 };
        }
        let widest = |column: &Vec<usize>| column.iter().map(|&slot| rooms[slot].width).fold(0.0, f64::max);
        let widths: Vec<_> = layers.columns.iter().map(widest).collect();
        let ys = heights(layers, &rooms);
        let xs = middles(layers, &widths, &ys);
        let points = layers.slots.iter().zip(ys).map(|(slot, y)| Point(xs[slot.column], y)).collect();
        Self { radii, loops, rooms, points, widths }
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
        left += width + (16.0 + 3.0 * climb.sqrt()).max(0.2 * climb).clamp(22.0, 200.0);
        middle
    };
    widths.iter().zip(climbs).map(middle).collect()
}
