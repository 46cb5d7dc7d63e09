//! A rectangle of an observation table, whose rows are prefixes and whose columns are suffixes.

use super::trie::{Node, spell};
use crate::letter::Word;

/// The words xy for some prefixes x and suffixes y of a table.
///
/// A table's two [tries](crate::words::Trie) only ever grow, so an oracle can keep something for
/// each node, and compute it from the node's parent.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    /// Names the table. When it changes, so have the tries.
    pub table: u64,
    /// All prefixes so far.
    pub prefixes: &'a [Node],
    /// All suffixes so far.
    pub suffixes: &'a [Node],
    /// The prefixes in question.
    pub rows: &'a [u32],
    /// The suffixes in question.
    pub columns: &'a [u32],
}

impl Block<'_> {
    /// The words, row by row.
    pub fn words(&self) -> impl Iterator<Item = Word> {
        self.rows.iter().flat_map(move |&row| {
            let prefix: Word = spell(self.prefixes, row).into_iter().rev().collect();
            self.columns.iter().map(move |&column| [&prefix[..], &spell(self.suffixes, column)].concat())
        })
    }
}
