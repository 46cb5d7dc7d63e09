//! Test words from the table's rows and columns, and from leads. They need no search of the
//! hypothesis, so they are cheap at any dimension.

use super::leads::Leads;
use crate::Random;
use crate::equivalence::distribution::Distribution;
use crate::gf2::bits;
use crate::learn::{Hypothesis, Place, StateId};
use crate::words::Word;

/// The hypothesis must have a row.
pub(super) struct FromTable<'a> {
    pub hypothesis: &'a Hypothesis,
    pub leads: &'a Leads,
    pub uniform: &'a Distribution,
    pub random: &'a mut Random,
}

impl FromTable<'_> {
    /// A basis word's index. Recent ones are favoured, since that is where the unknown begins.
    fn state(&mut self) -> usize {
        let dimension = self.hypothesis.dimension();
        let among = if self.random.one_in(3) { dimension.min(16) } else { dimension };
        dimension - 1 - self.random.below(among)
    }

    fn append_row(&mut self, word: &mut Word) -> usize {
        let state = self.state();
        word.extend_from_slice(self.leads.prefixes.get(self.hypothesis.table().basis()[state].index()));
        state
    }

    fn append_column(&mut self, word: &mut Word) {
        let index = self.state();
        let column = self.hypothesis.table().columns()[index];
        word.extend_from_slice(self.leads.suffixes.get(column.index()));
    }

    /// Mostly short, since each random letter can lead out of the language for good.
    fn middle_length(&mut self) -> usize {
        let most =
            if self.random.one_in(4) { self.uniform.max_length } else { self.uniform.max_length.min(4) };
        self.random.up_to(most)
    }

    fn append_middle(&mut self, word: &mut Word) {
        let length = self.middle_length();
        self.uniform.append_letters(length, self.random, word);
    }

    pub fn row_middle_column(&mut self, word: &mut Word) {
        self.append_row(word);
        self.append_middle(word);
        self.append_column(word);
    }

    /// Follows nonzero transitions of the hypothesis, so that the word is likely to stay alive.
    pub fn walk(&mut self, word: &mut Word) {
        let hypothesis = self.hypothesis;
        let mut state = self.append_row(word);
        for _ in 0..self.random.up_to(self.uniform.max_length) {
            let class = self.random.below(hypothesis.classes().count());
            let next = match hypothesis.table().successor(StateId::new(state), class) {
                Place::Basis(next) => Some(next.index()),
                Place::Frontier(row) => {
                    some_one(hypothesis.table().coordinates().row(row.index()), self.random)
                }
            };
            if let Some(next) = next {
                word.push(hypothesis.classes().representatives()[class]);
                state = next;
            }
        }
        match hypothesis.table().completion(hypothesis.table().basis()[state]) {
            Some(suffix) if self.random.one_in(2) => {
                word.extend_from_slice(self.leads.suffixes.get(suffix.index()))
            }
            _ => self.append_column(word),
        }
    }

    fn append_tail_of_lead(&mut self, word: &mut Word) {
        let mut lead = Word::new();
        self.leads.draw(self.random, &mut lead);
        word.extend_from_slice(&lead[self.random.up_to(lead.len())..]);
    }

    pub fn row_middle_tail(&mut self, word: &mut Word) {
        self.append_row(word);
        self.append_middle(word);
        self.append_tail_of_lead(word);
    }

    pub fn splice(&mut self, word: &mut Word) {
        self.leads.draw(self.random, word);
        if self.random.one_in(2) {
            word.truncate(self.random.up_to(word.len()));
        }
        self.append_tail_of_lead(word);
    }
}

/// The first one at or after a random place, going round.
fn some_one(row: &[u64], random: &mut Random) -> Option<usize> {
    let start = random.below(row.len());
    let index = (start..row.len()).chain(0..start).find(|&index| row[index] != 0)?;
    let turn = random.below(64);
    bits::ones(&[row[index].rotate_right(turn as u32)]).next().map(|bit| index * 64 + (bit + turn) % 64)
}
