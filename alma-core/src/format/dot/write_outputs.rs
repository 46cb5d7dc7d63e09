//! Writing Mealy and Moore machines, as AALpy and LearnLib load them.
//!
//! Those tools know no escapes in a label, and end a Mealy machine's input at the first `/`. So a
//! character that would break a label is written `%XX`, which only this crate's reader undoes.

use std::fmt::Write as _;
use std::io::{self, Write};

use crate::machine::{Machine, MachineKind};

/// The characters that a label may hold as `%XX`.
const ESCAPED: [char; 5] = ['%', '"', '\\', '/', '>'];

/// Writes a machine with an edge for each state and letter. With `output_bits`, the file says that
/// the outputs are numbers of so many bits, and comes back with the dimension that those give.
pub fn write_machine(machine: &Machine, output_bits: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
    let is_mealy = machine.kind() == MachineKind::Mealy;
    let input_label = |name: &String| escaped(name, if is_mealy { "\"\\/" } else { "\"\\" });
    let inputs: Vec<_> = machine.alphabet().names().iter().map(input_label).collect();
    let outputs: Vec<_> = machine.output_names().iter().map(|name| output_label(name, is_mealy)).collect();
    warn_of_misreadings(machine, &inputs, &outputs);

    writeln!(out, "digraph g {{\n  rankdir=\"LR\";\n  alma=\"{}\";", machine.kind().name())?;
    if let Some(evidence) = machine.evidence().name() {
        writeln!(out, "  evidence=\"{evidence}\";")?;
    }
    if let Some(count) = output_bits {
        writeln!(out, "  output_bits=\"{count}\";")?;
    }
    for state in 0..machine.states() {
        if is_mealy {
            writeln!(out, "  s{state} [label=\"s{state}\", shape=\"circle\"];")?;
        } else {
            // LearnLib wants `state / output`. AALpy wants `state|output`, and takes it from the first
            // attribute whose name ends in `label`.
            let output = &outputs[machine.outputs_of(state)[0] as usize];
            let for_aalpy = quoted(&format!("s{state}|{output}"));
            let for_learnlib = quoted(&format!("s{state} / {output}"));
            writeln!(out, "  s{state} [aalpy_label={for_aalpy}, label={for_learnlib}];")?;
        }
    }
    for state in 0..machine.states() {
        for (letter, input) in machine.alphabet().letters().zip(&inputs) {
            let label = match machine.kind() {
                MachineKind::Mealy => {
                    quoted(&format!("{input}/{}", outputs[machine.step_output(state, letter)]))
                }
                MachineKind::Moore => quoted(input),
            };
            writeln!(out, "  s{state} -> s{} [label={label}];", machine.target(state, letter))?;
        }
    }
    writeln!(out, "  __start0 [label=\"\", shape=\"none\", width=\"0\", height=\"0\"];")?;
    writeln!(out, "  __start0 -> s0 [label=\"\"];\n}}")
}

fn quoted(label: &str) -> String {
    debug_assert!(!label.contains(['"', '\\']));
    format!("\"{label}\"")
}

/// An output as other tools should see it: with its inner spaces as spaces.
fn output_label(name: &str, is_mealy: bool) -> String {
    // Readers drop the spaces around an output.
    let has_outer_space = name.starts_with("%20") || name.ends_with("%20");
    let text = if has_outer_space { name.into() } else { name.replace("%20", " ") };
    // AALpy takes any line with an arrow for an edge.
    escaped(&text, if !is_mealy && name.contains("->") { "\"\\>" } else { "\"\\" })
}

fn warn_of_misreadings(machine: &Machine, inputs: &[String], outputs: &[String]) {
    let names = machine.alphabet().names().iter().chain(machine.output_names());
    let mut spellings = names.zip(inputs.iter().chain(outputs));
    if let Some((name, label)) = spellings.find(|(name, label)| **name != label.replace(' ', "%20")) {
        log::warn!("AALpy and LearnLib have no way to spell `{name}` in DOT, and will read it as `{label}`");
    }
    if let Some(output) = outputs.iter().find(|output| output.contains('/')) {
        log::warn!("LearnLib's default parser will not read the output `{output}`, since it holds a `/`");
    }
}

/// Writes `%XX` for each of the `unfit` characters, and for a `%` that would be taken for an escape.
fn escaped(text: &str, unfit: &str) -> String {
    let mut label = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        if unfit.contains(character) || escape_at_start_of(&text[at..]).is_some() {
            let _ = write!(label, "%{:02X}", u32::from(character));
        } else {
            label.push(character);
        }
    }
    label
}

/// Undoes what [`escaped`] does.
pub(super) fn without_percent_escapes(label: &str) -> String {
    let mut text = String::with_capacity(label.len());
    let mut rest = label;
    while let Some(first) = rest.chars().next() {
        let (character, length) = match escape_at_start_of(rest) {
            Some(character) => (character, "%XX".len()),
            None => (first, first.len_utf8()),
        };
        text.push(character);
        rest = &rest[length..];
    }
    text
}

fn escape_at_start_of(text: &str) -> Option<char> {
    let code = u8::from_str_radix(text.strip_prefix('%')?.get(..2)?, 16).ok()?;
    Some(char::from(code)).filter(|character| ESCAPED.contains(character))
}
