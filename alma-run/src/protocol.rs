//! The oracle's end of the line protocol.

use std::io::Write;

use alma_core::Error;
use alma_core::oracle::Membership;
use alma_core::words::{Alphabet, Words};

use crate::failure::{Failure, Result};
use crate::output;
use crate::stdin::InputLines;

/// Answers up to `batch` words at a time, but never waits for more while some are unanswered.
pub fn answer_lines(
    oracle: &mut dyn Membership,
    alphabet: &Alphabet,
    batch: usize,
    out: &mut dyn Write,
    explain: &dyn Fn(Error) -> Failure,
) -> Result<()> {
    let (mut lines, mut words) = (InputLines::new(), Words::default());
    while let Some(line) = lines.next_line()? {
        let word = alphabet.parse(&line);
        word.iter().for_each(|word| words.push(word));
        if word.is_err() || words.len() >= batch || !lines.is_ready() {
            // What was answered before a failure is passed on, so that the other end blames the right word.
            let mut answers = vec![None; words.len()];
            let asked = oracle.members(&words, &mut |index, accepted| answers[index] = Some(accepted));
            let text: Vec<_> = answers
                .into_iter()
                .map_while(|answer| Some(*if answer? { b"1\n" } else { b"0\n" }))
                .collect();
            if !output::still_open(out.write_all(text.as_flattened()).and_then(|()| out.flush()))? {
                break;
            }
            asked.map_err(explain)?;
            words.clear();
        }
        word.map_err(|error| lines.error(error, &line))?;
    }
    Ok(())
}
