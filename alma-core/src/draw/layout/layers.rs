//! The columns of a layout and the order in each, from the `dagre` crate.
//!
//! States are in every second column, and labels in those between. An edge has a slot in each column
//! that it passes.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, Ranker};

use crate::draw::diagram::Diagram;

/// A place in a column. The first slots are the nodes, in their order.
#[derive(Clone, Copy)]
pub struct Slot {
    pub column: usize,
    /// Its place from the top.
    pub row: usize,
}

/// The slots of an arrow that is no loop, from left to right, with the nodes at its ends. One that is
/// cut has only its source and its label.
pub struct Chain {
    pub arrow: usize,
    pub slots: Vec<usize>,
    pub is_backwards: bool,
}

impl Chain {
    /// The slot of the label, which is next to the source.
    pub fn label(&self) -> usize {
        self.slots[if self.is_backwards { self.slots.len() - 2 } else { 1 }]
    }
}

pub struct Layers {
    pub slots: Vec<Slot>,
    pub columns: Vec<Vec<usize>>,
    pub chains: Vec<Chain>,
}

impl Layers {
    /// Lays the nodes out so that an edge runs from the earlier of its ends in `order` to the later.
    /// `arrows` lists them all, in the order that the search for few crossings starts from.
    pub fn new(diagram: &Diagram, order: &[usize], arrows: &[usize], ranker: Ranker) -> Self {
        let mut graph =
            Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: false });
        let mut places = vec![0; order.len()];
        for (place, &node) in order.iter().enumerate() {
            places[node] = place;
            graph.set_node(
                node.to_string(),
                Some(NodeLabel { width: 10.0, height: 10.0, ..NodeLabel::default() }),
            );
        }
        let ends = |&number: &usize| {
            let (source, target) = (diagram.arrows[number].source, diagram.arrows[number].target);
            if source == target || diagram.arrows[number].is_cut {
                return None;
            }
            let is_backwards = places[target] < places[source];
            Some((number, is_backwards, if is_backwards { [target, source] } else { [source, target] }))
        };
        for (number, _, [left, right]) in arrows.iter().filter_map(ends) {
            let label = EdgeLabel { labelpos: LabelPos::Center, ..EdgeLabel::default() };
            graph.set_edge(left.to_string(), right.to_string(), Some(label), Some(&number.to_string()));
        }
        // Dagre's ranks run downwards, and its x is our order from the top.
        dagre::layout(&mut graph, Some(LayoutOptions { ranker, ..LayoutOptions::default() }));

        let node = |node: usize| {
            let label = graph.node(&node.to_string()).expect("the node was added");
            (label.rank.unwrap_or(0) as usize, label.x.unwrap_or(0.0))
        };
        let mut spots: Vec<_> = (0..order.len()).map(node).collect();
        let chain = |(arrow, is_backwards, [left, right]): (usize, bool, [usize; 2])| {
            let edge = graph.edge(&left.to_string(), &right.to_string(), Some(&arrow.to_string()));
            let (first, fresh) = (spots[left].0, spots.len());
            let points = &edge.expect("the edge was added").points[1..];
            spots.extend((first + 1..spots[right].0).zip(points).map(|(column, point)| (column, point.x)));
            Chain {
                arrow,
                slots: [left].into_iter().chain(fresh..spots.len()).chain([right]).collect(),
                is_backwards,
            }
        };
        let mut chains: Vec<_> = arrows.iter().filter_map(ends).map(chain).collect();
        for (number, arrow) in diagram.arrows.iter().enumerate().filter(|(_, arrow)| arrow.is_cut) {
            chains.push(Chain { arrow: number, slots: vec![arrow.source, spots.len()], is_backwards: false });
            spots.push((spots[arrow.source].0 + 1, spots[arrow.source].1));
        }

        let mut columns = vec![Vec::new(); spots.iter().map(|spot| spot.0 + 1).max().unwrap_or(0)];
        spots.iter().enumerate().for_each(|(slot, spot)| columns[spot.0].push(slot));
        let slots = spots.iter().map(|&(column, _)| Slot { column, row: 0 }).collect();
        let mut this = Self { slots, columns, chains };
        (0..this.columns.len()).for_each(|column| this.sort(column, |slot| spots[slot].1));
        this
    }

    pub fn sort<K: PartialOrd>(&mut self, column: usize, key: impl Fn(usize) -> K) {
        self.columns[column].sort_by(|&a, &b| key(a).partial_cmp(&key(b)).expect("places are numbers"));
        self.columns[column].iter().enumerate().for_each(|(row, &slot)| self.slots[slot].row = row);
    }
}
