//! The Hankel matrix: names for its rows and columns, and asking the oracle for its cells.
//!
//! The answers are not kept here. The observation table holds all that the learner needs of them.

use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use super::ids::{PrefixId, SuffixId};
use crate::gf2::BitMatrix;
use crate::oracle::{Block, Membership};
use crate::words::{Letter, Node, Trie, Word, Words};
use crate::{Limits, Result};

/// The most letters in one batch of spelled-out cells. It keeps a batch at about a megabyte.
const BATCH_LETTERS: usize = 1 << 18;

/// The rows and columns that have been named so far. Both only ever grow.
#[derive(Debug)]
pub(crate) struct HankelMatrix {
    /// Lets an oracle that keeps something for each prefix and suffix tell whose they are.
    name: u64,
    prefixes: Trie,
    suffixes: Trie,
    suffix_ids: FxHashMap<Node, SuffixId>,
    cells_asked: u64,
}

impl HankelMatrix {
    /// Only ε has a name, as a prefix and as a suffix.
    pub fn new() -> Self {
        static NEXT_NAME: AtomicU64 = AtomicU64::new(0);
        Self {
            name: NEXT_NAME.fetch_add(1, Ordering::Relaxed),
            prefixes: Trie::default(),
            suffixes: Trie::default(),
            suffix_ids: FxHashMap::default(),
            cells_asked: 0,
        }
    }

    /// A copy in which the prefixes keep their ids, and the suffixes start afresh.
    pub fn with_same_prefixes(&self) -> Self {
        Self { prefixes: self.prefixes.clone(), ..Self::new() }
    }

    pub fn prefix_count(&self) -> usize {
        self.prefixes.nodes().len()
    }

    pub fn suffix_count(&self) -> usize {
        self.suffixes.nodes().len()
    }

    pub fn cells_asked(&self) -> u64 {
        self.cells_asked
    }

    pub fn prefix(&self, prefix: PrefixId) -> Word {
        self.prefixes.prefix(prefix.0)
    }

    pub fn suffix(&self, suffix: SuffixId) -> Word {
        self.suffixes.suffix(suffix.0)
    }

    /// The word of a cell.
    pub fn word(&self, row: PrefixId, column: SuffixId) -> Word {
        [self.prefix(row), self.suffix(column)].concat()
    }

    /// A prefix other than ε, as a shorter one and its last letter.
    pub fn split_last(&self, prefix: PrefixId) -> (PrefixId, Letter) {
        debug_assert_ne!(prefix, PrefixId::EMPTY);
        let Node { parent, letter } = self.prefixes.nodes()[prefix.index()];
        (PrefixId(parent), letter)
    }

    /// A suffix other than ε, as its first letter and a shorter one, which has a smaller id.
    pub fn split_first(&self, suffix: SuffixId) -> (Letter, SuffixId) {
        debug_assert_ne!(suffix, SuffixId::EMPTY);
        let Node { parent, letter } = self.suffixes.nodes()[suffix.index()];
        (letter, SuffixId(parent))
    }

    /// Gives the next id to `prefix` followed by `letter`.
    pub fn append(&mut self, prefix: PrefixId, letter: Letter) -> PrefixId {
        PrefixId(self.prefixes.push(prefix.0, letter))
    }

    /// The id of `letter` followed by `suffix`, which is new only if that word had none.
    pub fn prepend(&mut self, letter: Letter, suffix: SuffixId) -> SuffixId {
        let entry = self.suffix_ids.entry(Node { parent: suffix.0, letter });
        *entry.or_insert_with(|| SuffixId(self.suffixes.push(suffix.0, letter)))
    }

    /// The id of a suffix, which is new only if it had none.
    pub fn name_suffix(&mut self, suffix: &[Letter]) -> SuffixId {
        suffix.iter().rev().fold(SuffixId::EMPTY, |rest, &letter| self.prepend(letter, rest))
    }

    /// The ids of all suffixes of a word, from the word itself down to ε.
    pub fn name_all_suffixes(&mut self, word: &[Letter]) -> Vec<SuffixId> {
        let mut suffixes = vec![SuffixId::EMPTY; word.len() + 1];
        for (position, &letter) in word.iter().enumerate().rev() {
            suffixes[position] = self.prepend(letter, suffixes[position + 1]);
        }
        suffixes
    }

    /// The id of a suffix, if it has one.
    pub fn find_suffix(&self, suffix: &[Letter]) -> Option<SuffixId> {
        suffix.iter().rev().try_fold(SuffixId::EMPTY, |rest, &letter| {
            self.suffix_ids.get(&Node { parent: rest.0, letter }).copied()
        })
    }

    /// The cells of some rows and columns, as an oracle is asked for them.
    pub fn block<'a>(&'a self, rows: &'a [PrefixId], columns: &'a [SuffixId]) -> Block<'a> {
        Block {
            table: self.name,
            prefixes: self.prefixes.nodes(),
            suffixes: self.suffixes.nodes(),
            rows: bytemuck::cast_slice(rows),
            columns: bytemuck::cast_slice(columns),
        }
    }

    /// H(rows, columns): as one block if the oracle takes blocks, and else word by word.
    pub fn ask(
        &mut self,
        oracle: &mut dyn Membership,
        rows: &[PrefixId],
        columns: &[SuffixId],
        limits: &Limits,
    ) -> Result<BitMatrix> {
        if rows.is_empty() || columns.is_empty() {
            return Ok(BitMatrix::zeros(rows.len(), columns.len()));
        }
        limits.check_stop()?;
        let Some(cells) = oracle.block(&self.block(rows, columns))? else {
            return self.ask_as_words(oracle, rows, columns, limits);
        };
        self.cells_asked += (rows.len() * columns.len()) as u64;
        Ok(cells)
    }

    fn ask_as_words(
        &mut self,
        oracle: &mut dyn Membership,
        rows: &[PrefixId],
        columns: &[SuffixId],
        limits: &Limits,
    ) -> Result<BitMatrix> {
        let mut cells = BitMatrix::zeros(rows.len(), columns.len());
        let suffixes: Words = columns.iter().map(|&column| self.suffix(column)).collect();
        let mut batch = Words::default();
        let mut answered = 0;
        for &row in rows {
            let prefix = self.prefix(row);
            for suffix in suffixes.iter() {
                batch.push_joined(&prefix, suffix);
                let is_last = answered + batch.len() == rows.len() * columns.len();
                if is_last || batch.letters().len() >= BATCH_LETTERS {
                    limits.check_stop()?;
                    for cell in oracle.answers(&batch)?.ones().map(|index| answered + index) {
                        cells.flip(cell / columns.len(), cell % columns.len());
                    }
                    answered += batch.len();
                    self.cells_asked += batch.len() as u64;
                    batch.clear();
                }
            }
        }
        Ok(cells)
    }
}
