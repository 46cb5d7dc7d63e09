//! A graph with all its text, but no places yet.

use super::labels::{Label, Labeller};
use super::machine::{Kind, Machine, State};
use super::style::Style;
use super::text::cut;

/// The name that stands for all the states that a picture of the part near the start leaves out.
const LEFT_OUT: &str = "…";

#[derive(Clone)]
pub struct Node {
    /// In lines, since a vector can be long.
    pub name: Vec<String>,
    pub tooltip: Option<String>,
    pub is_initial: bool,
    pub is_final: bool,
}

#[derive(Clone)]
pub struct Arrow {
    pub source: usize,
    pub target: usize,
    pub label: Label,
    /// An accepting transition of a Büchi automaton.
    pub is_marked: bool,
    /// The step from u to v in a lasso.
    pub is_dollar: bool,
    /// Whether it ends right after its label, at a copy of its target.
    pub is_cut: bool,
}

#[derive(Clone)]
pub struct Diagram {
    pub nodes: Vec<Node>,
    /// Nodes that appear only as copies, at the ends of cut arrows. Their numbers follow those of `nodes`.
    pub outside: Vec<Node>,
    pub arrows: Vec<Arrow>,
    /// Captions that the nodes and arrows do not imply.
    pub notes: Vec<String>,
    counts_paths: bool,
}

impl Diagram {
    pub fn new(machine: &Machine, style: &Style) -> Self {
        let rejecting = machine.states.iter().filter(|state| !state.is_final).count();
        let may_be_mealy =
            machine.kind != Kind::Buchi && rejecting == 0 && !style.sink && !machine.counts_paths();
        let labeller = Labeller::new(machine.alphabet, machine.classes, may_be_mealy);
        let node = |state: &State| {
            let (name, tooltip) = match &state.vector {
                // A character is half as wide as it is high, so this is about a square.
                Some(vector) if style.vectors => (cut(vector, (2 * vector.len()).isqrt().max(5)), None),
                vector => (vec![state.number.to_string()], vector.clone()),
            };
            let is_final = state.is_final && !labeller.is_mealy();
            Node { name, tooltip, is_initial: state.is_initial, is_final }
        };
        let mut arrows = Vec::new();
        for edges in machine.edges.iter().collect::<Vec<_>>().chunk_by(|(a, _), (b, _)| a.0 == b.0) {
            let labels = labeller.labels(&edges.iter().map(|(_, classes)| &classes[..]).collect::<Vec<_>>());
            arrows.extend(edges.iter().zip(labels).map(
                |(&(&(source, target, is_marked), classes), label)| Arrow {
                    source,
                    target,
                    label,
                    is_marked,
                    is_dollar: labeller.is_dollar(classes),
                    is_cut: target == machine.states.len(),
                },
            ));
        }
        let left_out =
            Node { name: vec![LEFT_OUT.into()], tooltip: None, is_initial: false, is_final: false };
        Self {
            nodes: machine.states.iter().map(node).collect(),
            outside: vec![left_out],
            arrows,
            notes: Vec::new(),
            counts_paths: machine.counts_paths(),
        }
    }

    /// The diagram of a deterministic machine.
    pub fn of_parts(nodes: Vec<Node>, arrows: Vec<Arrow>) -> Self {
        Self { nodes, outside: Vec::new(), arrows, notes: Vec::new(), counts_paths: false }
    }

    pub fn target_of(&self, arrow: &Arrow) -> &Node {
        self.nodes.get(arrow.target).unwrap_or_else(|| &self.outside[arrow.target - self.nodes.len()])
    }

    /// What a reader who knows DFAs would not guess.
    pub fn captions(&self) -> Vec<&str> {
        let any = |is: fn(&Arrow) -> bool| self.arrows.iter().any(is);
        let ends_at_copy = |arrow: &Arrow| arrow.is_cut && arrow.target < self.nodes.len();
        let leaves_out = |arrow: &Arrow| arrow.target >= self.nodes.len();
        let captions = [
            (self.counts_paths, "A word is accepted if it has an odd number of accepting paths."),
            (any(|arrow| arrow.is_marked), "A run accepts if it passes dots infinitely often."),
            (self.arrows.iter().any(ends_at_copy), "A dashed circle stands for the state of the same name."),
            (self.arrows.iter().any(leaves_out), "The states behind … are not drawn."),
        ];
        let implied = captions.into_iter().filter_map(|(applies, caption)| applies.then_some(caption));
        self.notes.iter().map(String::as_str).chain(implied).collect()
    }

    pub fn successors(&self) -> Vec<Vec<usize>> {
        let mut successors = vec![Vec::new(); self.nodes.len()];
        self.arrows
            .iter()
            .filter(|arrow| !arrow.is_cut)
            .for_each(|arrow| successors[arrow.source].push(arrow.target));
        successors
    }

    /// The initial nodes, and then all nodes, to start searches from.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        let all = 0..self.nodes.len();
        all.clone().filter(|&node| self.nodes[node].is_initial).chain(all)
    }

    /// How many edges each node is away from the start.
    pub fn depths(&self) -> Vec<usize> {
        let successors = self.successors();
        let mut depths: Vec<_> = self.nodes.iter().map(|node| node.is_initial.then_some(0)).collect();
        let mut queue: std::collections::VecDeque<_> =
            (0..depths.len()).filter(|&node| depths[node].is_some()).collect();
        for root in 0..depths.len() {
            if depths[root].is_none() && queue.is_empty() {
                depths[root] = Some(0);
                queue.push_back(root);
            }
            while let Some(node) = queue.pop_front() {
                for &next in &successors[node] {
                    if depths[next].is_none() {
                        depths[next] = depths[node].map(|depth| depth + 1);
                        queue.push_back(next);
                    }
                }
            }
        }
        depths.into_iter().flatten().collect()
    }
}
