//! The labels of a Mealy machine. An *exchange* is an input with its output, written `in/out`.

use rustc_hash::FxHashSet;

use super::drawing::{Branching, Drawing};
use super::label::Label;
use super::lists::{is_spaced, items};
use super::reading::Reading;
use crate::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Exchange<'a> {
    pub input: &'a str,
    pub output: &'a str,
}

/// Whether a label has the form of an exchange, or of several.
pub fn has_output(label: &Label) -> bool {
    of_label(label, false).is_some()
}

/// The exchanges of each label. A comma may separate two of them, or two inputs, or be part of a name.
pub fn exchanges<'a>(drawing: &'a Drawing, reading: Reading) -> Result<Vec<Vec<Exchange<'a>>>> {
    let read_all = |as_lists| -> Result<Vec<_>> {
        let expected = "expected `input/output`, as on the other edges of this Mealy machine";
        let labels = drawing.labels.iter().enumerate();
        labels
            .map(|(place, label)| of_label(label, as_lists).ok_or_else(|| drawing.error(place, expected)))
            .collect()
    };
    if reading != Reading::Unstated {
        return read_all(reading.allows_lists());
    }
    let whole = read_all(false)?;
    let split = read_all(true)?;
    let lists: Vec<_> = (0..whole.len()).filter(|&label| whole[label] != split[label]).collect();
    let Some(&first_list) = lists.first() else { return Ok(whole) };

    let inputs = |exchanges: &[Vec<Exchange<'a>>]| -> Vec<Vec<&'a str>> {
        exchanges.iter().map(|of_label| of_label.iter().map(|exchange| exchange.input).collect()).collect()
    };
    let lines = || lists.iter().flat_map(|&label| &drawing.labels[label].lines);
    let are_spaced = lines().all(|line| is_spaced(line) || items(line).len() == 1);
    // In `GET/text/html,image/png`, outputs hold slashes, so the last one need not start an output.
    let outputs_hold_slashes = lists.iter().any(|&label| split[label][0].output.contains('/'));
    let sure_inputs: FxHashSet<_> = whole.iter().flatten().map(|exchange| exchange.input).collect();
    let adds_no_input = split.iter().flatten().all(|exchange| sure_inputs.contains(exchange.input));

    use Branching::{Complete, Nondeterministic, Partial};
    match (drawing.branching(&inputs(&whole))?, drawing.branching(&inputs(&split))?) {
        (Complete, Nondeterministic) => return Ok(whole),
        (Complete, Partial) if outputs_hold_slashes => return Ok(whole),
        (Complete, Partial) => {}
        (Complete, Complete) if outputs_hold_slashes && !are_spaced => {}
        (_, Complete) => return Ok(split),
        _ if adds_no_input || (are_spaced && !outputs_hold_slashes) => return Ok(split),
        _ => {}
    }
    Err(drawing.error(
        first_list,
        "this label has two readings: `--from dot-mealy` takes it for one input and one output, \
         and `--from dot-lists` for a list",
    ))
}

fn of_label(label: &Label, as_lists: bool) -> Option<Vec<Exchange<'_>>> {
    let mut exchanges = Vec::new();
    match &label.lines[..] {
        [] => return None,
        // The Automata Wiki writes `<in1 | in2<br/>out>`, whose bars always separate inputs.
        [inputs, output] if label.is_html && !inputs.contains('/') => {
            exchanges.extend(inputs.split(" | ").map(|input| Exchange { input: input.trim(), output }));
        }
        lines => {
            for line in lines {
                // The slash that ends an input is written in the same way all along a line.
                let slash = if line.contains(" / ") || line.ends_with(" /") { " /" } else { "/" };
                let listed = if as_lists { items(line) } else { vec![line.as_str()] };
                match listed.into_iter().map(|item| exchange(item, slash)).collect::<Option<Vec<_>>>() {
                    Some(listed) => exchanges.extend(listed),
                    None => exchanges.push(exchange(line, slash)?),
                }
            }
        }
    }
    if !as_lists {
        return Some(exchanges);
    }
    let mut for_each_input = Vec::new();
    for Exchange { input: inputs, output } in exchanges {
        for_each_input.extend(items(inputs).into_iter().map(|input| Exchange { input, output }));
    }
    Some(for_each_input)
}

fn exchange<'a>(text: &'a str, slash: &str) -> Option<Exchange<'a>> {
    // An input may hold a slash, as in `GET /index / ok`, if the one that ends it has spaces around it.
    let (input, output) = text.split_once(" / ").or_else(|| text.split_once(slash))?;
    (!input.is_empty()).then(|| Exchange { input: input.trim(), output: output.trim() })
}
