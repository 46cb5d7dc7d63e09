//! The words of the observation table, and asking about its cells.
//!
//! The answers are not kept: the hypothesis and the inverse hold all that is needed of them.

use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use crate::gf2::BitMatrix;
use crate::oracle::{Block, Membership};
use crate::words::{Letter, Node, Trie, Word, Words};
use crate::{Limits, Result};

/// The most letters in one batch of spelled-out cells.
const BATCH_LETTERS: usize = 1 << 18;

#[derive(Debug)]
pub(crate) struct Table {
    name: u64,
    pub prefixes: Trie,
    pub suffixes: Trie,
    suffix_nodes: FxHashMap<Node, u32>,
    pub queries: u64,
}

impl Table {
    pub fn new() -> Self {
        static TABLES: AtomicU64 = AtomicU64::new(0);
        Self {
            name: TABLES.fetch_add(1, Ordering::Relaxed),
            prefixes: Trie::default(),
            suffixes: Trie::default(),
            suffix_nodes: FxHashMap::default(),
            queries: 0,
        }
    }

    /// The node of `letter` followed by the suffix `parent`.
    pub fn prepend(&mut self, letter: Letter, parent: u32) -> u32 {
        *self
            .suffix_nodes
            .entry(Node { parent, letter })
            .or_insert_with(|| self.suffixes.push(parent, letter))
    }

    pub fn suffix_node(&mut self, suffix: &[Letter]) -> u32 {
        suffix.iter().rev().fold(0, |parent, &letter| self.prepend(letter, parent))
    }

    /// The nodes of all suffixes of a word, from the word itself down to ε.
    pub fn suffix_nodes(&mut self, word: &[Letter]) -> Vec<u32> {
        let mut nodes = vec![0; word.len() + 1];
        for (position, &letter) in word.iter().enumerate().rev() {
            nodes[position] = self.prepend(letter, nodes[position + 1]);
        }
        nodes
    }

    /// The node of a suffix, if it has one.
    pub fn find_suffix(&self, suffix: &[Letter]) -> Option<u32> {
        suffix
            .iter()
            .rev()
            .try_fold(0, |parent, &letter| self.suffix_nodes.get(&Node { parent, letter }).copied())
    }

    /// The cells of some rows and columns, as an oracle is asked for them.
    pub fn block<'a>(&'a self, rows: &'a [u32], columns: &'a [u32]) -> Block<'a> {
        Block {
            table: self.name,
            prefixes: self.prefixes.nodes(),
            suffixes: self.suffixes.nodes(),
            rows,
            columns,
        }
    }

    pub fn word(&self, row: u32, column: u32) -> Word {
        [self.prefixes.prefix(row), self.suffixes.suffix(column)].concat()
    }

    pub fn ask(
        &mut self,
        oracle: &mut dyn Membership,
        rows: &[u32],
        columns: &[u32],
        limits: &Limits,
    ) -> Result<BitMatrix> {
        if rows.is_empty() || columns.is_empty() {
            return Ok(BitMatrix::zeros(rows.len(), columns.len()));
        }
        limits.check_stop()?;
        if let Some(cells) = oracle.block(&self.block(rows, columns))? {
            self.queries += (rows.len() * columns.len()) as u64;
            return Ok(cells);
        }
        let mut cells = BitMatrix::zeros(rows.len(), columns.len());
        let suffixes: Words = columns.iter().map(|&column| self.suffixes.suffix(column)).collect();
        let (mut words, mut done) = (Words::default(), 0);
        for &row in rows {
            let prefix = self.prefixes.prefix(row);
            for suffix in suffixes.iter() {
                words.push_joined(&prefix, suffix);
                if words.letters().len() >= BATCH_LETTERS || done + words.len() == rows.len() * columns.len()
                {
                    limits.check_stop()?;
                    for cell in oracle.answers(&words)?.ones().map(|index| done + index) {
                        cells.flip(cell / columns.len(), cell % columns.len());
                    }
                    done += words.len();
                    self.queries += words.len() as u64;
                    words.clear();
                }
            }
        }
        Ok(cells)
    }
}
