//! Where everything in a diagram goes: Sugiyama's layered method, from left to right.
//!
//! The layers are *columns*, and a *slot* is a place in one. A *chain* is the slots that one arrow passes. A
//! *port* is where an arrow meets a state, and a *gate* is where it crosses a side of a column.

mod geometry;
mod layers;
mod order;
mod ports;
mod routes;
mod search;
mod spacing;
mod wrap;

pub use self::geometry::{Circle, Point};
pub use self::routes::Route;
use self::spacing::Grid;
pub use self::spacing::TIP;
use super::diagram::Diagram;
use super::style::Style;
use crate::{Limits, Result};

pub struct Layout {
    /// The diagram that was given, perhaps with some arrows cut.
    pub diagram: Diagram,
    /// One for each node.
    pub circles: Vec<Circle>,
    /// One for each arrow.
    pub routes: Vec<Route>,
    /// The ends of the arrows into the initial states.
    pub starts: Vec<[Point; 2]>,
}

impl Layout {
    pub fn of(diagram: Diagram, style: &Style, limits: &Limits) -> Result<Self> {
        let strip = Self::in_one_row(diagram, style.whole_edges, limits)?;
        if style.whole_edges { Ok(strip) } else { wrap::to_fit_a_page(strip, limits) }
    }

    fn in_one_row(mut diagram: Diagram, whole_edges: bool, limits: &Limits) -> Result<Self> {
        let layers = search::arranged(&mut diagram, whole_edges, limits)?;
        let grid = Grid::new(&diagram, &layers);
        let (routes, starts) = routes::routes(&diagram, &layers, &grid);
        let circles = (0..diagram.nodes.len()).map(|node| grid.circle(node)).collect();
        Ok(Self { diagram, circles, routes, starts })
    }

    /// The left, top, right and bottom of all that is drawn.
    pub fn bounds(&self) -> [f64; 4] {
        let circles = self
            .circles
            .iter()
            .chain(self.routes.iter().flat_map(|route| &route.copy))
            .map(|circle| (circle.centre, Point(circle.radius, circle.radius)));
        let sizes =
            self.diagram.arrows.iter().map(|arrow| Point(arrow.label.width(), arrow.label.height()) * 0.5);
        let labels = self.routes.iter().map(|route| route.label).zip(sizes);
        let curves =
            self.routes.iter().flat_map(|route| &route.curves).flat_map(|&curve| geometry::samples(curve));
        let lines =
            curves.chain(self.starts.iter().map(|start| start[0])).map(|point| (point, Point::default()));
        let around = circles.chain(labels).chain(lines).map(|(middle, half)| [middle - half, middle + half]);
        let union = |a: [Point; 2], b: [Point; 2]| {
            [Point(a[0].0.min(b[0].0), a[0].1.min(b[0].1)), Point(a[1].0.max(b[1].0), a[1].1.max(b[1].1))]
        };
        let [first, last] = around.reduce(union).unwrap_or_default();
        [first.0, first.1, last.0, last.1]
    }
}
