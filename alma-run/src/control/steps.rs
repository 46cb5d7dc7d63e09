//! The tables that `-v` and `-m` show, as text.

use std::fmt::Write;

use alma_core::format::alma;
use alma_core::gf2::BitMatrix;
use alma_core::learn::Learner;
use alma_core::m2ma::Minimization;
use alma_core::words::{Alphabet, Word};
use alma_core::{Limits, M2ma};

pub fn input(automaton: &M2ma) -> String {
    let mut text = Vec::new();
    let _ = alma::write_m2ma(automaton, &mut text);
    format!("Input, of dimension {}:\n{}", automaton.dimension(), String::from_utf8_lossy(&text).trim_end())
}

pub fn minimization(minimization: &Minimization) -> String {
    let alphabet = minimization.minimal().alphabet();
    let ((prefixes, states), (suffixes, co_states)) =
        (minimization.state_space(), minimization.co_state_space());
    let last = match minimization.table(&Limits::default()) {
        Ok((rows, cells)) => table("Final observation table", alphabet, &rows, Some(&suffixes), &cells),
        Err(error) => format!("The final observation table is not shown: {error}"),
    };
    [
        table("State space: prefixes and their states", alphabet, &prefixes, None, states),
        table("Co-state space: suffixes and their co-states", alphabet, &suffixes, None, co_states),
        last,
    ]
    .join("\n")
}

pub fn observations(learner: &Learner) -> String {
    let (prefixes, suffixes, cells) = learner.observation_table();
    let title = format!("Observation table after equivalence query {}", learner.equivalence_queries());
    table(&title, learner.hypothesis().alphabet(), &prefixes, Some(&suffixes), &cells)
}

fn table(
    title: &str,
    alphabet: &Alphabet,
    rows: &[Word],
    columns: Option<&[Word]>,
    cells: &BitMatrix,
) -> String {
    let name = |word: &Word| if word.is_empty() { "ε".into() } else { alphabet.spell(word) };
    let names: Vec<_> = rows.iter().map(name).collect();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(1000);
    let mut text = format!("{title} (dimension {}):", rows.len());
    if let Some(columns) = columns {
        let _ = write!(text, "\n  columns: {}", columns.iter().map(name).collect::<Vec<_>>().join(" | "));
    }
    for (row, name) in names.iter().enumerate() {
        let _ = write!(text, "\n  {name:width$} |");
        cells.row_vector(row).iter().for_each(|cell| text.push_str(if cell { " 1" } else { " 0" }));
    }
    text + "\n"
}
