//! The complete test: the W method of Chow and Vasilevskii, over a field.
//!
//! H(X, Y) is invertible, so the words X span d dimensions of the target, and X · Σ^≤m spans all of a
//! target of dimension d + m or less. If the model agrees with it on X · Σ^≤m+1 · (Y ∪ {ε}), the map
//! from a state to its answers on Y carries one automaton onto the other, and they are equivalent.
//!
//! Beyond the table, those words are a frontier word and then a suffix in Σ^≤m · (Y ∪ {ε}). No frontier
//! word starts with another, so different suffixes never spell one word. *Level* m adds the suffixes
//! with m letters before the column.

use super::queue::TestQueue;
use crate::gf2::bits;
use crate::learn::{HankelMatrix, Hypothesis, PrefixId, SuffixId};
use crate::m2ma::TableVectors;
use crate::words::Words;
use crate::{Error, Limits, Result};

/// The cells of one block: half a megabyte of answers, and a moment between two looks at the stop signal.
const BLOCK_CELLS: usize = 1 << 22;
/// The cells whose suffixes are spelled out together, for an oracle that answers no blocks: one batch.
const SPELLED_CELLS: usize = 1 << 13;
/// A suffix beside its vectors: its node, and its places in the index and in the level.
const SUFFIX_BYTES: f64 = 64.0;

/// At most how many words the levels up to `last` have, beyond the table.
pub(super) fn words(hypothesis: &Hypothesis, last: u32) -> f64 {
    (suffixes(hypothesis, last) - hypothesis.dimension() as f64) * hypothesis.table().frontier().len() as f64
}

/// At most how many suffixes the levels up to `last` have, the table's own columns included.
fn suffixes(hypothesis: &Hypothesis, last: u32) -> f64 {
    let letters = hypothesis.classes().count() as f64;
    let levels = f64::from(last) + 1.0;
    let middles = if letters == 1.0 { levels } else { (letters.powf(levels) - 1.0) / (letters - 1.0) };
    middles
        * (hypothesis.dimension() + usize::from(!hypothesis.table().columns().contains(&SuffixId::EMPTY)))
            as f64
}

/// Fails if the levels up to `last` are past the limits. They only grow with the hypothesis.
pub(super) fn check_cost(hypothesis: &Hypothesis, last: u32, most: u64, limits: &Limits) -> Result<()> {
    let words = words(hypothesis, last);
    let dimension = hypothesis.dimension();
    let what = format!("the complete test for {last} more than {dimension} dimensions");
    if words > most as f64 {
        return Err(Error::Limit(format!(
            "{what} takes up to {:.1e} words, which is more than {most} (limits.max_complete_words); \
             lower equivalence.extra_dimensions",
            words.min(f64::MAX)
        )));
    }
    let bytes = suffixes(hypothesis, last) * (SUFFIX_BYTES + 16.0 * bits::words_for(dimension) as f64);
    limits.check_memory(&what, bytes as usize)
}

pub(super) struct Complete {
    /// The hypothesis's prefixes, with suffixes of its own.
    table: HankelMatrix,
    /// The suffixes that the latest level added.
    latest: Vec<SuffixId>,
    /// For each suffix node, whether some level has it.
    is_covered: Vec<bool>,
    vectors: Option<TableVectors>,
    /// The last level that passed in full. Level 0 needs only the table.
    pub level: u32,
    /// Whether a level was begun and not passed in full. Then no other may follow.
    pub is_cut_short: bool,
}

impl Complete {
    pub fn new() -> Self {
        Self {
            table: HankelMatrix::new(),
            latest: Vec::new(),
            is_covered: Vec::new(),
            vectors: None,
            level: 0,
            is_cut_short: false,
        }
    }

    /// At most how many words the next level has.
    pub fn next_words(&self, hypothesis: &Hypothesis) -> f64 {
        words(hypothesis, self.level + 1) - if self.level == 0 { 0.0 } else { words(hypothesis, self.level) }
    }

    /// The length up to which the levels so far hold every word.
    pub fn all_words_up_to(&self, hypothesis: &Hypothesis) -> Option<usize> {
        let length = |&row: &PrefixId| hypothesis.table().hankel().prefix(row).len();
        (self.level > 0).then(|| {
            hypothesis.table().frontier().iter().map(length).min().unwrap_or(0) + self.level as usize
        })
    }

    /// Returns whether no level had the suffix before.
    fn cover(&mut self, node: SuffixId) -> bool {
        self.is_covered.resize(self.table.suffix_count(), false);
        !std::mem::replace(&mut self.is_covered[node.index()], true)
    }

    fn next_suffixes(&mut self, hypothesis: &Hypothesis) -> Vec<SuffixId> {
        let mut untested = Vec::new();
        if self.level == 0 {
            self.table = hypothesis.table().hankel().with_same_prefixes();
            for column in hypothesis.columns() {
                let node = self.table.name_suffix(&column);
                self.cover(node);
                self.latest.push(node);
            }
            if self.cover(SuffixId::EMPTY) {
                self.latest.push(SuffixId::EMPTY);
                untested.push(SuffixId::EMPTY);
            }
        }
        for parent in std::mem::take(&mut self.latest) {
            for &letter in hypothesis.classes().representatives() {
                let node = self.table.prepend(letter, parent);
                if self.cover(node) {
                    self.latest.push(node);
                }
            }
        }
        [untested, self.latest.clone()].concat()
    }

    /// Runs the next level, and returns whether it passed in full.
    /// `in_blocks` lets an oracle answer whole blocks, in which earlier tests cannot be left out.
    pub fn run_level(&mut self, queue: &mut TestQueue, mut in_blocks: bool) -> Result<bool> {
        debug_assert!(!self.is_cut_short);
        self.is_cut_short = true;
        let rows = queue.hypothesis.table().frontier();
        let suffixes = self.next_suffixes(queue.hypothesis);
        let prefixes: Words = rows.iter().map(|&row| self.table.prefix(row)).collect();
        for columns in suffixes.chunks(BLOCK_CELLS.div_ceil(rows.len())) {
            in_blocks = in_blocks && self.run_block(queue, columns)?;
            for few in columns.chunks(SPELLED_CELLS.div_ceil(rows.len())).filter(|_| !in_blocks) {
                let few: Words = few.iter().map(|&column| self.table.suffix(column)).collect();
                let words = prefixes
                    .iter()
                    .flat_map(|prefix| few.iter().map(move |suffix| [prefix, suffix].concat()));
                if !queue.test_all(words, u64::MAX)? {
                    return Ok(false);
                }
            }
            if queue.comparison.is_over() {
                return Ok(false);
            }
        }
        self.level += 1;
        self.is_cut_short = false;
        Ok(true)
    }

    /// Tests each frontier word with each of the `columns`, and notes failures in the outcome. Returns false,
    /// with nothing tested, if the oracle answers no blocks or may not be asked so many words.
    fn run_block(&mut self, queue: &mut TestQueue, columns: &[SuffixId]) -> Result<bool> {
        let rows = queue.hypothesis.table().frontier();
        let comparison = &mut queue.comparison;
        if comparison.words_allowed() < (rows.len() * columns.len()) as u64 {
            return Ok(false);
        }
        comparison.limits.check_stop()?;
        let block = self.table.block(rows, columns);
        let Some(truth) = comparison.oracle.block(&block)? else { return Ok(false) };
        let mut wrong = TableVectors::answer(&mut self.vectors, comparison.model, &block);
        comparison.outcome.tests += (rows.len() * columns.len()) as u64;
        for (row, answers) in truth.each_row().enumerate() {
            comparison.outcome.accepted += bits::count(answers) as u64;
            bits::add(wrong.row_mut(row), answers);
            for column in bits::ones(wrong.row(row)) {
                comparison
                    .outcome
                    .fail(&self.table.word(rows[row], columns[column]), bits::get(answers, column));
            }
        }
        Ok(true)
    }
}
