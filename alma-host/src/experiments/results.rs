//! Reading files of sizes: the CSV of `convert`, also as a spreadsheet saves it, and the Java tool's results.

use alma_core::Result;
use alma_core::format::Text;

/// An automaton's states, and its M2MA dimension and DFA states if they are known.
pub type Row = (u64, [Option<u64>; 2]);

const EXPECTED: &str =
    "expected the CSV of `convert`, with the columns states and dimension, or ALMA's results";

/// The rows, and how many were left out for lack of any size.
pub fn read(text: &Text) -> Result<(Vec<Row>, usize)> {
    let is_data = |(_, line): &(usize, &str)| {
        line.contains(char::is_alphanumeric) && !line.trim_start().starts_with(['/', '#'])
    };
    let (mut layout, mut rows, mut left_out) = (None, Vec::new(), 0);
    for (number, line) in (1..).zip(text.content().lines()).filter(is_data) {
        let line = line.split(" //").next().unwrap_or_default();
        // Results that were joined end to end repeat their header.
        if let Some(header) = Layout::of_header(line) {
            layout = Some(header);
            continue;
        }
        let layout = match &layout {
            Some(layout) => layout,
            None if line.split_whitespace().all(|item| whole_number(item).is_some()) => &Layout::Alma,
            None if !line.trim_start().starts_with(char::is_numeric) => continue,
            None => return Err(text.error_on_line(number, EXPECTED)),
        };
        match layout.sizes(line).map_err(|cause| text.error_on_line(number, cause))? {
            [Some(states), dimension @ Some(_), dfa] => rows.push((states, [dimension, dfa])),
            _ => left_out += 1,
        }
    }
    if layout.is_none() && rows.is_empty() {
        return Err(text.error(EXPECTED));
    }
    Ok((rows, left_out))
}

enum Layout {
    /// Two or three numbers a line.
    Alma,
    /// Where the three sizes and the status are among the first `fields` fields.
    Csv { delimiter: u8, fields: usize, columns: [Option<usize>; 4] },
}

fn split(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .buffer_capacity(256)
        .from_reader(line.as_bytes());
    reader.records().flatten().next().map_or(Vec::new(), |record| {
        record.iter().map(|field| field.trim().trim_matches('"').into()).collect()
    })
}

impl Layout {
    fn of_header(line: &str) -> Option<Self> {
        let line = line.to_lowercase();
        if line.contains("m2ma size") || line.contains("m2ma dimension") {
            return Some(Self::Alma);
        }
        let csv = |delimiter| {
            let names = split(&line, delimiter);
            let columns = ["states", "dimension", "dfa_states", "status"]
                .map(|wanted| names.iter().position(|name| name.replace(' ', "_") == wanted));
            columns[0].and(columns[1]).map(|_| Self::Csv {
                delimiter,
                fields: columns.iter().flatten().max().map_or(0, |last| last + 1),
                columns,
            })
        };
        line.contains("dimension").then(|| b",;\t|".iter().copied().find_map(csv)).flatten()
    }

    fn sizes(&self, line: &str) -> Result<[Option<u64>; 3], String> {
        let cells = match self {
            Self::Alma => match line.split_whitespace().collect::<Vec<_>>()[..] {
                [states, dimension] => [states, dimension, ""].map(String::from),
                [states, dimension, dfa] => [states, dimension, dfa].map(String::from),
                _ => return Err("expected the automaton's size, the M2MA's and the DFA's".into()),
            },
            Self::Csv { delimiter, fields, columns } => {
                let cells = split(line, *delimiter);
                if cells.len() < *fields {
                    return Err(format!(
                        "expected at least {fields} fields, as in the header, but found {}",
                        cells.len()
                    ));
                }
                let [states, dimension, dfa, status] =
                    columns.map(|column| column.map(|column| cells[column].clone()));
                // A row without a status is no automaton's, but a spreadsheet's totals or the like.
                let is_automaton = status.is_none_or(|status| !status.is_empty());
                [states, dimension, dfa].map(|cell| cell.filter(|_| is_automaton).unwrap_or_default())
            }
        };
        let size = |cell: &String| {
            let size = (!cell.is_empty()).then(|| whole_number(cell).ok_or(())).transpose();
            size.map_err(|()| {
                format!("expected a size, a whole number without separators, but found `{cell}`")
            })
        };
        Ok([size(&cells[0])?, size(&cells[1])?, size(&cells[2])?])
    }
}

/// Spreadsheets and data frames also write 12 as 12.0, 12,00 or 1.2E+01. But 1.000 could be a thousand.
fn whole_number(cell: &str) -> Option<u64> {
    let (mantissa, exponent) = match cell.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent.parse::<i32>().ok()?)),
        None => (cell, None),
    };
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    if whole.is_empty() || (exponent.is_none() && fraction.len() == 3) {
        return None;
    }
    let fraction = fraction.trim_end_matches('0');
    let zeros = u32::try_from(exponent.unwrap_or(0)).ok()?.checked_sub(fraction.len().try_into().ok()?)?;
    format!("{whole}{fraction}").parse::<u64>().ok()?.checked_mul(10_u64.checked_pow(zeros)?)
}
