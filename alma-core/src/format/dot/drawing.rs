//! A graph as a state diagram: states, the arrows between them, and which states are initial.
//! What the labels mean is left to the other modules.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::attributes::{Key, ValueId};
use super::graph::{Edge, Graph, Node};
use super::label::{Label, Substitutions};
use super::roles::{self, Arrow, Role};
use super::tokens::{Id, Quoting};
use crate::buchi::State;
use crate::format::text::Text;
use crate::limits::MAX_TRANSITIONS;
use crate::{Error, Result};

/// A default label is shown anew for each node, so a short file can ask for a great deal of text.
const MAX_LABEL_BYTES: usize = 500_000_000;
const NO_DIRECTION: &str =
    "this edge has no arrowhead, so it has no direction; give it `dir=forward` or `dir=both`";

pub struct DrawnState<'a> {
    pub node: &'a Node<'a>,
    pub label: Label,
    /// Graphviz's name for its shape, in lower case, or nothing.
    pub shape: String,
    /// Whether it has two outlines, an arrow to nowhere, or an attribute that says so.
    pub looks_accepting: bool,
}

#[derive(Clone, Copy)]
pub struct Transition {
    pub source: State,
    /// A place in [`Drawing::labels`].
    pub label: usize,
    pub target: State,
}

pub struct Drawing<'a> {
    pub text: &'a Text,
    pub graph: &'a Graph<'a>,
    pub states: Vec<DrawnState<'a>>,
    /// There is at least one.
    pub initial: Vec<State>,
    /// The nodes that only hold an arrow to an initial state, each with that state.
    pub markers: Vec<(&'a Node<'a>, State)>,
    pub transitions: Vec<Transition>,
    /// The distinct labels of the transitions. One may be blank.
    pub labels: Vec<Label>,
}

impl<'a> Drawing<'a> {
    pub fn new(text: &'a Text, graph: &'a Graph<'a>) -> Result<Self> {
        let mut labeller =
            Labeller { text, graph, bytes: 0, labels: Vec::new(), places: FxHashMap::default() };
        let node_labels: Vec<_> =
            graph.nodes.iter().map(|node| labeller.of_node(node)).collect::<Result<_>>()?;
        let arrows = labeller.arrows()?;
        let mut roles = roles::roles(graph, &node_labels, &arrows, &labeller.labels);
        settle_captions(text, graph, &arrows, &mut roles)?;

        let mut drawing = Self {
            text,
            graph,
            states: Vec::new(),
            initial: Vec::new(),
            markers: Vec::new(),
            transitions: Vec::new(),
            labels: Vec::new(),
        };
        let mut state_of = vec![None; graph.nodes.len()];
        for (place, (node, label)) in graph.nodes.iter().zip(node_labels).enumerate() {
            if roles[place] == Role::State {
                state_of[place] = Some(State(drawing.states.len() as u32));
                let shape = roles::shape(graph, node);
                let looks_accepting = roles::looks_accepting(graph, node);
                drawing.states.push(DrawnState { node, label, shape, looks_accepting });
            }
        }
        drawing.add_arrows(&arrows, labeller.labels, &roles, &state_of)?;
        drawing.find_initial_states()?;
        Ok(drawing)
    }

    fn add_arrows(
        &mut self,
        arrows: &[Arrow],
        mut labels: Vec<Label>,
        roles: &[Role],
        state_of: &[Option<State>],
    ) -> Result<()> {
        let is_blank: Vec<_> = labels.iter().map(Label::is_blank).collect();
        let may_be_initial = |node| {
            roles::is_set(self.graph, node, Key::Initial)
                || roles::shape(self.graph, node).ends_with("octagon")
        };
        let mut is_entered: Vec<_> = self.graph.nodes.iter().map(may_be_initial).collect();
        for arrow in arrows {
            is_entered[arrow.target] = true;
        }
        let has_start_arrow = arrows.iter().any(|arrow| roles[arrow.source] == Role::Start && arrow.has_head);
        // Only the labels of transitions are kept, so that a legend adds no letter.
        let mut kept_as = vec![None; labels.len()];
        for arrow in arrows {
            let refuse = |message| Err(self.text.error_at(arrow.offset, message));
            match (state_of[arrow.source], state_of[arrow.target], roles[arrow.target]) {
                (None, ..) if roles[arrow.source] != Role::Start => {}
                (_, _, Role::Start) => {
                    return refuse("this edge leads to the node that marks the initial state");
                }
                (None, ..) if has_start_arrow && !arrow.has_head => {}
                (None, Some(target), _) => self.markers.push((&self.graph.nodes[arrow.source], target)),
                (None, None, _) => {}
                (Some(source), None, Role::Exit) => {
                    self.states[source.index()].looks_accepting |= arrow.has_head;
                }
                (Some(_), None, _) if is_blank[arrow.label] => {}
                (Some(_), None, _) => return refuse("this edge leads from a state into the legend"),
                // A mere line, or an arrow from a box that no word reaches, ties a remark to a state.
                _ if is_blank[arrow.label] && (!arrow.has_head || !is_entered[arrow.source]) => {}
                _ if !arrow.has_head => return refuse(NO_DIRECTION),
                (Some(source), Some(target), _) => {
                    let label = *kept_as[arrow.label].get_or_insert_with(|| {
                        self.labels
                            .push(Label { offset: arrow.offset, ..std::mem::take(&mut labels[arrow.label]) });
                        self.labels.len() - 1
                    });
                    self.transitions.push(Transition { source, label, target });
                }
            }
        }
        Ok(())
    }

    fn find_initial_states(&mut self) -> Result<()> {
        let graph = self.graph;
        self.initial = self.states_where(|state| roles::is_set(graph, state.node, Key::Initial));
        self.initial.extend(self.markers.iter().map(|&(_, state)| state));
        self.initial.sort_unstable();
        self.initial.dedup();
        if self.initial.is_empty() {
            self.initial.extend(self.initial_by_its_look());
        }
        if self.initial.is_empty() {
            let first = self.states.first().map_or("s0", |state| &state.node.name).escape_debug();
            return Err(self.text.error(format!(
                "the graph has no initial state; mark one with a line such as `__start0 -> {first};`"
            )));
        }
        Ok(())
    }

    /// In place of an arrow, OpenFst draws the initial state bold, and other tools make it an octagon.
    fn initial_by_its_look(&self) -> Option<State> {
        // If nothing else accepts, a double octagon is more likely to mean that.
        let can_accept_elsewhere = self.states.iter().any(|state| state.shape == "doublecircle")
            || self.labels.iter().all(|label| label.written.contains('/'));
        let candidates = self.states_where(|state| match state.shape.as_str() {
            _ if self.is_from_openfst() => {
                self.graph.values.text(&state.node.attributes, Key::Style) == "bold"
            }
            "octagon" => true,
            "doubleoctagon" => can_accept_elsewhere,
            _ => false,
        });
        if let [only] = candidates[..] { Some(only) } else { None }
    }

    pub fn is_from_openfst(&self) -> bool {
        self.graph.name == "FST"
    }

    pub fn states_where(&self, holds: impl Fn(&DrawnState) -> bool) -> Vec<State> {
        (0..).map(State).zip(&self.states).filter(|(_, state)| holds(state)).map(|(state, _)| state).collect()
    }

    /// An error about the first transition with a label.
    pub fn error(&self, label: usize, message: impl Into<String>) -> Error {
        self.text.error_at(self.labels[label].offset, message)
    }

    /// Fails if there would be too many transitions, were each label to stand for so many letters.
    pub fn check_size<T>(&self, letters_of: &[Vec<T>]) -> Result<()> {
        let count = self.transitions.iter().map(|transition| letters_of[transition.label].len());
        if count.fold(0, usize::saturating_add) > MAX_TRANSITIONS {
            return Err(self.text.error(format!("there are more than {MAX_TRANSITIONS} transitions")));
        }
        Ok(())
    }

    /// What kind of automaton it would be, if each label stood for these letters.
    pub fn branching<T: Hash + Eq>(&self, letters_of: &[Vec<T>]) -> Result<Branching> {
        self.check_size(letters_of)?;
        let mut numbers = FxHashMap::default();
        let mut number = |letter| {
            let fresh = numbers.len() as u32;
            *numbers.entry(letter).or_insert(fresh)
        };
        let numbers_of: Vec<Vec<u32>> =
            letters_of.iter().map(|letters| letters.iter().map(&mut number).collect()).collect();
        let mut seen = FxHashSet::default();
        for transition in &self.transitions {
            for &letter in &numbers_of[transition.label] {
                if !seen.insert((transition.source, letter)) {
                    return Ok(Branching::Nondeterministic);
                }
            }
        }
        let is_complete = Some(seen.len()) == self.states.len().checked_mul(numbers.len());
        Ok(if is_complete { Branching::Complete } else { Branching::Partial })
    }
}

/// How many transitions a state has for a letter. A file rarely is complete by chance, so this shows
/// which of two readings its writer meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branching {
    /// Always one.
    Complete,
    /// At most one.
    Partial,
    Nondeterministic,
}

/// Decides for each piece of bare text whether its arrow marks the initial state.
fn settle_captions(text: &Text, graph: &Graph, arrows: &[Arrow], roles: &mut [Role]) -> Result<()> {
    let has_marker = arrows.iter().any(|arrow| roles[arrow.source] == Role::Start)
        || graph.nodes.iter().any(|node| roles::is_set(graph, node, Key::Initial));
    let pointers: Vec<_> =
        arrows.iter().filter(|arrow| roles[arrow.source] == Role::Caption && arrow.has_head).collect();
    let Some(first) = pointers.first() else { return Ok(()) };
    if has_marker {
        let message = "this arrow from bare text is taken for a remark, and marks no initial state";
        log::warn!("{}", text.error_at(first.offset, message));
        return Ok(());
    }
    let label_of = |arrow: &Arrow| graph.nodes[arrow.source].attributes.get(Key::Label);
    if let Some(other) = pointers.iter().find(|arrow| label_of(arrow) != label_of(first)) {
        let message = "several texts point to states, and it is not clear which are remarks; \
                       call the one that marks the initial state `__start0`";
        return Err(text.error_at(other.offset, message));
    }
    for arrow in pointers {
        roles[arrow.source] = Role::Start;
    }
    Ok(())
}

/// Works out what nodes and edges show.
struct Labeller<'a> {
    text: &'a Text,
    graph: &'a Graph<'a>,
    bytes: usize,
    /// The distinct labels of the edges.
    labels: Vec<Label>,
    places: FxHashMap<Option<ValueId>, usize>,
}

impl Labeller<'_> {
    fn show(&mut self, id: &Id, substitutions: &Substitutions, offset: usize) -> Result<Label> {
        let longest = substitutions.iter().map(|(_, name)| name.len()).max().unwrap_or(0);
        let substituted = id.text.matches('\\').count().saturating_mul(longest);
        self.bytes = self.bytes.saturating_add(id.text.len()).saturating_add(substituted);
        if self.bytes > MAX_LABEL_BYTES {
            let message = format!("the labels have more than {} MB of text", MAX_LABEL_BYTES / 1_000_000);
            return Err(self.text.error_at(offset, message));
        }
        Ok(Label::new(id, substitutions, offset))
    }

    fn of_node(&mut self, node: &Node) -> Result<Label> {
        let graph = self.graph;
        let its_name = Id { text: "\\N".into(), quoting: Quoting::Quoted };
        let id = node.attributes.get(Key::Label).map_or(&its_name, |value| &graph.values[value]);
        self.show(id, &[('N', &node.name), ('G', &graph.name)], node.offset)
    }

    /// The place of an edge's label in `labels`.
    fn of_edge(&mut self, edge: &Edge) -> Result<usize> {
        let graph = self.graph;
        let values = [Key::Label, Key::ExternalLabel].into_iter().filter_map(|key| edge.attributes.get(key));
        let value = values.into_iter().find(|&value| !graph.values[value].text.is_empty());
        if let Some(&place) = self.places.get(&value) {
            return Ok(place);
        }
        let place = self.labels.len();
        let label = match value.map(|value| &graph.values[value]) {
            Some(id) if ["\\T", "\\H", "\\E"].iter().any(|escape| id.text.contains(escape)) => {
                let [tail, head] = [edge.tail, edge.head].map(|end| &*graph.nodes[end as usize].name);
                self.show(id, &[('T', tail), ('H', head), ('E', &format!("{tail}->{head}"))], edge.offset)?
            }
            id => {
                self.places.insert(value, place);
                id.map(|id| self.show(id, &[], edge.offset)).transpose()?.unwrap_or_default()
            }
        };
        self.labels.push(label);
        Ok(place)
    }

    /// The edges that can be seen. One with two arrowheads gives two arrows.
    fn arrows(&mut self) -> Result<Vec<Arrow>> {
        let graph = self.graph;
        let mut arrows = Vec::new();
        let mut first_hidden_label = None;
        for edge in &graph.edges {
            let label = self.of_edge(edge)?;
            let attribute = |key| graph.values.text(&edge.attributes, key);
            let [tail, head] = [edge.tail, edge.head].map(|end| end as usize);
            // An invisible edge only steers the layout.
            if attribute(Key::Style).contains("invis") && !roles::is_start_marker_by_name(&graph.nodes[tail])
            {
                if !self.labels[label].is_blank() {
                    first_hidden_label.get_or_insert(edge.offset);
                }
                continue;
            }
            let direction = attribute(Key::Direction);
            let forwards = !["back", "none"].contains(&direction) && attribute(Key::Arrowhead) != "none";
            let backwards = ["back", "both"].contains(&direction) && attribute(Key::Arrowtail) != "none";
            let arrow = Arrow { source: tail, target: head, label, has_head: forwards, offset: edge.offset };
            if forwards || !backwards {
                arrows.push(arrow);
            }
            if backwards {
                arrows.push(Arrow { source: head, target: tail, has_head: true, ..arrow });
            }
        }
        if let Some(offset) = first_hidden_label {
            log::warn!("{}", self.text.error_at(offset, "this edge is invisible, so it is no transition"));
        }
        Ok(arrows)
    }
}
