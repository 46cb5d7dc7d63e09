//! The curves of the edges. A line is straight within a column, and bends between two.

use super::geometry::{Circle, Curve, Point, along, bridge, reversed};
use super::layers::{Chain, Layers};
use super::ports::{Fan, Port};
use super::spacing::{Grid, LIFT, LOOP, TIP};
use crate::draw::diagram::{Arrow, Diagram};

/// The length of the arrow into an initial state.
const START: f64 = 24.0;

#[derive(Clone, Default)]
pub struct Route {
    /// From the source to the base of the tip.
    pub curves: Vec<Curve>,
    pub tip: Point,
    /// The middle of the label, and the point of the line next to it.
    pub label: Point,
    pub mark: Point,
    /// The copy of the target, if the arrow is cut.
    pub copy: Option<Circle>,
}

/// The route of each arrow, and the two ends of each arrow into an initial state.
pub fn routes(diagram: &Diagram, layers: &Layers, grid: &Grid) -> (Vec<Route>, Vec<[Point; 2]>) {
    let start = |is_initial: bool| Vec::from_iter(is_initial.then_some(Port { chain: None, has_tip: true }));
    let mut ports: Vec<_> = diagram.nodes.iter().map(|node| [start(node.is_initial), Vec::new()]).collect();
    for (number, Chain { slots, is_backwards, .. }) in layers.chains.iter().enumerate() {
        ports[slots[0]][1].push(Port { chain: Some((number, slots[1])), has_tip: *is_backwards });
        if let [_, .., before, last] = slots[..] {
            ports[last][0].push(Port { chain: Some((number, before)), has_tip: !is_backwards });
        }
    }
    let (mut routes, mut starts) = (vec![Route::default(); diagram.arrows.len()], Vec::new());
    // For each chain, its curves away from the state on its right, and from that on its left.
    let mut ends = vec![[Vec::new(), Vec::new()]; layers.chains.len()];
    for (node, sides) in ports.into_iter().enumerate() {
        for (index, (ports, side)) in sides.into_iter().zip([-1.0, 1.0]).enumerate() {
            for (port, direction, curves) in (Fan { layers, grid, node, side }).ways(ports) {
                let rim = |beyond: f64| grid.points[node] + direction * (grid.radius + beyond);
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
            routes[arrow] = loop_of(grid.circle(node), &diagram.arrows[arrow], way);
        }
    }
    for (chain, ends) in layers.chains.iter().zip(ends) {
        join(&diagram.arrows[chain.arrow], chain, ends, (layers, grid), &mut routes[chain.arrow]);
    }
    (routes, starts)
}

fn join(
    arrow: &Arrow,
    chain: &Chain,
    ends: [Vec<Curve>; 2],
    (layers, grid): (&Layers, &Grid),
    route: &mut Route,
) {
    let ([last, mut curves], slot) = (ends, chain.label());
    let inner = &chain.slots[1..chain.slots.len() - 1];
    let gates: Vec<_> =
        inner.iter().flat_map(|&slot| [-1.0, 1.0].map(|side| grid.gate(layers, slot, side))).collect();
    curves.extend(gates.windows(2).map(|two| bridge(two[0], two[1])));
    curves.extend(reversed(last));
    if arrow.is_cut {
        let ([left, right], radius) =
            ([-1.0, 1.0].map(|side| grid.gate(layers, slot, side)), grid.copy_radius);
        route.copy = Some(Circle { centre: right.0 - Point(radius, 0.0), radius });
        route.tip = right.0 - Point(2.0 * radius, 0.0);
        curves.push(bridge(left, (route.tip - Point(TIP, 0.0), 0.0)));
    }
    route.curves = if chain.is_backwards { reversed(curves) } else { curves };
    let slope = grid.slopes[slot];
    route.mark = grid.points[slot] - Point(1.0, slope) * (grid.margins[layers.slots[slot].column] / 2.0);
    route.label =
        route.mark - Point(0.0, LIFT + (arrow.label.height() + arrow.label.width() * slope.abs()) / 2.0);
}

/// A loop above its state if `way` is -1, and below if it is 1.
fn loop_of(Circle { centre, radius }: Circle, arrow: &Arrow, way: f64) -> Route {
    let angle = 7.0 / radius;
    let foot = |side: f64| centre + Point(side * angle.sin(), way * angle.cos()) * radius;
    let over = |side: f64| centre + Point(side * 21.0, way * (radius + 1.27 * LOOP));
    let curve =
        [foot(-1.0), over(-1.0), over(1.0) - Point(3.0, way * 2.0), foot(1.0).towards(over(1.0), TIP)];
    let label = centre + Point(0.0, way * (radius + LOOP + LIFT + arrow.label.height() / 2.0));
    Route { curves: vec![curve], tip: foot(1.0), label, mark: along(curve, 0.5), copy: None }
}
