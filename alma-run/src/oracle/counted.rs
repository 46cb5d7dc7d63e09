//! Counting what really reaches the oracle.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use alma_core::gf2::BitMatrix;
use alma_core::oracle::{Block, Membership};
use alma_core::words::{Node, Words};

use crate::control::progress::Progress;
use crate::source::Source;

pub type SharedSource = Rc<RefCell<Box<dyn Source>>>;

pub struct Counted {
    source: SharedSource,
    counters: Arc<Progress>,
    /// The latest table, and the lengths of its prefixes and suffixes.
    lengths: (u64, [Vec<u32>; 2]),
}

impl Counted {
    pub fn new(source: SharedSource, counters: Arc<Progress>) -> Self {
        Self { source, counters, lengths: Default::default() }
    }

    fn letters(&mut self, block: &Block) -> u64 {
        if self.lengths.0 != block.table {
            self.lengths = (block.table, Default::default());
        }
        let total = |lengths: &mut Vec<u32>, nodes: &[Node], chosen: &[u32]| {
            for node in &nodes[lengths.len()..] {
                lengths.push(lengths.get(node.parent as usize).map_or(0, |parent| parent + 1));
            }
            chosen.iter().map(|&node| u64::from(lengths[node as usize])).sum::<u64>()
        };
        let [prefixes, suffixes] = &mut self.lengths.1;
        total(prefixes, block.prefixes, block.rows) * block.columns.len() as u64
            + total(suffixes, block.suffixes, block.columns) * block.rows.len() as u64
    }
}

/// Only one thread writes a counter, so a plain store does, which is much cheaper than an atomic addition.
#[inline]
fn add(counter: &AtomicU64, more: u64) {
    counter.store(counter.load(Ordering::Relaxed) + more, Ordering::Relaxed);
}

impl Membership for Counted {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> alma_core::Result<()> {
        self.source.borrow_mut().members(words, &mut |index, accepted| {
            add(&self.counters.oracle_queries, 1);
            add(&self.counters.oracle_letters, words.get(index).len() as u64);
            answer(index, accepted);
        })
    }

    fn block(&mut self, block: &Block) -> alma_core::Result<Option<BitMatrix>> {
        let cells = self.source.borrow_mut().block(block)?;
        if let Some(cells) = &cells {
            let letters = self.letters(block);
            add(&self.counters.oracle_queries, (cells.rows() * cells.columns()) as u64);
            add(&self.counters.oracle_letters, letters);
        }
        Ok(cells)
    }
}
