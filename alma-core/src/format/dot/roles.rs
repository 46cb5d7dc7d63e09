//! Which nodes of a graph are states, and which only hold an arrow or a remark.

use super::attributes::Key;
use super::graph::{Graph, Node};
use super::label::Label;

/// The names of start markers in LearnLib, AutomataLib and AALpy begin with this.
const START_PREFIX: &str = "__start";
/// What people write on the arrow to an initial state, or at its other end.
const START_WORDS: [&str; 6] = ["start", "init", "initial", "begin", "start state", "initial state"];
/// What people write at the end of an arrow that leaves an accepting state.
const ACCEPT_WORDS: [&str; 5] = ["accept", "accepting", "final", "accepting state", "final state"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    State,
    /// The tail of an arrow to an initial state.
    Start,
    /// The head of an arrow from an accepting state, as Vcsn and many textbooks draw one.
    Exit,
    /// Bare text that no arrow leads to. It is a [`Role::Start`] if the graph has no other.
    Caption,
    /// A legend or a remark.
    Remark,
}

/// An edge that is drawn, in the direction of its arrowhead.
#[derive(Clone, Copy)]
pub struct Arrow {
    pub source: usize,
    pub target: usize,
    /// A place in the list of distinct labels.
    pub label: usize,
    pub has_head: bool,
    pub offset: usize,
}

/// What kinds of arrows meet a node.
#[derive(Clone, Copy, Default)]
struct Arrows {
    any_in: bool,
    labelled_in: bool,
    any_out: bool,
    labelled_out: bool,
    /// An arrow leaves with a label other than `start` and the like.
    letter_out: bool,
}

pub fn is_start_marker_by_name(node: &Node) -> bool {
    node.name.starts_with(START_PREFIX)
}

/// Whether an attribute such as `initial` says yes.
pub fn is_set(graph: &Graph, node: &Node, key: Key) -> bool {
    let value = graph.values.text(&node.attributes, key);
    ["true", "yes", "1"].iter().any(|yes| yes.eq_ignore_ascii_case(value))
}

/// A node's shape, in lower case.
pub fn shape(graph: &Graph, node: &Node) -> String {
    graph.values.text(&node.attributes, Key::Shape).to_ascii_lowercase()
}

/// Whether a node is drawn or declared as an accepting state.
pub fn looks_accepting(graph: &Graph, node: &Node) -> bool {
    // `peripheries` overrides the number of outlines that a shape has.
    let has_two_outlines = match graph.values.text(&node.attributes, Key::Peripheries).parse::<u32>() {
        Ok(outlines) => outlines > 1,
        Err(_) => shape(graph, node).starts_with("double"),
    };
    has_two_outlines || is_set(graph, node, Key::Accepting)
}

/// The role of each node. `node_labels` has each node's label, and `labels` are those of the arrows.
pub fn roles(graph: &Graph, node_labels: &[Label], arrows: &[Arrow], labels: &[Label]) -> Vec<Role> {
    let is_letter: Vec<_> =
        labels.iter().map(|label| !label.is_blank() && !label.is_one_of(&START_WORDS)).collect();
    let mut arrows_of = vec![Arrows::default(); graph.nodes.len()];
    for arrow in arrows {
        arrows_of[arrow.source].any_out = true;
        arrows_of[arrow.source].labelled_out |= !labels[arrow.label].is_blank();
        arrows_of[arrow.source].letter_out |= is_letter[arrow.label];
        arrows_of[arrow.target].any_in = true;
        arrows_of[arrow.target].labelled_in |= !labels[arrow.label].is_blank();
    }
    let mut roles = Vec::new();
    for (place, node) in graph.nodes.iter().enumerate() {
        roles.push(role(graph, node, &node_labels[place], arrows_of[place]));
    }
    for arrow in arrows {
        // What a start marker points to is a state, however it is drawn.
        let is_pointed_to = roles[arrow.source] == Role::Start && !graph.nodes[arrow.target].is_in_legend;
        if is_pointed_to && matches!(roles[arrow.target], Role::Exit | Role::Remark) {
            roles[arrow.target] = Role::State;
        }
    }
    roles
}

fn role(graph: &Graph, node: &Node, label: &Label, arrows: Arrows) -> Role {
    if node.is_in_legend {
        return Role::Remark;
    } else if is_start_marker_by_name(node) {
        return Role::Start;
    } else if arrows.labelled_in || is_set(graph, node, Key::Initial) {
        return Role::State;
    }
    let shape = shape(graph, node);
    let is_unseen = shape == "point" || graph.values.text(&node.attributes, Key::Style).contains("invis");
    let shows_text = !is_unseen && !label.is_blank();
    let is_bare = is_unseen
        || ["none", "plain", "plaintext", "note", "underline"].contains(&shape.as_str())
        || graph.values.text(&node.attributes, Key::Peripheries) == "0";

    if !arrows.any_in {
        let says_start =
            label.is_one_of(&START_WORDS) && (is_bare || (arrows.any_out && !arrows.labelled_out));
        if !arrows.letter_out && (says_start || !shows_text) {
            return Role::Start;
        } else if is_bare && shows_text {
            return if arrows.labelled_out { Role::Remark } else { Role::Caption };
        } else if !arrows.any_out && (!looks_accepting(graph, node) || label.is_one_of(&ACCEPT_WORDS)) {
            // A box that no arrow meets adds no word, and its text must not be taken for a state's.
            return Role::Remark;
        }
    } else if is_bare && !arrows.any_out {
        return if !shows_text || label.is_one_of(&ACCEPT_WORDS) { Role::Exit } else { Role::Remark };
    }
    Role::State
}
