//! Walks along the ones of the hypothesis's matrices, from one unit vector to the next. Such a word is
//! likely to stay alive, even where the hypothesis reaches too many vectors to search.

use crate::Random;
use crate::equivalence::guided::context::TestContext;
use crate::equivalence::guided::source::TestSource;
use crate::gf2::{Matrix, bits};
use crate::words::Word;

pub struct TableWalks;

impl TestSource for TableWalks {
    fn next_word(&mut self, context: &TestContext, random: &mut Random, word: &mut Word) -> bool {
        if context.table.is_empty() {
            return false;
        }
        let mut state = context.table.append_access_word(random, word);
        for _ in 0..random.up_to(context.max_length()) {
            let letter = *random.pick(&context.table.letters);
            if let Some(next) = some_one(context.model.matrix(letter), state, random) {
                word.push(letter);
                state = next;
            }
        }
        context.table.append_suffix(random, word);
        true
    }
}

/// The column of some one in a row. In a packed row, it is the first at or after a random place.
fn some_one(matrix: &Matrix, row: usize, random: &mut Random) -> Option<usize> {
    let row = match matrix {
        Matrix::Dense(packed) => packed.row(row),
        Matrix::Sparse(listed) => {
            let ones = listed.row(row);
            return (!ones.is_empty()).then(|| *random.pick(ones) as usize);
        }
    };
    let start = random.below(row.len());
    let index = (start..row.len()).chain(0..start).find(|&index| row[index] != 0)?;
    let turn = random.below(64);
    bits::ones(&[row[index].rotate_right(turn as u32)]).next().map(|bit| index * 64 + (bit + turn) % 64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::equivalence::guided::sources::fixture::draw;

    #[test]
    fn a_walk_takes_no_letter_that_leads_nowhere() {
        let words = draw(TableWalks, 500);
        assert!(
            words.iter().any(|word| word.starts_with("abbb")) && words.iter().all(|word| !word.contains('d'))
        );
    }
}
