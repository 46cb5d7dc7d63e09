//! An automaton as its vectors and matrices, with a dark cell for each entry that is 1.

use std::fmt::Write;

use super::labels::Labeller;
use super::svg::{INK, document, escaped};
use super::text::{CHARACTER, cut, width};
use crate::M2ma;

/// The side of a matrix in the picture, and the most cells along it. Past that, a cell stands for a
/// square of entries, and its shade for the share of ones.
const SIDE: f64 = 320.0;
const CELLS: usize = 160;
const SHADES: usize = 4;
const MARGIN: f64 = 24.0;
const PER_ROW: usize = 3;
const MOST_MATRICES: usize = 24;

pub fn svg(automaton: &M2ma) -> String {
    let labeller = Labeller::new(automaton.alphabet(), automaton.classes(), false);
    let (size, count) = (automaton.dimension(), automaton.matrices().len());
    let scale = size.div_ceil(CELLS);
    let mut title = format!("{size} × {size} matrices");
    if scale > 1 {
        let _ = write!(title, ", {scale} × {scale} entries a cell");
    }
    if count > MOST_MATRICES {
        let _ = write!(title, ", the first {MOST_MATRICES} of {count}");
    }
    let mut body = format!("<text x=\"{MARGIN}\" y=\"{MARGIN}\" font-weight=\"bold\">{title}</text>\n");
    let corner = |column: usize, top: f64| (MARGIN + column as f64 * (SIDE + MARGIN), top);
    for (column, (name, vector)) in
        [("initial vector", automaton.initial()), ("final vector", automaton.finals())]
            .into_iter()
            .enumerate()
    {
        body +=
            &panel(name, corner(column, 2.5 * MARGIN), (1, size), scale, vector.ones().map(|one| (0, one)));
    }
    let top = |row: usize| 4.5 * MARGIN + row as f64 * (SIDE + 1.5 * MARGIN);
    for (class, matrix) in automaton.matrices().iter().enumerate().take(MOST_MATRICES) {
        let ones = (0..size).flat_map(|row| matrix.ones(row).map(move |column| (row, column)));
        body += &panel(
            &labeller.labels(&[&[class as u32]])[0].texts().collect::<Vec<_>>().join(" "),
            corner(class % PER_ROW, top(class / PER_ROW)),
            (size, size),
            scale,
            ones,
        );
    }
    let width = corner(count.clamp(2, PER_ROW), 0.0).0;
    let height = top(count.min(MOST_MATRICES).div_ceil(PER_ROW));
    document([0.0, 0.0, width, height], &body)
}

fn panel(
    name: &str,
    (x, y): (f64, f64),
    (rows, columns): (usize, usize),
    scale: usize,
    ones: impl Iterator<Item = (usize, usize)>,
) -> String {
    let (down, across) = (rows.div_ceil(scale), columns.div_ceil(scale));
    let mut counts = vec![0; down * across];
    ones.for_each(|(row, column)| counts[row / scale * across + column / scale] += 1);
    let mut paths = vec![String::new(); SHADES + 1];
    for (row, counts) in counts.chunks(across).enumerate() {
        let shades: Vec<_> =
            counts.iter().map(|count| (count * SHADES).div_ceil(scale * scale.min(rows))).collect();
        let mut column = 0;
        for run in shades.chunk_by(|a, b| a == b) {
            let _ = write!(paths[run[0]], "M{column} {row}h{0}v1h-{0}z", run.len());
            column += run.len();
        }
    }
    let height = if rows == columns { SIDE } else { MARGIN / 2.0 };
    let most = (SIDE / CHARACTER) as usize;
    let name = if width(name) > SIDE { cut(name, most - 1).swap_remove(0) + "…" } else { name.into() };
    let mut panel = format!("<text x=\"{x}\" y=\"{}\">{}</text>\n", y - 6.0, escaped(&name));
    let _ = writeln!(
        panel,
        "<rect x=\"{x}\" y=\"{y}\" width=\"{SIDE}\" height=\"{height}\" fill=\"#f4f6f8\" stroke=\"#aab\"/>"
    );
    let zoom = (SIDE / across as f64, height / down as f64);
    for (shade, path) in paths.iter().enumerate().skip(1).filter(|(_, path)| !path.is_empty()) {
        let _ = writeln!(
            panel,
            "<path transform=\"translate({x} {y}) scale({:.4} {:.4})\" fill=\"{INK}\" fill-opacity=\"{:.2}\" \
             shape-rendering=\"crispEdges\" d=\"{path}\"/>",
            zoom.0,
            zoom.1,
            0.4 + 0.6 * shade as f64 / SHADES as f64
        );
    }
    panel
}
