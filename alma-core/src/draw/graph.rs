//! A small automaton as a graph. Each edge bends just enough to miss what is drawn already.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use super::layout::{Point, place};
use super::{CHARACTER, Edges, Picture, document, xml_escaped};

/// A cubic Bézier curve.
type Curve = [Point; 4];

fn along([a, b, c, d]: Curve, share: f64) -> Point {
    let (first, second, third) = (a.between(b, share), b.between(c, share), c.between(d, share));
    first.between(second, share).between(second.between(third, share), share)
}

fn samples(curve: Curve) -> impl Iterator<Item = Point> {
    (1..16).map(move |step| along(curve, f64::from(step) / 16.0))
}

/// The height of a line of text.
const LINE: f64 = 16.0;

fn width(text: &str) -> f64 {
    text.lines().map(|line| line.chars().count()).max().unwrap_or(0) as f64 * CHARACTER
}

struct Canvas {
    centres: Vec<Point>,
    radius: f64,
    /// Points on the edges so far, and the middles and half widths of their labels.
    ink: Vec<Point>,
    labels: Vec<(Point, f64)>,
    lines: String,
    text: String,
}

impl Canvas {
    fn crowding(&self, point: Point, half_width: f64) -> f64 {
        let near = |other: Point, width: f64| {
            (point.0 - other.0).abs() < half_width + width + 12.0 && (point.1 - other.1).abs() < 14.0
        };
        let on_states = self
            .centres
            .iter()
            .filter(|centre| centre.distance(point) < self.radius + half_width.min(20.0) + 4.0)
            .count();
        let on_labels = self.labels.iter().filter(|(other, width)| near(*other, *width)).count();
        (30 * on_states + 8 * on_labels + self.ink.iter().filter(|&&other| near(other, 0.0)).count()) as f64
    }

    /// Draws the least crowded of some curves, each with a cost of its own.
    fn arrow(&mut self, choices: impl Iterator<Item = (Curve, f64)>, label: &str) {
        let cost = |(curve, own): &(Curve, f64)| {
            own + samples(*curve).skip(1).take(13).map(|point| self.crowding(point, 0.0)).sum::<f64>()
        };
        let Some((curve, _)) = choices.min_by(|a, b| cost(a).total_cmp(&cost(b))) else { return };
        let _ = writeln!(
            self.lines,
            "<path d=\"M{} C{} {} {}\" marker-end=\"url(#tip)\"/>",
            curve[0], curve[1], curve[2], curve[3]
        );
        let half_width = width(label) / 2.0;
        let spots = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26].map(|share| along(curve, share)).into_iter();
        let spot = spots
            .min_by(|&a, &b| self.crowding(a, half_width).total_cmp(&self.crowding(b, half_width)))
            .unwrap_or(curve[0]);
        self.ink.extend(samples(curve).chain([curve[0], curve[3]]));
        // A loop's label grows away from its state.
        let extra_height = LINE * (label.lines().count().max(1) - 1) as f64;
        let is_loop = curve[0].distance(curve[3]) < self.radius && !label.is_empty();
        let spot = if is_loop { along(curve, 0.5) } else { spot };
        let outward = if is_loop { (spot.1 - curve[0].1).signum() } else { 0.0 };
        for (index, line) in label.lines().enumerate() {
            let above = (outward - 1.0) * extra_height / 2.0 + outward * 0.7 * LINE;
            let spot = Point(spot.0, spot.1 + above + LINE * index as f64);
            self.labels.push((spot, half_width));
            let (x, y, width) = (spot.0 - half_width - 2.0, spot.1 - LINE / 2.0, 2.0 * half_width + 4.0);
            let _ = writeln!(
                self.text,
                "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{LINE}\" rx=\"5\" fill=\"white\"/>"
            );
            self.write(spot, line, "#a4262c");
        }
    }

    fn write(&mut self, Point(x, y): Point, text: &str, colour: &str) {
        let _ = writeln!(
            self.text,
            "<text x=\"{x:.1}\" y=\"{:.1}\" fill=\"{colour}\">{}</text>",
            y + 4.5,
            xml_escaped(text)
        );
    }
}

pub fn svg(picture: &Picture, edges: &Edges) -> String {
    let automaton = &picture.automaton;
    let names: Vec<_> = (0..automaton.dimension()).map(|state| picture.label(state)).collect();
    let wrapped =
        |label: String| if width(&label) > 24.0 * CHARACTER { label.replace(", ", "\n") } else { label };
    let labels: Vec<_> = edges.values().map(|classes| wrapped(picture.letters(classes, 4))).collect();
    let widest = |texts: &[String]| texts.iter().map(|text| width(text)).fold(0.0, f64::max);
    let radius = 11.0 + widest(&names).max(16.0) / 2.0;
    let unit = (2.0 * radius + widest(&labels) + 70.0) * (1.0 + edges.len() as f64 / 60.0);
    let centres =
        place(names.len(), edges).into_iter().map(|Point(x, y)| Point(x * unit, y * unit)).collect();
    let mut canvas = Canvas {
        centres,
        radius,
        ink: Vec::new(),
        labels: Vec::new(),
        lines: String::new(),
        text: String::new(),
    };
    let directions = |first: f64| {
        (0..16).map(move |step| (first + TAU * f64::from(step) / 16.0, f64::from(step.min(16 - step)) / 8.0))
    };

    for ((&(source, target), _), label) in edges.iter().zip(&labels).filter(|((ends, _), _)| ends.0 != ends.1)
    {
        let (from, to) = (canvas.centres[source], canvas.centres[target]);
        let bends: &[f64] = if edges.contains_key(&(target, source)) {
            &[0.3, 0.5, 0.75]
        } else {
            &[0.0, 0.3, -0.3, 0.55, -0.55]
        };
        let curve = |&bend: &f64| {
            let (out, back, reach) =
                (from.angle_to(to) - bend, to.angle_to(from) + bend, (from.distance(to) + radius) / 3.0);
            (
                [
                    from.moved(out, radius),
                    from.moved(out, reach),
                    to.moved(back, reach),
                    to.moved(back, radius),
                ],
                12.0 * bend.abs(),
            )
        };
        canvas.arrow(bends.iter().map(curve), label);
    }
    for state in automaton.initial().ones() {
        let centre = canvas.centres[state];
        canvas.arrow(
            directions(PI).map(|(angle, cost)| {
                ([40.0, 30.0, 15.0, 0.0].map(|gap| centre.moved(angle, radius + gap)), cost)
            }),
            "",
        );
    }
    for ((&(state, _), _), label) in edges.iter().zip(&labels).filter(|((ends, _), _)| ends.0 == ends.1) {
        let centre = canvas.centres[state];
        let spread = 10.0 / radius;
        let corners = [(-spread, 0.0), (-1.3 * spread, 56.0), (1.3 * spread, 56.0), (spread, 0.0)];
        // A wide label has room only above or below its state.
        let sideways = |angle: f64| angle.cos().abs() * (2.0 + width(label) / 4.0);
        let curve = |(angle, cost): (f64, f64)| {
            (corners.map(|(turn, gap)| centre.moved(angle + turn, radius + gap)), cost + sideways(angle))
        };
        canvas.arrow(directions(-PI / 2.0).map(curve), label);
    }
    for (state, name) in names.iter().enumerate() {
        let centre @ Point(x, y) = canvas.centres[state];
        for radius in [radius, radius - 4.0].into_iter().take(1 + usize::from(automaton.finals().get(state)))
        {
            let _ = writeln!(
                canvas.lines,
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"#e8f0f8\"/>"
            );
        }
        canvas.write(centre, name, "black");
    }

    let extents = canvas.centres.iter().map(|&centre| (centre, radius)).chain(canvas.labels.iter().copied());
    let extents = extents.chain(canvas.ink.iter().map(|&point| (point, 0.0)));
    let [left, top, right, bottom] =
        extents.fold([f64::MAX, f64::MAX, f64::MIN, f64::MIN], |bounds, (Point(x, y), half)| {
            let (across, down) = (half + 16.0, half.min(radius) + 16.0);
            [
                bounds[0].min(x - across),
                bounds[1].min(y - down),
                bounds[2].max(x + across),
                bounds[3].max(y + down),
            ]
        });
    let body = format!(
        "<marker id=\"tip\" viewBox=\"0 0 10 10\" refX=\"10\" refY=\"5\" markerWidth=\"8\" markerHeight=\"8\" orient=\"auto\">\
         <path d=\"M0 1L10 5L0 9z\" fill=\"#14365c\"/></marker>\n\
         <g fill=\"none\" stroke=\"#14365c\" stroke-width=\"1.3\">\n{}</g>\n<g text-anchor=\"middle\">\n{}</g>\n",
        canvas.lines, canvas.text
    );
    document([left, top, right - left, bottom - top], &body)
}
