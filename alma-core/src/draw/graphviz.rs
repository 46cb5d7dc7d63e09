//! A diagram for Graphviz to lay out. Its labels are for people, so it cannot be read back.

use std::fmt::Write;

use super::diagram::Diagram;
use super::svg::INK;
use super::text::FONT;
use crate::format::dot::shown;

pub fn dot(diagram: &Diagram) -> String {
    let font = format!("fontname=\"monospace\", fontsize={FONT}");
    let mut dot = format!(
        "digraph g {{\n  alma=\"picture\";\n  rankdir=\"LR\";\n  \
         node [shape=circle, style=filled, fillcolor=\"#e3edf8\", color=\"{INK}\", margin=0.03, {font}];\n  \
         edge [color=\"{INK}\", arrowsize=0.7, {font}];\n"
    );
    if !diagram.captions().is_empty() {
        let _ = writeln!(dot, "  graph [label={}, {font}];", shown(&diagram.captions().join("\n")));
    }
    for (number, node) in diagram.nodes.iter().enumerate() {
        let shape = if node.is_final { ", shape=doublecircle" } else { "" };
        let tooltip =
            node.tooltip.as_ref().map(|text| format!(", tooltip={}", shown(text))).unwrap_or_default();
        let _ = writeln!(dot, "  s{number} [label={}{shape}{tooltip}];", shown(&node.name.join("\n")));
        if node.is_initial {
            let _ = writeln!(
                dot,
                "  __start{number} [label=\"\", style=invis, width=0];\n  __start{number} -> s{number};"
            );
        }
    }
    for arrow in &diagram.arrows {
        let lines = arrow.label.texts().chain(arrow.is_marked.then(|| "●".into()));
        let label = shown(&lines.collect::<Vec<_>>().join("\n"));
        let _ = writeln!(dot, "  s{} -> s{} [label={label}];", arrow.source, arrow.target);
    }
    dot + "}\n"
}
