//! The tables that `-v` and `-m` show.

use std::fmt::Write;

use alma_core::format::alma;
use alma_core::gf2::BitMatrix;
use alma_core::learn::Learner;
use alma_core::m2ma::Minimization;
use alma_core::words::{Alphabet, Word};
use alma_core::{Limits, M2ma};

use crate::terminal::say;

pub fn show_input(automaton: &M2ma) {
    say(format_args!("Input, of dimension {}:", automaton.dimension()));
    let _ = alma::write_m2ma(automaton, &mut std::io::BufWriter::new(std::io::stderr()));
}

pub fn show_minimization(minimization: &Minimization) {
    let alphabet = minimization.minimal().alphabet();
    let ((prefixes, states), (suffixes, co_states)) =
        (minimization.state_space(), minimization.co_state_space());
    show_table("State space: prefixes and their states", alphabet, &prefixes, None, states);
    show_table("Co-state space: suffixes and their co-states", alphabet, &suffixes, None, co_states);
    match minimization.table(&Limits::default()) {
        Ok((prefixes, cells)) => {
            show_table("Final observation table", alphabet, &prefixes, Some(&suffixes), &cells)
        }
        Err(error) => log::warn!("the final table is not shown: {error}"),
    }
}

pub fn show_observations(learner: &Learner) {
    let (prefixes, suffixes, cells) = learner.observation_table();
    let title = format!("Observation table after equivalence query {}", learner.equivalence_queries());
    show_table(&title, learner.hypothesis().alphabet(), &prefixes, Some(&suffixes), &cells);
}

fn show_table(title: &str, alphabet: &Alphabet, rows: &[Word], columns: Option<&[Word]>, cells: &BitMatrix) {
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
    say(text + "\n");
}
