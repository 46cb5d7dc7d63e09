//! Automata as oracles.

use super::{Block, Membership};
use crate::buchi::{LassoSearch, Nba, Suba, TableProfiles};
use crate::gf2::BitMatrix;
use crate::m2ma::TableVectors;
use crate::words::{Words, split_lasso};
use crate::{Limits, M2ma, Result};

/// The language of an M2MA.
#[derive(Debug)]
pub struct M2maOracle {
    automaton: M2ma,
    vectors: Option<TableVectors>,
}

impl M2maOracle {
    /// The oracle of an automaton.
    pub fn new(automaton: M2ma) -> Self {
        Self { automaton, vectors: None }
    }

    /// The automaton.
    pub fn automaton(&self) -> &M2ma {
        &self.automaton
    }
}

impl Membership for M2maOracle {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        self.automaton
            .accepts_all(words)
            .iter()
            .enumerate()
            .for_each(|(index, accepted)| answer(index, accepted));
        Ok(())
    }

    fn block(&mut self, block: &Block) -> Result<Option<BitMatrix>> {
        Ok(Some(TableVectors::answer(&mut self.vectors, &self.automaton, block)))
    }
}

/// The lassos of a Büchi automaton. Malformed ones are rejected.
#[derive(Debug)]
pub struct NbaOracle {
    automaton: Nba,
    search: LassoSearch,
    profiles: Option<TableProfiles>,
}

impl NbaOracle {
    /// The oracle of an automaton.
    pub fn new(automaton: Nba) -> Self {
        Self { automaton, search: LassoSearch::default(), profiles: None }
    }

    /// The automaton.
    pub fn automaton(&self) -> &Nba {
        &self.automaton
    }
}

impl Membership for NbaOracle {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        for (index, word) in words.iter().enumerate() {
            let lasso = split_lasso(word, self.automaton.dollar());
            answer(
                index,
                lasso.is_some_and(|(stem, cycle)| self.search.accepts(&self.automaton, stem, cycle)),
            );
        }
        Ok(())
    }

    fn block(&mut self, block: &Block) -> Result<Option<BitMatrix>> {
        Ok(TableProfiles::answer(&mut self.profiles, &self.automaton, block))
    }
}

/// The lassos of a SUBA. Malformed ones are rejected.
///
/// Blocks are answered by the M2MA made from the SUBA, and words by the SUBA itself, so that the
/// final check would expose a fault in that construction.
#[derive(Debug)]
pub struct SubaOracle {
    automaton: Suba,
    unfolded: M2maOracle,
}

impl SubaOracle {
    /// The oracle of an automaton.
    pub fn new(automaton: Suba, limits: &Limits) -> Result<Self> {
        Ok(Self { unfolded: M2maOracle::new(automaton.to_m2ma(limits)?), automaton })
    }

    /// The automaton.
    pub fn automaton(&self) -> &Suba {
        &self.automaton
    }

    /// What [`Suba::to_m2ma`] returns.
    pub fn m2ma(&self) -> &M2ma {
        self.unfolded.automaton()
    }
}

impl Membership for SubaOracle {
    fn members(&mut self, words: &Words, answer: &mut dyn FnMut(usize, bool)) -> Result<()> {
        for (index, word) in words.iter().enumerate() {
            let lasso = split_lasso(word, self.automaton.nba().dollar());
            answer(index, lasso.is_some_and(|(stem, cycle)| self.automaton.accepts(stem, cycle)));
        }
        Ok(())
    }

    fn block(&mut self, block: &Block) -> Result<Option<BitMatrix>> {
        self.unfolded.block(block)
    }
}
