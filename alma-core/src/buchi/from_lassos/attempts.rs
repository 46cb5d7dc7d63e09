//! The order of the attempts at a small automaton.
//!
//! Early merges can bar better ones, so there are several attempts, and the smallest wins. Most that succeed
//! do so quickly, and some would never end, so the long ones are only for when all short ones fail.

use super::family::Family;
use super::growth::{Growth, Style};
use crate::buchi::budget::{Budget, within_limits};
use crate::graph::transitions::{State, TransitionTable};
use crate::{Limits, Random, Result};

#[derive(Clone, Copy)]
enum Method {
    Plain,
    Repairs,
}

/// So many attempts, of so many steps each.
const ROUNDS: [(Method, usize, usize); 5] = [
    (Method::Plain, 32, 4_000_000),
    (Method::Plain, 8, 30_000_000),
    (Method::Repairs, 1, 500_000_000),
    (Method::Plain, 2, 400_000_000),
    (Method::Repairs, 1, 500_000_000),
];
const POLISHING_STEPS: usize = 100_000_000;

/// `None` if the work runs out, or the DFA treats two spellings of one word differently.
pub(super) fn automaton(family: &Family, limits: &Limits) -> Result<Option<TransitionTable>> {
    let mut growth = Growth::new(family);
    let mut repairs = 0..;
    let seeds = [family.stems(), TransitionTable::new(family.moves.classes, 1, vec![State(0)], Vec::new())];
    for (method, attempts, steps) in ROUNDS {
        let mut grown = Vec::new();
        for attempt in 0..attempts {
            let budget = &mut Budget::new(steps, limits);
            let result = match method {
                Method::Plain => {
                    let style =
                        Style { is_generous: attempt / 2 % 2 == 1, is_random: attempt >= 4, unrolls: false };
                    growth.attempt(&seeds[attempt % 2], style, budget)
                }
                Method::Repairs => {
                    growth.random = Random::new(repairs.next().expect("the range has no end"));
                    growth.with_repairs(budget)
                }
            };
            grown.extend(within_limits(result)?.flatten());
        }
        if let Some(mut best) =
            grown.into_iter().min_by_key(|automaton| (automaton.states(), automaton.edges.len()))
        {
            within_limits(growth.polish(&mut best, &mut Budget::new(POLISHING_STEPS, limits)))?;
            return best.smallest_form(limits).map(Some);
        }
    }
    Ok(None)
}
