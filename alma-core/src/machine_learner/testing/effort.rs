//! How many tests a hypothesis must pass by default.
//!
//! A system that takes milliseconds a step runs some tens of tests a second, so a count that suits a cheap oracle
//! would take hours. The count follows what the run has cost so far, which is the only measure of how intricate the
//! system is. The clock plays no part, so a seed repeats a run.

/// Even a system that has shown nothing gets so many tests.
const FEWEST: u64 = 1_000;
/// Tests for each word that the run has cost. In real protocols the last state has mostly taken less than the cost
/// so far, but in one run of fifty 10 to 15 times as much.
const PER_WORD_OF_COST: u64 = 20;
/// That rule ends at so many tests. Beyond, a hypothesis gets one test for each word of the cost.
const MOST_BY_COST: u64 = 20_000;
/// There are also so many times as many tests as the hardest counterexample took. One more fault that is as hard
/// to find then escapes with a chance of e⁻⁴.
const MARGIN_OVER_HARDEST: u64 = 4;

pub(crate) fn default_tests(cost: u64, hardest_find: u64) -> u64 {
    (PER_WORD_OF_COST * cost).clamp(FEWEST, MOST_BY_COST).max(cost).max(MARGIN_OVER_HARDEST * hardest_find)
}
