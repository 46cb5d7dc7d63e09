//! Pictures of Mealy and Moore machines.
//!
//! A real system answers most inputs of a state in one way, such as with an error. Those inputs are
//! *folded*: their edge says `other` in place of their names.

use std::collections::BTreeMap;

use super::diagram::{Arrow, Diagram, Node};
use super::labels::{Label, Labeller, with_output};
use super::layout::Layout;
use super::picture::Drawing;
use super::style::{Style, View};
use super::text::cut;
use super::{graph, graphviz};
use crate::machine::{LinearMachine, MachineKind, NearState, output_text};
use crate::words::LetterClasses;
use crate::{Error, Limits, Result};

/// The most states that are drawn unasked, and the most when the whole graph is asked for.
const READABLE_STATES: usize = 100;
const MOST_STATES: usize = 2000;
/// The most edges that are drawn unasked, and the most that are laid out at all.
const READABLE_EDGES: usize = 600;
const MOST_EDGES: usize = 10_000;
/// The states that are shown of a machine that is too large to read.
const STATES_NEAR_START: usize = 12;
/// Fewer inputs than this are quicker to read by name than as `other`.
const FEWEST_FOLDED: usize = 3;
/// The columns at which an output in a state is cut, so that the state stays about round.
const STATE_COLUMNS: usize = 12;

/// Which inputs of a state are drawn as `other`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fold {
    /// The most inputs that have one target and one output, if they are three or more. Loops are
    /// preferred.
    #[default]
    Largest,
    /// The inputs that stay in the state, with the output of this name.
    Loops(String),
    /// None.
    Nothing,
}

/// A Mealy or Moore machine, ready to be drawn.
pub struct MachinePicture {
    diagram: Diagram,
    style: Style,
    /// If only a part is shown: which.
    note: Option<String>,
}

impl MachinePicture {
    /// The minimal explicit machine or, if that is too large to read, its part near the start. Fails
    /// if the style asks for matrices, or for the whole of a graph that has thousands of states.
    pub fn new(machine: &LinearMachine, style: &Style, fold: &Fold, limits: &Limits) -> Result<Self> {
        let (most_states, most_edges) = match style.view {
            View::Matrices => {
                return Err(Error::Invalid("a machine with outputs is drawn as a graph only".into()));
            }
            View::Graph => (MOST_STATES, MOST_EDGES),
            _ => (READABLE_STATES, READABLE_EDGES),
        };
        let states = machine.first_states(most_states, limits)?;
        if let Fold::Loops(output) = fold
            && is_whole(&states)
            && !states.iter().any(|state| state.outputs.contains(output))
        {
            return Err(Error::Invalid(format!("the machine has no output `{output}` to fold")));
        }
        let mut diagram = diagram_of(machine, &states, fold);
        if is_whole(&states) && diagram.arrows.len() <= most_edges {
            return Ok(Self { diagram, style: *style, note: None });
        }
        let size = format!("more than {most_states} states or {most_edges} edges");
        if style.view == View::Graph {
            return Err(Error::Limit(format!("the machine has {size}, which is too large to draw whole")));
        }
        let near = machine.first_states(STATES_NEAR_START, limits)?;
        diagram = diagram_of(machine, &near, fold);
        if is_whole(&near) {
            return Ok(Self { diagram, style: *style, note: None });
        }
        diagram.notes.push(format!(
            "Only the {} states nearest the start are shown; … stands for any other.",
            near.len()
        ));
        let note =
            format!("the machine has {size}, so only its {} states nearest the start are drawn", near.len());
        Ok(Self { diagram, style: *style, note: Some(note) })
    }

    /// The picture as SVG.
    pub fn drawn(self, limits: &Limits) -> Result<Drawing> {
        let layout = Layout::of(self.diagram, &self.style, limits)?;
        Ok(Drawing { svg: graph::svg(&layout), note: self.note })
    }

    /// The graph for Graphviz to lay out. Its labels are for people, so it cannot be read back.
    pub fn styled_dot(&self) -> String {
        graphviz::dot(&self.diagram)
    }
}

fn is_whole(states: &[NearState]) -> bool {
    states.iter().all(|state| state.targets.iter().all(Option::is_some))
}

/// The inputs of a state that have one target and one output.
struct Group<'a> {
    target: Option<usize>,
    /// Only the edges of a Mealy machine have outputs.
    output: Option<&'a str>,
    inputs: Vec<u32>,
}

fn groups_of(state: &NearState, kind: MachineKind) -> Vec<Group<'_>> {
    let mut inputs_of = BTreeMap::<_, Vec<u32>>::new();
    for (input, &target) in state.targets.iter().enumerate() {
        let output = (kind == MachineKind::Mealy).then(|| state.outputs[input].as_str());
        inputs_of.entry((target, output)).or_default().push(input as u32);
    }
    let mut groups: Vec<_> =
        inputs_of.into_iter().map(|((target, output), inputs)| Group { target, output, inputs }).collect();
    groups.sort_by_key(|group| group.inputs[0]);
    groups
}

/// Which of a state's groups is folded.
fn folded_group(groups: &[Group], source: usize, state: &NearState, fold: &Fold) -> Option<usize> {
    let is_loop = |group: &Group| group.target == Some(source);
    match fold {
        // With no edge beside it, `other` would refer to nothing.
        _ if groups.len() == 1 => None,
        Fold::Largest => {
            // The inputs that move a system on are those that a reader looks for, so loops count double.
            let weight =
                |group: &Group| (group.inputs.len() * if is_loop(group) { 2 } else { 1 }, is_loop(group));
            let large = (0..groups.len()).filter(|&index| groups[index].inputs.len() >= FEWEST_FOLDED);
            large.max_by_key(|&index| weight(&groups[index]))
        }
        Fold::Loops(usual) => groups
            .iter()
            .position(|group| is_loop(group) && group.output.unwrap_or(&state.outputs[0]) == usual),
        Fold::Nothing => None,
    }
}

fn diagram_of(machine: &LinearMachine, states: &[NearState], fold: &Fold) -> Diagram {
    let alphabet = machine.alphabet();
    let labeller = Labeller::new(alphabet, &LetterClasses::distinct(alphabet.size()), false);
    let node = |name: Vec<String>, is_initial| Node { name, tooltip: None, is_initial, is_final: false };
    let mut nodes = Vec::new();
    for (number, state) in states.iter().enumerate() {
        let name = match machine.kind() {
            MachineKind::Mealy => vec![number.to_string()],
            // The `s` tells the state's number from an output that is a number too.
            MachineKind::Moore => {
                [vec![format!("s{number}")], cut(&shown(&state.outputs[0]), STATE_COLUMNS)].concat()
            }
        };
        nodes.push(node(name, number == 0));
    }

    let mut arrows = Vec::new();
    let mut has_folds = false;
    for (source, state) in states.iter().enumerate() {
        let groups = groups_of(state, machine.kind());
        let folded = folded_group(&groups, source, state, fold);
        has_folds |= folded.is_some();
        let mut label_to = BTreeMap::<_, Label>::new();
        // The folded group comes last, so that `other` follows the inputs that it is not.
        for index in (0..groups.len()).filter(|&index| Some(index) != folded).chain(folded) {
            let Group { target, output, inputs } = &groups[index];
            let mut part = labeller.labels(&[inputs]).remove(0);
            let mut texts: Vec<_> = part.texts().collect();
            if Some(index) == folded {
                part.tooltip = part.tooltip.or_else(|| Some(texts.join(" ")));
                texts = vec!["other".into()];
            }
            let label = label_to.entry(*target).or_default();
            label.lines.extend(with_output(texts, output.map(shown).as_deref()));
            label.tooltip = part.tooltip.or(label.tooltip.take());
        }
        for (target, label) in label_to {
            // Each state has a node of its own for all that is further away, which keeps edges short.
            let target = target.unwrap_or_else(|| {
                nodes.push(node(vec!["…".into()], false));
                nodes.len() - 1
            });
            arrows.push(Arrow { source, target, label, is_marked: false, is_dollar: false, is_cut: false });
        }
    }

    let mut diagram = Diagram::of_parts(nodes, arrows);
    if machine.kind() == MachineKind::Moore {
        diagram.notes.push("A state shows its output under its name.".into());
    }
    if has_folds {
        diagram.notes.push("\"other\" stands for each input that no edge of the state names.".into());
    }
    diagram
}

/// An output for a person: with its inner spaces as spaces, and in quotes if it is empty.
fn shown(name: &str) -> String {
    match output_text(name) {
        text if text.is_empty() => "\"\"".into(),
        text if text.trim() == text => name.replace("%20", " "),
        _ => name.replace("%20", "␣"),
    }
}
