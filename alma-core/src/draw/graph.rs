//! A layout as SVG.

use std::fmt::Write;

use super::diagram::{Arrow, Node};
use super::layout::{Circle, Layout, Point, Route, TIP};
use super::svg::{FAINT, INK, document, escaped};
use super::text::{CHARACTER, FONT, LINE, width, wrapped};

const ACCENT: &str = "#b4462a";
const MARGIN: f64 = 12.0;
/// In a browser, the edge under the pointer stands out.
const STYLE: &str =
    "<style>.alma .edge:hover path{stroke-width:3}.alma .edge:hover text{font-weight:bold}</style>\n";

pub fn svg(layout: &Layout) -> String {
    let mut body = format!("{STYLE}<g text-anchor=\"middle\" stroke-width=\"1.2\" xml:space=\"preserve\">\n");
    for (arrow, route) in layout.diagram.arrows.iter().zip(&layout.routes) {
        write_edge(arrow, route, &mut body);
        if let Some(copy) = &route.copy {
            write_state(layout.diagram.target_of(arrow), copy, true, &mut body);
        }
    }
    for &[from, to] in &layout.starts {
        let tip = tip(to.towards(from, TIP), to, INK);
        let _ = writeln!(
            body,
            "<g class=\"start\"><path d=\"M{from} L{}\" stroke=\"{INK}\"/>{tip}</g>",
            to.towards(from, TIP)
        );
    }
    for (node, circle) in layout.diagram.nodes.iter().zip(&layout.circles) {
        write_state(node, circle, false, &mut body);
    }
    body += "</g>\n";

    let [left, top, mut right, mut bottom] = layout.bounds();
    const SMALL: f64 = 11.0;
    let columns = (((right - left) / CHARACTER * FONT / SMALL) as usize).max(36);
    let captions = layout.diagram.captions().into_iter();
    for (place, line) in captions.flat_map(|caption| wrapped(caption.split(' '), columns)).enumerate() {
        bottom += if place == 0 { 1.6 * LINE } else { LINE };
        right = right.max(left + width(&line) * SMALL / FONT);
        let place = format!("x=\"{left:.1}\" y=\"{:.1}\"", bottom - 3.0);
        let _ = writeln!(
            body,
            "<text class=\"caption\" {place} font-size=\"{SMALL}\" fill=\"{FAINT}\">{}</text>",
            escaped(&line)
        );
    }
    document([left - MARGIN, top - MARGIN, right - left + 2.0 * MARGIN, bottom - top + 2.0 * MARGIN], &body)
}

fn title(tooltip: &Option<String>) -> String {
    tooltip.as_ref().map(|text| format!("<title>{}</title>", escaped(text))).unwrap_or_default()
}

fn tip(base: Point, point: Point, colour: &str) -> String {
    let across = Point(base.1 - point.1, point.0 - base.0) * 0.38;
    format!("<polygon points=\"{point} {} {}\" fill=\"{colour}\"/>", base + across, base - across)
}

/// Lines of markup around a middle.
fn write_lines(
    lines: impl ExactSizeIterator<Item = String>,
    Point(x, y): Point,
    colour: &str,
    svg: &mut String,
) {
    let first = y - (lines.len() as f64 - 1.0) * LINE / 2.0 + 0.35 * FONT;
    for (place, line) in lines.enumerate() {
        let _ = write!(
            svg,
            "<text x=\"{x:.1}\" y=\"{:.1}\" fill=\"{colour}\">{line}</text>",
            first + place as f64 * LINE
        );
    }
}

fn write_edge(arrow: &Arrow, route: &Route, svg: &mut String) {
    let colour = if arrow.is_dollar { ACCENT } else { INK };
    let _ = write!(svg, "<g class=\"edge\">{}<path d=\"M{}", title(&arrow.label.tooltip), route.curves[0][0]);
    let mut end = route.tip;
    for [_, first, second, last] in &route.curves {
        let _ = write!(svg, " C{first} {second} {last}");
        end = *last;
    }
    let _ = write!(svg, "\" fill=\"none\" stroke=\"{colour}\"/>{}", tip(end, route.tip, colour));
    if arrow.is_marked {
        let _ = write!(
            svg,
            "<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"3.5\" fill=\"{ACCENT}\"/>",
            route.mark.0, route.mark.1
        );
    }
    let lines = arrow.label.lines.iter().map(|line| match line.output.as_str() {
        "" => escaped(&line.input),
        output => format!("{}<tspan fill=\"{ACCENT}\">{}</tspan>", escaped(&line.input), escaped(output)),
    });
    write_lines(lines, route.label, if arrow.is_dollar { ACCENT } else { "black" }, svg);
    *svg += "</g>\n";
}

fn write_state(node: &Node, &Circle { centre, radius }: &Circle, is_copy: bool, svg: &mut String) {
    let (class, look, colour) = match is_copy {
        true => ("copy", format!("fill=\"white\" stroke=\"{FAINT}\" stroke-dasharray=\"3 2\""), FAINT),
        false => ("state", format!("fill=\"#e3edf8\" stroke=\"{INK}\""), "black"),
    };
    let _ = write!(svg, "<g class=\"{class}\">{}", title(&node.tooltip));
    for radius in [radius, radius - 3.5].into_iter().take(1 + usize::from(node.is_final && !is_copy)) {
        let _ =
            write!(svg, "<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"{radius:.1}\" {look}/>", centre.0, centre.1);
    }
    write_lines(node.name.iter().map(|line| escaped(line)), centre, colour, svg);
    *svg += "</g>\n";
}
