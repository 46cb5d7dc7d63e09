//! What the guided tests remember from one query to the next.

use crate::Random;
use crate::learn::{Hypothesis, PrefixId, SuffixId};
use crate::words::{Letter, Word, Words};

/// How many accepted tests are remembered.
const RECENT: usize = 1024;

/// *Leads* are words seen to be accepted, and earlier counterexamples.
#[derive(Debug, Default)]
pub(super) struct Leads {
    /// The words of the table's prefix nodes and of its suffix nodes.
    pub prefixes: Words,
    pub suffixes: Words,
    /// Examples and counterexamples.
    pub surprises: Words,
    recent: Vec<Word>,
    /// The prefix nodes that are known to start an accepted word, with a suffix node that ends it.
    completed: Vec<(usize, usize)>,
    /// Longer words are not remembered, or leads made from leads would grow without end.
    longest: usize,
}

impl Leads {
    pub fn catch_up(&mut self, hypothesis: &Hypothesis, max_length: usize) {
        let table = hypothesis.table();
        (self.prefixes.len()..table.hankel().prefix_count())
            .for_each(|node| self.prefixes.push(&table.hankel().prefix(PrefixId::new(node))));
        (self.suffixes.len()..table.hankel().suffix_count())
            .for_each(|node| self.suffixes.push(&table.hankel().suffix(SuffixId::new(node))));
        let longest = |words: &Words, nodes: &[u32]| {
            nodes.iter().map(|&node| words.get(node as usize).len()).max().unwrap_or(0)
        };
        self.longest = longest(&self.prefixes, bytemuck::cast_slice(table.basis()))
            + longest(&self.suffixes, bytemuck::cast_slice(table.columns()))
            + max_length;
        let completed = |node: usize| Some((node, table.completion(PrefixId::new(node))?.index()));
        self.completed = (0..table.hankel().prefix_count()).filter_map(completed).collect();
    }

    pub fn observe(&mut self, accepted: &[Letter], random: &mut Random) {
        match accepted.len() <= self.longest {
            true if self.recent.len() < RECENT => self.recent.push(accepted.to_vec()),
            true => accepted.clone_into(&mut self.recent[random.below(RECENT)]),
            false => {}
        }
    }

    /// Overwrites `word` with a lead, or with nothing if there is none of the kind drawn.
    pub fn draw(&self, random: &mut Random, word: &mut Word) {
        word.clear();
        match random.below(4) {
            0 | 1 if !self.completed.is_empty() => {
                let &(row, column) = random.pick(&self.completed);
                word.extend_from_slice(self.prefixes.get(row));
                word.extend_from_slice(self.suffixes.get(column));
            }
            2 if !self.recent.is_empty() => word.extend_from_slice(random.pick::<Word>(&self.recent)),
            _ if !self.surprises.is_empty() => {
                word.extend_from_slice(self.surprises.get(random.below(self.surprises.len())))
            }
            _ => {}
        }
    }
}
