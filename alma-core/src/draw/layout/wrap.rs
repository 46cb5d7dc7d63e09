//! A layout that is too wide for a page is wrapped into rows, as a line of text is.
//!
//! Each row is laid out on its own, and an edge to another row ends at a copy of its target.

use super::Layout;
use super::geometry::{Circle, Point};
use super::routes::Route;
use crate::draw::diagram::{Arrow, Diagram};
use crate::{Limits, Result};

/// A layout is wrapped if it is wider than this, and also more than twice as wide as it is high.
const MOST_WIDTH: f64 = 1400.0;
/// The width between the first and the last state of a row, which leaves room for the copies behind it.
const ROW_WIDTH: f64 = 950.0;
/// A row may end after this share of its width, if fewer edges are cut there.
const SHORTEST_ROW: f64 = 0.6;
/// The height of a page over its width.
const PAGE_SHAPE: f64 = 1.5;
const ROW_GAP: f64 = 28.0;

/// The same diagram in rows, if it is a long strip.
pub fn to_fit_a_page(strip: Layout, limits: &Limits) -> Result<Layout> {
    let [left, top, right, bottom] = strip.bounds();
    let width = right - left;
    let height = bottom - top;
    if width <= MOST_WIDTH.max(2.0 * height) {
        return Ok(strip);
    }
    // The rows of a tall strip are longer, so that the picture has about the shape of a page.
    let starts = row_starts(&strip, ROW_WIDTH.max((width * height / PAGE_SHAPE).sqrt()));
    let row_of = |circle: &Circle| starts.partition_point(|&start| start <= circle.centre.0) - 1;
    let rows: Vec<_> = strip.circles.iter().map(row_of).collect();

    let mut wrapped = Layout { starts: Vec::new(), ..strip };
    let mut row_top = 0.0;
    for row in 0..starts.len() {
        let nodes: Vec<_> = (0..rows.len()).filter(|&node| rows[node] == row).collect();
        let (diagram, arrows) = part_of(&wrapped.diagram, &nodes);
        let part = Layout::in_one_row(diagram, false, limits)?;
        let [left, top, _, bottom] = part.bounds();
        let shift = Point(-left, row_top - top);
        row_top += bottom - top + ROW_GAP;
        for (&node, circle) in nodes.iter().zip(part.circles) {
            wrapped.circles[node] = moved_circle(circle, shift);
        }
        for (&arrow, route) in arrows.iter().zip(part.routes) {
            wrapped.diagram.arrows[arrow].is_cut = route.copy.is_some();
            wrapped.routes[arrow] = moved_route(route, shift);
        }
        wrapped.starts.extend(part.starts.into_iter().map(|ends| ends.map(|end| end + shift)));
    }
    Ok(wrapped)
}

/// The place of the first column of states in each row.
fn row_starts(strip: &Layout, row_width: f64) -> Vec<f64> {
    let place = |node: usize| strip.circles[node].centre.0;
    let mut columns: Vec<_> = (0..strip.circles.len()).map(place).collect();
    columns.sort_by(f64::total_cmp);
    columns.dedup();
    let cut_before = |column: f64| {
        let whole = strip.diagram.arrows.iter().filter(|arrow| !arrow.is_cut);
        whole.filter(|arrow| (place(arrow.source) < column) != (place(arrow.target) < column)).count()
    };
    let mut starts = vec![columns[0]];
    let mut rest = &columns[..];
    loop {
        let fitting = rest.partition_point(|&column| column - rest[0] <= row_width);
        if fitting == rest.len() {
            return starts;
        }
        let fewest = rest.partition_point(|&column| column - rest[0] <= SHORTEST_ROW * row_width);
        let taken = (fewest..=fitting).rev().min_by_key(|&taken| cut_before(rest[taken])).unwrap_or(fitting);
        rest = &rest[taken..];
        starts.push(rest[0]);
    }
}

/// The diagram of some nodes and their arrows, and the numbers of those arrows in the whole.
fn part_of(whole: &Diagram, nodes: &[usize]) -> (Diagram, Vec<usize>) {
    let mut arrows = Vec::new();
    let mut numbers = Vec::new();
    for (number, arrow) in whole.arrows.iter().enumerate() {
        let Ok(source) = nodes.binary_search(&arrow.source) else { continue };
        let (target, is_cut) = match nodes.binary_search(&arrow.target) {
            Ok(target) => (target, false),
            Err(_) => (nodes.len() + arrow.target, true),
        };
        arrows.push(Arrow { source, target, is_cut, ..arrow.clone() });
        numbers.push(number);
    }
    let mut part = Diagram::of_parts(nodes.iter().map(|&node| whole.nodes[node].clone()).collect(), arrows);
    part.outside = [&whole.nodes[..], &whole.outside].concat();
    (part, numbers)
}

fn moved_circle(circle: Circle, shift: Point) -> Circle {
    Circle { centre: circle.centre + shift, ..circle }
}

fn moved_route(route: Route, shift: Point) -> Route {
    Route {
        curves: route.curves.into_iter().map(|curve| curve.map(|point| point + shift)).collect(),
        tip: route.tip + shift,
        label: route.label + shift,
        mark: route.mark + shift,
        copy: route.copy.map(|copy| moved_circle(copy, shift)),
    }
}
