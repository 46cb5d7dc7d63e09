//! The curves of the edges. A line is straight within a column, and bends between two.

use super::geometry::{Curve, Point, Wish, along, reversed, samples, spread};
use super::layers::{Chain, Layers};
use super::spacing::{CLEARANCE, Grid, LIFT, LOOP};
use crate::draw::diagram::Diagram;

/// The length of an arrow's tip, and of the arrow into an initial state.
pub const TIP: f64 = 8.0;
const START: f64 = 24.0;

#[derive(Clone, Default)]
pub struct Route {
    /// From the source to the base of the tip.
    pub curves: Vec<Curve>,
    pub tip: Point,
    /// The middle of the label, and the point of the line next to it.
    pub label: Point,
    pub mark: Point,
}

/// An edge where it meets one side of a node.
#[derive(Clone, Copy)]
struct Port {
    /// The chain and its slot next to the node; `None` for the arrow into an initial state.
    chain: Option<(usize, usize)>,
    has_tip: bool,
}

/// -1 for the left, and 1 for the right.
type Side = f64;

struct Router<'a> {
    diagram: &'a Diagram,
    layers: &'a Layers,
    grid: &'a Grid,
    /// How steep each line is within its column.
    slopes: Vec<f64>,
}

/// The route of each arrow, and the two ends of each arrow into an initial state.
pub fn routes(diagram: &Diagram, layers: &Layers, grid: &Grid) -> (Vec<Route>, Vec<[Point; 2]>) {
    let router = Router { diagram, layers, grid, slopes: slopes(layers, grid) };
    let start = |is_initial: bool| Vec::from_iter(is_initial.then_some(Port { chain: None, has_tip: true }));
    let mut ports: Vec<_> = diagram.nodes.iter().map(|node| [start(node.is_initial), Vec::new()]).collect();
    for (number, Chain { slots, is_backwards, .. }) in layers.chains.iter().enumerate() {
        let last = slots.len() - 1;
        ports[slots[0]][1].push(Port { chain: Some((number, slots[1])), has_tip: *is_backwards });
        ports[slots[last]][0].push(Port { chain: Some((number, slots[last - 1])), has_tip: !is_backwards });
    }
    let (mut routes, mut starts) = (vec![Route::default(); diagram.arrows.len()], Vec::new());
    // For each chain, its curves away from the node on its right, and from that on its left.
    let mut ends = vec![[Vec::new(), Vec::new()]; layers.chains.len()];
    for (node, sides) in ports.into_iter().enumerate() {
        for (index, ports) in sides.into_iter().enumerate() {
            let side = 2.0 * index as f64 - 1.0;
            for (port, direction, curves) in router.fan(node, side, ports) {
                let rim = |beyond: f64| grid.points[node] + direction * (grid.radii[node] + beyond);
                let Some((chain, _)) = port.chain else {
                    starts.push([rim(START), rim(0.0)]);
                    continue;
                };
                if port.has_tip {
                    routes[layers.chains[chain].arrow].tip = rim(0.0);
                }
                ends[chain][index] = curves;
            }
        }
        for (&arrow, way) in grid.loops[node].iter().zip([-1.0, 1.0]) {
            routes[arrow] = router.loop_of(node, arrow, way);
        }
    }
    for (chain, ends) in layers.chains.iter().zip(ends) {
        router.join(chain, ends, &mut routes[chain.arrow]);
    }
    (routes, starts)
}

/// A line that climbs on both sides of a column climbs within it too, as far as there is room.
fn slopes(layers: &Layers, grid: &Grid) -> Vec<f64> {
    let mut slopes = vec![0.0; layers.slots.len()];
    for three in layers.chains.iter().flat_map(|chain| chain.slots.windows(3)) {
        let (slot, [before, here, after]) =
            (layers.slots[three[1]], [0, 1, 2].map(|at| grid.points[three[at]]));
        let [into, out] = [here - before, after - here].map(|step| step.1 / step.0);
        let column = &layers.columns[slot.column];
        let free = |upper: usize| {
            let &[upper, lower] = column.get(upper..upper + 2)? else { return None };
            let taken = grid.rooms[upper].below + grid.rooms[lower].above + 0.4 * CLEARANCE;
            Some((grid.points[lower].1 - grid.points[upper].1 - taken) / 2.0)
        };
        let room = [slot.row.checked_sub(1).and_then(free), free(slot.row)]
            .into_iter()
            .flatten()
            .fold(16.0, f64::min);
        let most = (2.0 * room / grid.widths[slot.column].max(1.0)).max(0.0);
        if into * out > 0.0 {
            slopes[three[1]] = (2.0 * into * out / (into + out)).clamp(-most, most);
        }
    }
    slopes
}

/// A curve between two points, with a slope at each.
fn bridge((from, out): (Point, f64), (to, into): (Point, f64)) -> Curve {
    let reach = 0.45 * (to.0 - from.0);
    [from, from + Point(reach, reach * out), to - Point(reach, reach * into), to]
}

impl Router<'_> {
    /// Where a line meets a side of its column, and its slope there.
    fn gate(&self, slot: usize, side: Side) -> (Point, f64) {
        let (reach, slope) =
            (side * self.grid.widths[self.layers.slots[slot].column] / 2.0, self.slopes[slot]);
        (self.grid.points[slot] + Point(reach, reach * slope), slope)
    }

    /// The edges at one side of a node: the direction in which each leaves, and its way to the next column.
    fn fan(&self, node: usize, side: Side, mut ports: Vec<Port>) -> Vec<(Port, Point, Vec<Curve>)> {
        let (centre, radius) = (self.grid.points[node], self.grid.radii[node]);
        let goal = |port: &Port| {
            port.chain.map_or((centre + Point(side, 0.0), 0.0), |(_, slot)| self.gate(slot, -side))
        };
        ports.sort_by(|a, b| goal(a).0.1.total_cmp(&goal(b).0.1));
        // Angles are from the horizontal, and leave the top and bottom to loops.
        let [top, bottom] = [0, 1].map(|place| if self.grid.loops[node].len() > place { 0.8 } else { 1.3 });
        let gap = f64::min(7.5 / radius, (top + bottom) / ports.len().max(2) as f64);
        let wish = |(place, port): (usize, &Port)| {
            let (gate, slope) = goal(port);
            let chord = (gate.1 - centre.1).atan2((gate.0 - centre.0).abs());
            let (first, last) = (gap * place as f64 - top, bottom - gap * (ports.len() - 1 - place) as f64);
            Wish {
                value: (chord + 0.6 * (chord - (side * slope).atan())).clamp(first, last),
                weight: 1.0,
                gap,
            }
        };
        let angles = spread(ports.iter().enumerate().map(wish));

        let reach = self.grid.widths[self.layers.slots[node].column] / 2.0;
        let way = |port: &Port, direction: Point, is_careful: bool| {
            let from = centre + direction * (radius + if port.has_tip { TIP } else { 0.0 });
            // The careful way keeps to the node's own height until it has left the column.
            let exit = (
                centre + Point(side * reach.max(radius + TIP + 2.0), direction.1 * (radius + TIP + 2.0)),
                0.0,
            );
            let (to, slope) = if is_careful { exit } else { goal(port) };
            let (across, length) = ((to.0 - from.0).abs(), from.distance(to));
            let lead = if is_careful {
                f64::min(across / 3.0, 3.0)
            } else {
                f64::min(0.35 * length, 0.5 * across / direction.0.abs())
            };
            let mut curves =
                vec![[from, from + direction * lead, to - Point(side, side * slope) * (0.45 * across), to]];
            curves.extend(is_careful.then(|| bridge(exit, goal(port))));
            curves
        };
        let route = |(port, angle): (&Port, f64)| {
            let direction = Point(side * angle.cos(), angle.sin());
            let direct = way(port, direction, false);
            let is_blocked =
                port.chain.is_some() && samples(direct[0]).any(|point| self.is_taken(point, node));
            (*port, direction, if is_blocked { way(port, direction, true) } else { direct })
        };
        ports.iter().zip(angles).map(route).collect()
    }

    /// Whether a point is on something in a node's column, other than that node's circle.
    fn is_taken(&self, point: Point, node: usize) -> bool {
        const NEAR: f64 = 3.0;
        let column = self.layers.slots[node].column;
        let across = (point.0 - self.grid.points[node].0).abs();
        let is_on = |&slot: &usize| {
            let (room, down) = (self.grid.rooms[slot], point.1 - self.grid.points[slot].1);
            let is_level = -room.above - NEAR < down && down < room.below + NEAR;
            let Some(&radius) = self.grid.radii.get(slot) else { return is_level };
            let is_on_label = down.abs() > radius + LOOP - NEAR && across < room.width / 2.0 + NEAR;
            is_level && (is_on_label || (slot != node && across < radius + NEAR))
        };
        across < self.grid.widths[column] / 2.0 + NEAR && self.layers.columns[column].iter().any(is_on)
    }

    fn join(&self, chain: &Chain, [last, mut curves]: [Vec<Curve>; 2], route: &mut Route) {
        let inner = &chain.slots[1..chain.slots.len() - 1];
        for (place, &slot) in inner.iter().enumerate() {
            curves.push(bridge(self.gate(slot, -1.0), self.gate(slot, 1.0)));
            curves.extend(
                inner.get(place + 1).map(|&next| bridge(self.gate(slot, 1.0), self.gate(next, -1.0))),
            );
        }
        curves.extend(reversed(last));
        route.curves = if chain.is_backwards { reversed(curves) } else { curves };
        let (label, slot) = (&self.diagram.arrows[chain.arrow].label, chain.label());
        route.mark = self.grid.points[slot];
        route.label =
            route.mark - Point(0.0, LIFT + (label.height() + label.width() * self.slopes[slot].abs()) / 2.0);
    }

    /// A loop above its node if `way` is -1, and below if it is 1.
    fn loop_of(&self, node: usize, arrow: usize, way: f64) -> Route {
        let (centre, radius) = (self.grid.points[node], self.grid.radii[node]);
        let angle = 7.0 / radius;
        let at = |side: Side, beyond: f64| {
            centre + Point(side * angle.sin(), way * angle.cos()) * (radius + beyond)
        };
        let over = |side: Side| centre + Point(side * 21.0, way * (radius + 1.27 * LOOP));
        let (tip, base) = (at(1.0, 0.0), at(1.0, 0.0).towards(over(1.0), TIP));
        let curve = [at(-1.0, 0.0), over(-1.0), over(1.0) - Point(3.0, way * 2.0), base];
        let label = centre
            + Point(0.0, way * (radius + LOOP + LIFT + self.diagram.arrows[arrow].label.height() / 2.0));
        Route { curves: vec![curve], tip, label, mark: along(curve, 0.5) }
    }
}
