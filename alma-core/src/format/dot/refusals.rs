//! Graphs that look like a finite automaton and are something else.

use rustc_hash::FxHashMap;

use super::attributes::Key;
use super::drawing::{Drawing, DrawnState};
use super::graph::Graph;
use super::label::Label;
use super::lists::items;
use super::reading::Reading;
use crate::format::text::Text;
use crate::{Error, Result};

const READ: &str = "only DFAs, NFAs and Mealy machines are read";
const AS_LETTERS: &str = "`--from dot-letters` takes each label for one letter";
/// AALpy rounds probabilities to two places, so those of a state add up to 1 only roughly.
const ROUNDING: f64 = 0.03;

/// Refuses a picture of an automaton over infinite words, whose acceptance DOT does not hold.
pub fn refuse_infinite_words(text: &Text, graph: &Graph, reading: Reading) -> Result<()> {
    const ADVICE: &str = "save that as HOA, which in Spot is `aut.to_str('hoa')` or the option -H";
    let title = graph
        .settings
        .get("label")
        .map(|title| Label::new(title, &[], 0).lines.join(" "))
        .unwrap_or_default();
    // Spot writes an acceptance set as a digit, or as a digit in a disc.
    let is_set = |after: &str| after.starts_with(|next: char| next.is_numeric() || next == '!');
    let has_condition = ["Inf(", "Fin("].iter().any(|sign| title.split(sign).skip(1).any(is_set));
    if has_condition || title.contains("Büchi]") {
        return Err(text.error(format!("this is a picture of an automaton over infinite words; {ADVICE}")));
    }
    let names = format!("{title} {}", graph.name).to_lowercase();
    let is_named_so = ["büchi", "buchi", "buechi"].iter().any(|name| names.contains(name));
    // Spot can be told to leave out the title, but always draws the start like this.
    let has_spots_marker = graph
        .nodes
        .iter()
        .any(|node| node.name == "I" && graph.values.text(&node.attributes, Key::Style) == "invis");
    let has_spots_look = has_spots_marker
        && (graph.name.is_empty() || graph.settings.contains_key("labelloc"))
        && graph.nodes.iter().any(|node| node.name == "0");
    if reading == Reading::Unstated && (is_named_so || has_spots_look) {
        return Err(text.error(format!(
            "this looks like a picture of an automaton over infinite words; {ADVICE}. \
             If its words are finite, say `--from dot-guards` for Boolean labels, \
             or `--from dot-lists` for letters"
        )));
    }
    Ok(())
}

/// Refuses Markov chains, MDPs and stochastic Mealy machines. In an acceptor or a Mealy machine, `v:0.9` may be
/// a name, so the numbers must also add up to 1. `needs_no_sums` drops that test for a graph that is neither.
pub fn refuse_probabilities(drawing: &Drawing, needs_no_sums: bool) -> Result<()> {
    let Some(weighted) = drawing.labels.iter().map(input_and_weight).collect::<Option<Vec<_>>>() else {
        return Ok(());
    };
    let Some(fraction) = weighted.iter().position(|(_, weight)| weight.contains('.')) else { return Ok(()) };
    let mut sums_by_state = FxHashMap::<_, f64>::default();
    let mut sums_by_input = FxHashMap::<_, f64>::default();
    let weights: Vec<f64> = weighted.iter().map(|(_, weight)| weight.parse().unwrap_or_default()).collect();
    for transition in &drawing.transitions {
        *sums_by_state.entry(transition.source).or_default() += weights[transition.label];
        *sums_by_input.entry((transition.source, weighted[transition.label].0)).or_default() +=
            weights[transition.label];
    }
    let is_one = |sum: &f64| (sum - 1.0).abs() < ROUNDING;
    if needs_no_sums || sums_by_state.values().all(is_one) || sums_by_input.values().all(is_one) {
        let remedy = if drawing.labels[fraction].written.contains('/') {
            "`--from dot-mealy` takes the number for part of the output"
        } else {
            AS_LETTERS
        };
        return Err(drawing.error(fraction, format!("this automaton is probabilistic; {READ}. {remedy}")));
    }
    Ok(())
}

/// The input and the number of `0.5`, `a:0.5`, `a/x:0.5` or `a / x [0.5]`, if that can be a probability.
fn input_and_weight(label: &Label) -> Option<(&str, &str)> {
    let line = label.lines.last()?.trim_end_matches([']', ')']);
    let (before, weight) = line.rsplit_once([':', '[', '(', '=']).unwrap_or(("", line));
    let is_probability = weight.trim().parse().is_ok_and(|number: f64| (0.0..=1.0).contains(&number));
    is_probability.then(|| (before.split('/').next().unwrap_or_default(), weight.trim()))
}

/// Refuses transducers, pushdown automata and Turing machines, given that the graph has accepting states.
pub fn refuse_outputs_and_stacks(drawing: &Drawing) -> Result<()> {
    // In `a, Z -> AZ` and `0→1,R`, one item has an arrow and another has none.
    let rewrites = |line: &String| {
        let has_arrow =
            |item: &&str| item.len() > 2 && ["->", "→", "/", ";"].iter().any(|arrow| item.contains(arrow));
        let items = items(line);
        items.iter().any(has_arrow) && !items.iter().all(has_arrow)
    };
    let all_rewrite = !drawing.labels.is_empty()
        && drawing.labels.iter().all(|label| !label.is_blank() && label.lines.iter().all(rewrites));
    let has_output = |label: &Label| label.lines.iter().any(|line| line.contains(" / "));
    let Some(label) = drawing.labels.iter().position(|label| all_rewrite || has_output(label)) else {
        return Ok(());
    };
    Err(drawing.error(
        label,
        format!(
            "this edge has an output or a stack, but the graph has accepting states: \
             it is neither a finite automaton nor a Mealy machine. {AS_LETTERS}"
        ),
    ))
}

/// The error for a graph with no accepting state and no outputs on its edges.
pub fn no_accepting_state(drawing: &Drawing) -> Error {
    let has_output = |state: &DrawnState| state.label.lines.iter().any(|line| line.contains(['/', '|']));
    if drawing.states.iter().all(has_output) {
        let message = "this is a Moore machine, whose states have outputs; read it with --machine moore";
        return drawing.text.error_at(drawing.states[0].node.offset, message);
    }
    drawing.text.error(
        "the graph has no accepting state and no outputs, so it is more likely misread than empty. \
         Give the accepting states `shape=doublecircle`; or say `--from dot-lts` if every state accepts, \
         or `--from dot-lists` if none does",
    )
}
