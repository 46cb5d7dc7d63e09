//! The frame of an SVG file.

use super::text::FONT;

pub const INK: &str = "#14365c";
pub const FAINT: &str = "#66707c";

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

/// A whole file, on white so that it reads on any page.
pub fn document([left, top, width, height]: [f64; 4], body: &str) -> String {
    let size = format!("width=\"{width:.0}\" height=\"{height:.0}\"");
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"alma\" {size} viewBox=\"{left:.0} {top:.0} {width:.0} {height:.0}\" \
         font-family=\"Menlo, 'DejaVu Sans Mono', Consolas, monospace\" font-size=\"{FONT}\">\n\
         <rect x=\"{left:.0}\" y=\"{top:.0}\" {size} fill=\"white\"/>\n{body}</svg>\n"
    )
}
