//! The labels of `mona -gw`. A letter is a column of bits, one for each variable, and `X` is either bit.
//! A label has a line for each variable, and as many columns as it needs.

use super::drawing::Drawing;
use crate::Result;
use crate::limits::{MAX_PROPOSITIONS, MAX_TRANSITIONS};

/// ltlf2dfa gives its graphs the same name, and labels them with formulas.
pub fn is_from_mona(drawing: &Drawing) -> bool {
    drawing.graph.name == "MONA_DFA"
}

/// The letters of each label, named by their bits from the top, if the file has columns of bits.
pub fn letters(drawing: &Drawing) -> Option<Result<Vec<Vec<String>>>> {
    if !is_from_mona(drawing) {
        return None;
    }
    let columns_of: Vec<_> =
        drawing.labels.iter().map(|label| columns(&label.lines)).collect::<Option<_>>()?;
    let variables = drawing.labels.first()?.lines.len();
    if let Some(label) = drawing.labels.iter().position(|label| label.lines.len() != variables) {
        return Some(Err(
            drawing.error(label, format!("expected {variables} lines of bits, as on the other edges"))
        ));
    }
    let count = |column: &String| 2usize.saturating_pow(column.matches('X').count() as u32);
    let count = columns_of.iter().flatten().map(count).fold(0, usize::saturating_add);
    if variables > MAX_PROPOSITIONS || count > MAX_TRANSITIONS {
        let message =
            format!("there are more than {MAX_PROPOSITIONS} variables, or {MAX_TRANSITIONS} transitions");
        return Some(Err(drawing.text.error(message)));
    }
    Some(Ok(columns_of
        .iter()
        .map(|columns| columns.iter().flat_map(|column| instances(column)).collect())
        .collect()))
}

fn columns(lines: &[String]) -> Option<Vec<String>> {
    let mut columns = vec![String::new(); lines.first()?.split([' ', ',']).count()];
    for line in lines {
        let bits: Vec<_> = line.split([' ', ',']).collect();
        if bits.len() != columns.len() || !bits.iter().all(|bit| ["0", "1", "X"].contains(bit)) {
            return None;
        }
        for (column, bit) in columns.iter_mut().zip(bits) {
            *column += bit;
        }
    }
    Some(columns)
}

/// The column with each `X` replaced by a bit, in all ways.
fn instances(column: &str) -> Vec<String> {
    if !column.contains('X') {
        return vec![column.to_owned()];
    }
    ["0", "1"].into_iter().flat_map(|bit| instances(&column.replacen('X', bit, 1))).collect()
}
