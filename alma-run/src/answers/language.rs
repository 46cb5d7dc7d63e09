//! The store as the table learner sees it: a membership oracle.

use std::cell::RefCell;
use std::rc::Rc;

use alma_core::Result;
use alma_core::gf2::BitMatrix;
use alma_core::oracle::{Block, Membership};
use alma_core::words::{Letter, Node, Words, split_lasso};

use super::answer::{Asking, Oracle};
use super::memory::Memory;
use super::meter::Meter;
use super::store::Store;
use crate::config::{Budget, Config, Votes};
use crate::oracle::Profile;
use crate::source::Source;

/// An open oracle. The store asks it about words, and the run for its model or its own counterexamples.
pub type SharedSource = Rc<RefCell<Box<dyn Source>>>;

impl Oracle for SharedSource {
    type Answer = bool;

    fn ask(&mut self, words: &Words, asking: Asking, mut answer: impl FnMut(usize, bool)) -> Result<()> {
        match asking {
            Asking::First => self.borrow_mut().members(words, &mut answer),
            Asking::Again => self.borrow_mut().members_again(words, &mut answer),
        }
    }
}

/// The answers of a yes-or-no oracle. Dropping it saves the cache file.
pub struct Answers {
    store: Store<SharedSource>,
    /// A fast oracle has none, since it answers sooner than a large table would.
    memory: Option<Memory>,
    /// Set if words are lassos. A malformed one is rejected, and never reaches the oracle.
    dollar: Option<Letter>,
    passes_blocks: bool,
    lengths: TableLengths,
}

impl Answers {
    pub fn open(
        config: &Config,
        profile: &Profile,
        source: &SharedSource,
        meter: &Rc<Meter>,
    ) -> Result<Self> {
        let settings = &config.settings;
        let dollar = profile.alphabet.dollar().filter(|_| profile.lassos);
        let words_are_counted = matches!(settings.budget, Some(Budget::Words(_)));
        // The cells of a block are not spelled out, so they can be neither filed, voted on nor filtered.
        let passes_blocks = settings.cache.path.is_none()
            && settings.votes == Votes(1)
            && (dollar.is_none() || profile.description.lasso)
            && !words_are_counted;
        Ok(Self {
            store: Store::open(config, profile, None, source.clone(), meter)?,
            memory: (profile.is_slow || words_are_counted).then(Memory::default),
            dollar,
            passes_blocks,
            lengths: TableLengths::default(),
        })
    }

    fn ask(&mut self, words: &Words, asking: Asking, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        let Some(dollar) = self.dollar else { return self.ask_well_formed(words, asking, answer) };
        let mut well_formed = Words::default();
        let mut places = Vec::new();
        for (index, word) in words.iter().enumerate() {
            if split_lasso(word, dollar).is_some() {
                well_formed.push(word);
                places.push(index);
            } else {
                answer(index, false);
            }
        }
        self.ask_well_formed(&well_formed, asking, &mut |place, accepted| answer(places[place], accepted))
    }

    fn ask_well_formed(
        &mut self,
        words: &Words,
        asking: Asking,
        answer: &mut dyn FnMut(usize, bool),
    ) -> Result<()> {
        match &mut self.memory {
            Some(memory) => memory.ask(&mut self.store, words, asking, answer),
            None => self.store.ask(words, asking, |index, accepted, _| answer(index, accepted)),
        }
    }
}

impl Membership for Answers {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        self.ask(words, Asking::First, answer)
    }

    fn members_again(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        self.ask(words, Asking::Again, answer)
    }

    /// A block goes past the store, and is only counted. The final check compares blocks with words.
    fn block(&mut self, block: &Block) -> Result<Option<BitMatrix>> {
        if !self.passes_blocks {
            return Ok(None);
        }
        // Only a budget of time lets blocks pass, and they are fast: it is enough that some time is left.
        self.store.meter().admit(1)?;
        let cells = self.store.oracle()?.borrow_mut().block(block)?;
        if cells.is_some() {
            let words = (block.rows.len() * block.columns.len()) as u64;
            self.store.meter().count(words, self.lengths.letters_in(block));
        }
        Ok(cells)
    }

    fn words_left(&self) -> Option<u64> {
        self.store.words_left()
    }
}

/// The lengths of the prefixes and suffixes of the latest table, by node.
#[derive(Default)]
struct TableLengths {
    table: u64,
    prefixes: Vec<u32>,
    suffixes: Vec<u32>,
}

impl TableLengths {
    fn letters_in(&mut self, block: &Block) -> u64 {
        if self.table != block.table {
            *self = Self { table: block.table, ..Self::default() };
        }
        let in_rows = total_length(&mut self.prefixes, block.prefixes, block.rows);
        let in_columns = total_length(&mut self.suffixes, block.suffixes, block.columns);
        in_rows * block.columns.len() as u64 + in_columns * block.rows.len() as u64
    }
}

/// The sum of the lengths of the `chosen` nodes. It extends `lengths` to the nodes that are new.
fn total_length(lengths: &mut Vec<u32>, nodes: &[Node], chosen: &[u32]) -> u64 {
    for node in &nodes[lengths.len()..] {
        lengths.push(lengths.get(node.parent as usize).map_or(0, |parent| parent + 1));
    }
    chosen.iter().map(|&node| u64::from(lengths[node as usize])).sum()
}
