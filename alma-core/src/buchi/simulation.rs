//! Direct simulation: one state simulates another if it can answer each of its moves with a move on the
//! same letter, at least as accepting, to a state that again simulates.
//!
//! A state's simulators are a row of bits. When a row shrinks, those of the state's predecessors are cut
//! down to the predecessors of what is left.

use super::budget::Budget;
use super::skeleton::Skeleton;
use crate::Result;
use crate::gf2::{BitMatrix, bits};

/// Row q lists the states of `strong` that simulate state q of `weak`, and so accept all that it does.
pub(super) fn simulators(weak: &Skeleton, strong: &Skeleton, budget: &mut Budget) -> Result<BitMatrix> {
    let candidates = having_the_classes(weak, strong, budget)?;
    refined(candidates, weak, [&weak.reversed(), &strong.reversed()], budget)
}

/// Row q lists the states that simulate q backward, and so are reached by all words that reach it.
pub(super) fn backward_simulators(
    automaton: &Skeleton,
    reversed: &Skeleton,
    budget: &mut Budget,
) -> Result<BitMatrix> {
    let mut candidates = having_the_classes(reversed, reversed, budget)?;
    let mut initial = vec![0; candidates.width()];
    automaton.initial.iter().for_each(|state| bits::insert(&mut initial, state.index()));
    for state in &automaton.initial {
        cut(candidates.row_mut(state.index()), &initial);
    }
    refined(candidates, reversed, [automaton; 2], budget)
}

/// Intersects, and returns whether that changed the row.
#[inline]
fn cut(row: &mut [u64], allowed: &[u64]) -> bool {
    let mut lost = 0;
    for (word, allowed) in row.iter_mut().zip(allowed) {
        lost |= *word & !allowed;
        *word &= allowed;
    }
    lost != 0
}

/// For each state of `weak`, the states of `strong` that have a move on each of its classes.
fn having_the_classes(weak: &Skeleton, strong: &Skeleton, budget: &mut Budget) -> Result<BitMatrix> {
    let (rows, width) = (weak.states() + 3 * weak.classes, bits::words_for(strong.states()));
    budget.limits.check_memory("the simulation", 8 * rows * width)?;
    // Weighted so that a budget bounds the memory too.
    budget.spend((32 * rows + weak.edges.len()) * width)?;
    let mut having = BitMatrix::zeros(strong.classes, strong.states());
    strong
        .edges
        .iter()
        .for_each(|edge| bits::insert(having.row_mut(edge.class as usize), edge.source.index()));
    let all = BitMatrix::from_fn(1, strong.states(), |_, _| true);
    let mut candidates = all.select_rows(std::iter::repeat_n(0, weak.states()));
    for edge in &weak.edges {
        cut(candidates.row_mut(edge.source.index()), having.row(edge.class as usize));
    }
    Ok(candidates)
}

/// The largest simulation within `relation`. The two reversed automata list the moves into each state.
fn refined(
    mut relation: BitMatrix,
    weak: &Skeleton,
    [into_weak, into_strong]: [&Skeleton; 2],
    budget: &mut Budget,
) -> Result<BitMatrix> {
    // Rows 2c and 2c + 1: who can enter a simulator on class c, and who can do so with a mark.
    let mut answering = BitMatrix::zeros(2 * weak.classes, into_strong.states());
    let (mut is_asked, mut is_stale) = (vec![false; weak.classes], vec![true; weak.states()]);
    let order = weak.graph(|_| true).successors_first();
    while is_stale.contains(&true) {
        budget.spend(order.len())?;
        for &state in &order {
            if !std::mem::take(&mut is_stale[state]) {
                continue;
            }
            let moves = into_weak.edges_from(state);
            for class in moves.iter().map(|edge| edge.class as usize) {
                if !std::mem::replace(&mut is_asked[class], true) {
                    answering.row_mut(2 * class).fill(0);
                    answering.row_mut(2 * class + 1).fill(0);
                }
            }
            let mut steps = (1 + moves.len()) * relation.width();
            for answers in bits::ones(relation.row(state)).map(|strong| into_strong.edges_from(strong)) {
                steps += 1 + answers.len();
                for answer in answers.iter().filter(|answer| is_asked[answer.class as usize]) {
                    for row in [0, usize::from(answer.accepting)] {
                        bits::insert(
                            answering.row_mut(2 * answer.class as usize + row),
                            answer.target.index(),
                        );
                    }
                }
            }
            budget.spend(steps)?;
            for edge in moves {
                let (class, source) = (edge.class as usize, edge.target.index());
                is_asked[class] = false;
                let allowed = answering.row(2 * class + usize::from(edge.accepting));
                is_stale[source] |= cut(relation.row_mut(source), allowed);
            }
        }
    }
    Ok(relation)
}
