//! Reading Mealy and Moore machines, of this crate or of another tool.

use rustc_hash::FxHashMap;

use super::drawing::{Drawing, DrawnState, Transition};
use super::exchanges::{Exchange, exchanges};
use super::graph::{self, Graph};
use super::letters::listed;
use super::reading::Reading;
use super::write_outputs::without_percent_escapes;
use crate::format::names::Letters;
use crate::format::text::{Text, excerpt};
use crate::m2ma::Evidence;
use crate::machine::{LinearMachine, Machine, MachineKind, output_name, output_text};
use crate::words::{Alphabet, Letter};
use crate::{Limits, Result};

/// The most characters of a state's name in a message.
const NAME_LENGTH: usize = 40;

/// An input on an edge, and in a Mealy machine its output, as the file spells them.
type Move = (String, Option<String>);

/// A letter, and in a Mealy machine the index of its output.
type Step = (Letter, Option<u32>);

fn setting<'a>(graph: &'a Graph, key: &str) -> Option<&'a str> {
    graph.settings.get(key).map(|value| &*value.text)
}

fn stated_kind(graph: &Graph) -> Option<MachineKind> {
    setting(graph, "alma")?.parse().ok()
}

/// The kind of machine that one of this crate's own files says that it holds.
pub fn machine_kind_of(text: &Text) -> Option<MachineKind> {
    stated_kind(&graph::parse(text).ok()?)
}

/// Reads a complete, deterministic machine of this kind, and minimizes it.
pub fn read_machine(
    text: &Text,
    kind: MachineKind,
    reading: Reading,
    limits: &Limits,
) -> Result<LinearMachine> {
    let graph = graph::parse(text)?;
    let is_own = stated_kind(&graph).is_some();
    if !is_own && let Some(other) = setting(&graph, "alma") {
        let held = match other {
            "picture" => "a picture, whose labels are shortened",
            _ => "an automaton that accepts or rejects words",
        };
        return Err(text.error(format!("this is {held}, and cannot be read as a {kind} machine")));
    }
    let reader = Reader { text, drawing: Drawing::new(text, &graph)?, kind, reading, is_own };
    let machine = reader.machine()?;
    if !is_own {
        return machine.with_evidence(Evidence::Exact).to_linear(None, limits);
    }
    let output_bits = setting(&graph, "output_bits").map(str::parse).transpose();
    let output_bits = output_bits.map_err(|_| text.error("`output_bits` must be a whole number"))?;
    machine.with_evidence(Evidence::named(setting(&graph, "evidence"))).to_linear(output_bits, limits)
}

struct Reader<'a> {
    text: &'a Text,
    drawing: Drawing<'a>,
    kind: MachineKind,
    reading: Reading,
    is_own: bool,
}

impl Reader<'_> {
    fn machine(&self) -> Result<Machine> {
        let mut names = OutputNames::default();
        let (alphabet, steps) = self.steps_of_labels(&mut names)?;
        let transitions = self.transitions(&alphabet, &steps)?;

        // A `Machine` starts in state 0, so that state and the initial one trade numbers.
        let initial = self.initial_state()?;
        let traded = |state: usize| match state {
            0 => initial,
            _ if state == initial => 0,
            _ => state,
        };
        let mut targets = Vec::new();
        let mut outputs = Vec::new();
        for state in (0..self.drawing.states.len()).map(traded) {
            let drawn = &self.drawing.states[state];
            if self.kind == MachineKind::Moore {
                outputs.push(names.index(&self.output_of_state(drawn)?));
            }
            for letter in alphabet.letters() {
                let Some(&(target, output)) = transitions.get(&(state, letter)) else {
                    let message = format!(
                        "the state `{}` has no edge for the input `{}`; a {} machine needs one for each input",
                        excerpt(&drawn.node.name, NAME_LENGTH),
                        alphabet.name(letter),
                        self.kind
                    );
                    return Err(self.text.error_at(drawn.node.offset, message));
                };
                targets.push(traded(target) as u32);
                outputs.extend(output);
            }
        }
        Machine::new(self.kind, alphabet, names.in_order, targets, outputs)
    }

    fn initial_state(&self) -> Result<usize> {
        match &self.drawing.initial[..] {
            [only] => Ok(only.index()),
            initial => Err(self.text.error(format!(
                "{} states are marked as initial, but a {} machine has one",
                initial.len(),
                self.kind
            ))),
        }
    }

    /// The alphabet, and the steps that each distinct label of an edge stands for.
    fn steps_of_labels(&self, names: &mut OutputNames) -> Result<(Alphabet, Vec<Vec<Step>>)> {
        let mut letters = Letters::default();
        let mut steps_of_labels = Vec::new();
        let moves_of_labels = if self.is_own { self.own_moves()? } else { self.foreign_moves()? };
        for (label, moves) in moves_of_labels.iter().enumerate() {
            let mut steps = Vec::new();
            for (input, output) in moves {
                let letter =
                    letters.number(input).map_err(|error| self.drawing.error(label, error.to_string()))?;
                steps.push((letter, output.as_ref().map(|output| names.index(output))));
            }
            steps_of_labels.push(steps);
        }
        let no_inputs = |_| self.text.error("no edge has a label, so the machine has no inputs");
        Ok((letters.alphabet().map_err(no_inputs)?, steps_of_labels))
    }

    fn foreign_moves(&self) -> Result<Vec<Vec<Move>>> {
        let drawing = &self.drawing;
        if let Some(blank) = drawing.labels.iter().position(|label| label.is_blank()) {
            return Err(drawing.error(blank, "this edge has no label, so it has no input"));
        }
        // Where nothing shows whether a comma separates inputs or is part of a name, it is part of the name,
        // as AALpy and LearnLib have it.
        if self.kind == MachineKind::Moore {
            let inputs = listed(drawing, self.reading).or_else(|_| listed(drawing, Reading::Letters))?;
            let moves = |inputs: Vec<&str>| inputs.into_iter().map(|input| (input.into(), None)).collect();
            return Ok(inputs.into_iter().map(moves).collect());
        }
        let exchanges = exchanges(drawing, self.reading).or_else(|_| exchanges(drawing, Reading::Mealy))?;
        let as_move = |exchange: &Exchange| (exchange.input.into(), Some(exchange.output.into()));
        Ok(exchanges.iter().map(|of_label| of_label.iter().map(as_move).collect()).collect())
    }

    fn own_moves(&self) -> Result<Vec<Vec<Move>>> {
        let mut moves = Vec::new();
        for (number, label) in self.drawing.labels.iter().enumerate() {
            let label = label.written.as_str();
            let (input, output) = match (self.kind, label.split_once('/')) {
                (MachineKind::Moore, _) => (label, None),
                (MachineKind::Mealy, Some((input, output))) => (input, Some(output)),
                (MachineKind::Mealy, None) => {
                    return Err(self.drawing.error(number, "expected `input/output`"));
                }
            };
            let plain = |piece: &str| without_percent_escapes(piece.trim());
            moves.push(vec![(plain(input), output.map(plain))]);
        }
        Ok(moves)
    }

    /// The target and the output for each state and letter that has an edge.
    fn transitions(&self, alphabet: &Alphabet, steps: &[Vec<Step>]) -> Result<TransitionTable> {
        self.drawing.check_size(steps)?;
        let mut transitions = TransitionTable::default();
        for &Transition { source, label, target } in &self.drawing.transitions {
            for &(letter, output) in &steps[label] {
                let result = (target.index(), output);
                if *transitions.entry((source.index(), letter)).or_insert(result) != result {
                    let node = self.drawing.states[source.index()].node;
                    let message = format!(
                        "the state `{}` has two different edges for the input `{}`, but a {} machine is \
                         deterministic",
                        excerpt(&node.name, NAME_LENGTH),
                        alphabet.name(letter),
                        self.kind
                    );
                    return Err(self.text.error_at(node.offset, message));
                }
            }
        }
        Ok(transitions)
    }

    /// A Moore machine's output: what follows the state's name in `s0|out` or `s0 / out`.
    fn output_of_state(&self, DrawnState { node, label, .. }: &DrawnState) -> Result<String> {
        let label = if self.is_own { label.written.clone() } else { label.lines.join("\n") };
        let fields = label.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(&label);
        // The name ends at its first bar or slash. A slash on a later line is part of the output, as in `HTTP/200`.
        let at_a_bar = fields.split_once('|').filter(|(name, _)| !name.contains('/'));
        match at_a_bar.or_else(|| fields.split_once(['/', '\n'])) {
            Some((_, output)) if self.is_own => Ok(without_percent_escapes(output.trim())),
            // In a record, a bar that is part of the output has a backslash before it.
            Some((_, output)) => Ok(output.trim().replace("\\|", "|")),
            None => {
                let name = excerpt(&node.name, NAME_LENGTH);
                let message = format!(
                    "the state `{name}` has no output; in a Moore machine its label is `{name}|output` or \
                     `{name} / output`"
                );
                Err(self.text.error_at(node.offset, message))
            }
        }
    }
}

type TransitionTable = FxHashMap<(usize, Letter), (usize, Option<u32>)>;

/// Numbers outputs in the order of their first use.
#[derive(Default)]
struct OutputNames {
    in_order: Vec<String>,
    indices: FxHashMap<String, u32>,
}

impl OutputNames {
    /// A file may spell a space as it is, or as `%20`.
    fn index(&mut self, written: &str) -> u32 {
        let name = output_name(&output_text(written));
        *self.indices.entry(name).or_insert_with_key(|name| {
            self.in_order.push(name.clone());
            self.in_order.len() as u32 - 1
        })
    }
}
