//! Pictures of automata, as Graphviz DOT and as SVG.

mod graph;
mod layout;
mod matrices;

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::{Dfa, Error, Limits, M2ma, Result};

/// Past either size, a graph is a tangle, and the SVG shows the matrices instead.
const GRAPH_STATES: usize = 24;
const GRAPH_EDGES: usize = 64;
/// The most transitions of a DOT file.
const DOT_EDGES: usize = 2_000_000;

/// An automaton, ready to be drawn.
#[derive(Clone, Debug)]
pub struct Picture {
    automaton: M2ma,
    /// What is written in the states; their numbers if this is empty.
    labels: Vec<String>,
}

impl Picture {
    /// An M2MA, with a state for each coordinate. It accepts the words with an odd number of paths.
    pub fn of_m2ma(automaton: M2ma) -> Self {
        Self { automaton, labels: Vec::new() }
    }

    /// The DFA of an M2MA, whose states carry their vectors. It is minimal if the M2MA is.
    pub fn of_dfa(automaton: &M2ma, limits: &Limits) -> Result<Self> {
        let (dfa, vectors) = Dfa::of(automaton, limits)?;
        limits.check_memory("the DFA's labels", vectors.rows() * (vectors.columns() + 32))?;
        let labels = (0..vectors.rows()).map(|state| vectors.row_vector(state).to_string()).collect();
        Ok(Self { automaton: dfa.as_m2ma(limits)?, labels })
    }

    /// The graph in Graphviz's language. Fails if it has millions of edges.
    pub fn dot(&self) -> Result<String> {
        let too_large = || {
            Error::Limit(format!(
                "the graph has more than {DOT_EDGES} transitions; SVG can show its matrices"
            ))
        };
        let edges = self.edges(DOT_EDGES).ok_or_else(too_large)?;
        // Graphviz reads entities in labels, besides its own escapes.
        let quoted = |text: &str| {
            format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
        };
        let mut dot = String::from("digraph {\n  rankdir=LR;\n  node [shape=circle];\n");
        for state in 0..self.automaton.dimension() {
            let shape = if self.automaton.finals().get(state) { ", shape=doublecircle" } else { "" };
            let _ = writeln!(dot, "  {state} [label={}{shape}];", quoted(&self.label(state)));
        }
        for state in self.automaton.initial().ones() {
            let _ = writeln!(dot, "  start{state} [shape=point];\n  start{state} -> {state};");
        }
        for ((source, target), classes) in edges {
            let _ = writeln!(
                dot,
                "  {source} -> {target} [label={}];",
                quoted(&self.letters(&classes, usize::MAX))
            );
        }
        Ok(dot + "}\n")
    }

    /// The graph or, if that would be too large to read, the matrices.
    pub fn svg(&self) -> String {
        let edges = (self.automaton.dimension() <= GRAPH_STATES).then(|| self.edges(usize::MAX)).flatten();
        match edges.filter(|edges| edges.len() <= GRAPH_EDGES) {
            Some(edges) => graph::svg(self, &edges),
            None => matrices::svg(self),
        }
    }

    fn label(&self, state: usize) -> String {
        self.labels.get(state).cloned().unwrap_or_else(|| (state + 1).to_string())
    }

    /// The classes of letters between each two states; `None` if there are more than `most`.
    fn edges(&self, mut most: usize) -> Option<Edges> {
        let mut edges = Edges::new();
        for (class, matrix) in self.automaton.matrices().iter().enumerate() {
            for source in 0..self.automaton.dimension() {
                for target in matrix.ones(source) {
                    most = most.checked_sub(1)?;
                    edges.entry((source, target)).or_default().push(class);
                }
            }
        }
        Some(edges)
    }

    /// The names of the letters of some classes, cut short after `most`.
    fn letters(&self, wanted: &[usize], most: usize) -> String {
        let (alphabet, classes) = (self.automaton.alphabet(), self.automaton.classes());
        let letters =
            alphabet.letters().filter(|&letter| wanted.binary_search(&classes.class_of(letter)).is_ok());
        let names: Vec<_> = letters.map(|letter| alphabet.name(letter)).collect();
        match names.len() > most {
            true => format!("{}, … ({} letters)", names[..most / 2].join(", "), names.len()),
            false => names.join(", "),
        }
    }
}

type Edges = BTreeMap<(usize, usize), Vec<usize>>;

fn xml_escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

/// A whole SVG file, on white so that it reads on any page.
fn document([left, top, width, height]: [f64; 4], body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"{left:.0} {top:.0} {width:.0} {height:.0}\" font-family=\"monospace\" font-size=\"14\">\n\
         <rect x=\"{left:.0}\" y=\"{top:.0}\" width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

/// The width of one character of that font.
const CHARACTER: f64 = 8.5;
