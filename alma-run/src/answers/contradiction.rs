//! Showing two answers to one word, and where they part.

use alma_core::Error;
use alma_core::words::{Alphabet, Letter};

/// How much of two long traces is shown, around the first output in which they differ.
const SHOWN_BEFORE: usize = 24;
const SHOWN_AFTER: usize = 4;
/// Stands for an output that a trace does not have.
pub const UNKNOWN: &str = "?";

/// The error for two [texts](super::answer::Answer::text) of answers to `word` that do not agree.
/// Its word is the shortest prefix that shows the fault.
pub fn contradiction(alphabet: &Alphabet, word: &[Letter], earlier: &str, later: &str) -> Error {
    let mut outputs: Vec<(&str, &str)> =
        earlier.rsplit(' ').zip(later.rsplit(' ')).take(word.len() + 1).collect();
    outputs.reverse();
    if let [(one, other)] = outputs[..] {
        let how = format!("once {} and once {}", one.min(other), one.max(other));
        return Error::contradiction_with(word.to_vec(), &how);
    }

    // The output at a position is that of the word's prefix of this length.
    let prefix_length = |position: usize| word.len() + 1 - outputs.len() + position;
    let letter =
        |position| prefix_length(position).checked_sub(1).map_or("ε", |last| alphabet.name(word[last]));
    let differ = |&(earlier, later): &(&str, &str)| earlier != later && earlier != UNKNOWN;
    let parting = outputs.iter().position(differ).unwrap_or(outputs.len() - 1);
    let shown = parting.saturating_sub(SHOWN_BEFORE)..outputs.len().min(parting + 1 + SHOWN_AFTER);

    let mut lines = ["  letters ", "  earlier ", "  now     ", "          "].map(String::from);
    let mut add_column = |cells: [&str; 4]| {
        let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(cells) {
            line.push_str(&format!(" {cell:width$}"));
        }
    };
    if shown.start > 0 {
        add_column(["…", "…", "…", ""]);
    }
    for position in shown.clone() {
        let (earlier, later) = outputs[position];
        add_column([letter(position), earlier, later, if position == parting { "^" } else { "" }]);
    }
    if shown.end < outputs.len() {
        add_column(["…", "…", "…", ""]);
    }
    let place = match prefix_length(parting) {
        0 => "at the reset".into(),
        length => format!("at letter {length}"),
    };
    let table = lines.each_ref().map(|line| line.trim_end()).join("\n");
    Error::contradiction_with(
        word[..prefix_length(parting)].to_vec(),
        &format!("which part {place}:\n{table}"),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_traces_stand_under_their_letters() {
        let alphabet = Alphabet::new(["open", "x"]).unwrap();
        let word = alphabet.parse("open x open").unwrap();
        let Error::Oracle { message, word: prefix } =
            contradiction(&alphabet, &word, "ok ok ?", "ok error ok")
        else {
            panic!("it is the oracle's fault")
        };
        let expected = [
            "answered one word in two ways, which part at letter 2:",
            "  letters  open x     open",
            "  earlier  ok   ok    ?",
            "  now      ok   error ok",
            "                ^",
        ];
        assert_eq!(message, expected.join("\n"));
        assert_eq!(prefix.unwrap(), word[..2]);
        assert!(contradiction(&alphabet, &word, "1", "0").to_string().ends_with("once 0 and once 1"));
    }
}
