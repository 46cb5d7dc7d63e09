//! Automata as oracles.

use super::{Block, Membership};
use crate::buchi::{LassoSearch, Nba, Suba, TableProfiles};
use crate::gf2::{BitMatrix, BitVector};
use crate::m2ma::TableVectors;
use crate::words::{Word, Words, split_lasso};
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
    /// Answers large blocks, and those that `profiles` cannot, once there is a model.
    model: Option<M2maOracle>,
    /// The words that [`counterexamples`](Self::counterexamples) tries, and the automaton's answers.
    probes: Option<(Words, BitVector)>,
}

/// At most so many transitions get a lasso of their own.
const PROBED_TRANSITIONS: usize = 10_000;
/// Profiles take a search for each cell, and the model a bit operation. But they share nothing with the model's
/// construction, so small blocks are left to them as a check on it.
const MOST_CELLS_BY_PROFILES: usize = 64;

impl NbaOracle {
    /// The oracle of an automaton.
    pub fn new(automaton: Nba) -> Self {
        Self { automaton, search: LassoSearch::default(), profiles: None, model: None, probes: None }
    }

    /// The automaton.
    pub fn automaton(&self) -> &Nba {
        &self.automaton
    }

    /// What [`Nba::to_m2ma`] returns. From then on it answers most blocks, but never
    /// single words, so that the final check would expose a fault in that construction.
    pub fn m2ma(&mut self, limits: &Limits) -> Result<&M2ma> {
        let model =
            self.model.take().map_or_else(|| self.automaton.to_m2ma(limits).map(M2maOracle::new), Ok)?;
        Ok(self.model.insert(model).automaton())
    }

    /// Words that a model over the same letters is wrong about, shortest first. They are sought among an
    /// accepted lasso through each transition, its other spellings, and splices of two such lassos. To
    /// find none proves nothing.
    pub fn counterexamples(&mut self, model: &M2ma) -> Vec<Word> {
        let Self { automaton, search, probes, .. } = self;
        let (words, answers) = probes.get_or_insert_with(|| Self::probes(automaton, search));
        let claims = model.accepts_all(words);
        let wrong = (0..words.len()).filter(|&index| claims.get(index) != answers.get(index));
        wrong.map(|index| words.get(index).to_vec()).collect()
    }

    fn probes(automaton: &Nba, search: &mut LassoSearch) -> (Words, BitVector) {
        let (accepted, dollar) = (automaton.accepted_lassos(PROBED_TRANSITIONS), [automaton.dollar()]);
        let lassos: Vec<_> = accepted.iter().filter_map(|word| split_lasso(word, dollar[0])).collect();
        let mut probes = Vec::new();
        for (index, &(stem, cycle)) in lassos.iter().enumerate() {
            let spellings =
                [[stem, &dollar, cycle, &[]], [stem, cycle, &dollar, cycle], [stem, &dollar, cycle, cycle]];
            probes.extend(spellings.map(|parts| (parts.concat(), true)));
            let other = lassos[index / 2].1;
            probes.push(([stem, &dollar, other].concat(), search.accepts(automaton, stem, other)));
        }
        probes.sort_unstable_by(|a, b| (a.0.len(), a).cmp(&(b.0.len(), b)));
        probes.dedup();
        (
            probes.iter().map(|(word, _)| word).collect(),
            probes.iter().map(|&(_, accepted)| accepted).collect(),
        )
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
        let is_small = block.rows.len() * block.columns.len() <= MOST_CELLS_BY_PROFILES;
        if (is_small || self.model.is_none())
            && let Some(cells) = TableProfiles::answer(&mut self.profiles, &self.automaton, block)
        {
            return Ok(Some(cells));
        }
        self.model.as_mut().map_or(Ok(None), |model| model.block(block))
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
