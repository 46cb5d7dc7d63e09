//! Several witnesses that two automata differ, each for another fault.
//!
//! One wrong transition makes infinitely many words wrong, so the shortest few usually spell one fault.
//! Instead, the two minimal DFAs are run side by side, and their states are aligned. A *fault* is a step at
//! which the two stop corresponding. Faults that repeat each other are merged, and the rest are ordered so
//! that each is as unlike the earlier ones as can be.

mod faults;
mod independent;
mod product;
mod ranking;

use rustc_hash::FxHashSet;

use self::product::Product;
use crate::format::{Automaton, Content};
use crate::m2ma::{Operation, Witness};
use crate::words::{Letter, Matching, Word, split_lasso};
use crate::{Error, Limits, M2ma, Result};

/// The most states of a DFA or a product in which faults are looked for. More would take seconds.
const MOST_STATES: usize = 200_000;

impl Automaton {
    /// Up to `most` words that exactly one of the two accepts, each for another fault; none if they are
    /// equivalent. If the models of two Büchi automata are too large, there is only one, and a note says so.
    pub fn distinguishing_words(&self, other: &Self, most: usize, limits: &Limits) -> Result<Vec<Witness>> {
        if [self, other].iter().any(|automaton| matches!(automaton.content, Content::Buchi(_))) {
            // Büchi automata are compared without their models, which is often far quicker.
            let Some(witness) = self.distinguishing_word(other, limits)? else { return Ok(Vec::new()) };
            let modest = limits.with_at_most(MOST_STATES);
            let by_models =
                || self.minimal(&modest)?.distinguishing_words(&other.minimal(&modest)?, most, limits);
            return match by_models() {
                Err(Error::Limit(cause)) => {
                    log::warn!(target: "note", "only one witness was looked for, since {cause}");
                    Ok(std::iter::once(witness).take(most).collect())
                }
                witnesses => witnesses,
            };
        }
        self.minimal(limits)?.distinguishing_words(&other.minimal(limits)?, most, limits)
    }
}

impl M2ma {
    /// Up to `most` words that exactly one of the two accepts, each for another fault; none if they are
    /// equivalent. The first is a shortest one.
    pub fn distinguishing_words(&self, other: &Self, most: usize, limits: &Limits) -> Result<Vec<Witness>> {
        let Matching { alphabet, first, second } =
            self.alphabet().matched(self.classes(), other.alphabet(), other.classes())?;
        let first = self.relabelled(&alphabet, &first)?.minimal_well_formed(limits)?;
        let second = other.relabelled(&alphabet, &second)?.minimal_well_formed(limits)?;
        let difference = first.combine(Operation::Xor, &second, limits)?;
        let Some(shortest) = difference.shortest_word(limits)? else { return Ok(Vec::new()) };

        // Some lassos will turn out to spell the same infinite word.
        let wanted = if alphabet.dollar().is_some() { most.saturating_mul(8) } else { most };
        let words = match Product::of([&first, &second], &limits.with_at_most(MOST_STATES)) {
            Ok(product) => ranking::most_unlike(&faults::of(&product), wanted, &product),
            Err(Error::Limit(_)) => {
                log::warn!(target: "note",
                    "the DFAs are too large to tell faults apart, so the witnesses are only linearly independent"
                );
                independent::accepted_words(&difference, wanted, limits)?
            }
            Err(error) => return Err(error),
        };
        let mut seen = FxHashSet::default();
        let distinct = words.into_iter().filter(|word| seen.insert(normal_form(word, alphabet.dollar())));
        let witness = |word: Word| {
            debug_assert!(difference.accepts(&word));
            let is_shortest = word.len() == shortest.len();
            first.witness(word, is_shortest)
        };
        Ok(distinct.take(most).map(witness).collect())
    }
}

/// The same for all spellings of one infinite word: its shortest stem and cycle. A finite word has no cycle.
fn normal_form(word: &[Letter], dollar: Option<Letter>) -> (Word, Word) {
    let Some((stem, cycle)) = dollar.and_then(|dollar| split_lasso(word, dollar)) else {
        return (word.to_vec(), Word::new());
    };
    let is_period = |&period: &usize| cycle.chunks(period).all(|chunk| chunk == &cycle[..period]);
    let period = (1..cycle.len()).find(is_period).unwrap_or(cycle.len());
    let mut stem = stem.to_vec();
    let mut cycle = cycle[..period].to_vec();
    while stem.pop_if(|last| Some(&*last) == cycle.last()).is_some() {
        cycle.rotate_right(1);
    }
    (stem, cycle)
}
