//! The Büchi automaton of a model of lassos.
//!
//! A *lasso* `u $ v` stands for the infinite word u v v v ... One infinite word has many lassos, its *spellings*.

use alma_core::buchi::Nba;
use alma_core::equivalence::{Distribution, check};
use alma_core::m2ma::Evidence;
use alma_core::oracle::NbaOracle;
use alma_core::{Limits, M2ma, Random};

use crate::failure::Result;

/// The lassos on which an exported Büchi automaton is compared with its model, and their length.
const SPELLING_TESTS: u64 = 2000;
const SPELLING_LENGTH: usize = 12;

/// Only an exact model is sure to treat all spellings alike, so the export of any other is tested.
pub fn buchi_of(model: &M2ma, limits: &Limits) -> Result<Nba> {
    let nba = Nba::from_lassos(model, limits)?;
    if model.evidence() == Evidence::Exact {
        return Ok(nba);
    }
    if model.evidence().is_approximate() {
        log::warn!(target: "note", "an approximate model, as this is, may treat two spellings of one infinite word differently, and \
             the Büchi automaton then differs from it.");
    }
    let describe = |word: &[_]| model.alphabet().describe(word);
    if let Some([first, second]) = model.uneven_spellings(1, limits)?.first() {
        log::warn!(
            "this model does treat two spellings differently: it accepts only one of {}, and {}",
            describe(first),
            describe(second)
        );
    } else if nba.lasso_alphabet() == model.alphabet() {
        // Whether a repeated loop matters is no question of linear algebra, so it is tested.
        let lassos = Distribution::lassos(model.alphabet(), SPELLING_LENGTH);
        let outcome = check(
            model,
            &mut NbaOracle::new(nba.clone()),
            SPELLING_TESTS,
            &lassos,
            &mut Random::new(0),
            limits,
        )?;
        if let Some(shortest) =
            outcome.counterexamples.iter().min_by_key(|counterexample| counterexample.word.len())
        {
            log::warn!("this model does differ from the Büchi automaton, on {}", describe(&shortest.word));
        }
    }
    Ok(nba)
}
