//! The inputs of the Java tool's experiments: batches of SUBAs, and recipes for random automata.

use super::buchi::read_automaton;
use super::items::{read_alphabet, read_count, read_hints};
use crate::Result;
use crate::buchi::Nba;
use crate::format::text::Text;
use crate::generate::Recipe;
use crate::limits::MAX_TRANSITIONS;
use crate::words::Alphabet;

const MAX_COUNT: usize = 1_000_000_000;

/// The number of automata in a batch, and the automata, read one at a time. Stop at the first error.
pub fn read_suba_batch(text: &Text) -> Result<(usize, impl Iterator<Item = Result<Nba>>)> {
    let mut lines = text.lines();
    let count = read_count(&mut lines, "the number of SUBAs", 1..=MAX_COUNT)?;
    let read = move |number| {
        lines.clone().expect(format_args!("SUBA {number} of {count}"))?;
        let (nba, _) = read_automaton(&mut lines)?;
        if number == count {
            lines.clone().finish(format_args!("the {count} SUBAs that it announces"))?;
        }
        Ok(nba)
    };
    Ok((count, (1..=count).map(read)))
}

/// A recipe's alphabet, and for each of its lines how many automata to make, and how.
pub fn read_recipe(text: &Text) -> Result<(Alphabet, Vec<(usize, Recipe)>)> {
    let mut lines = text.lines();
    // Sizes are computed exactly, so the Java tool's test settings have no use.
    read_hints(&mut lines)?;
    let (alphabet, line) = read_alphabet(&mut lines)?;
    line.locate(alphabet.with_dollar())?;
    let count = read_count(&mut lines, "the number of lines", 1..=MAX_COUNT)?;
    let mut recipes = Vec::new();
    for number in 1..=count {
        let line = lines.expect(format_args!("line {number} of {count}"))?;
        let [automata, states, removals, finals] =
            line.numbers().split_whitespace().take(5).collect::<Vec<_>>()[..]
        else {
            return Err(line.error("expected four numbers: automata, most states, removals, final states"));
        };
        let number = |item, what, least, most: usize| {
            line.number(item, what, least..=most as u64).map(|number| number as usize)
        };
        let most_states = (MAX_TRANSITIONS / alphabet.size()).isqrt();
        recipes.push((
            number(automata, "the number of automata", 0, MAX_COUNT)?,
            Recipe {
                states: number(states, "the number of states", 1, most_states)?,
                removals: number(removals, "the number of removals", 0, 10 * MAX_TRANSITIONS)?,
                finals: number(finals, "the number of final states", 0, most_states)?,
            },
        ));
    }
    lines.finish(format_args!("the {count} lines that it announces"))?;
    Ok((alphabet, recipes))
}
