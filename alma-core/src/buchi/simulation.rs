//! Direct simulation: one state simulates another if it can answer each of its moves with a move on the
//! same letter, at least as accepting, to a state that again simulates.
//!
//! A state's simulators are a row of bits. When a row shrinks, those of the state's predecessors are cut
//! down to the states that can still answer.

use super::budget::Budget;
use super::skeleton::{Edge, Skeleton};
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

fn cut(row: &mut [u64], allowed: &[u64]) {
    row.iter_mut().zip(allowed).for_each(|(word, allowed)| *word &= allowed);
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

/// The transitions between two states on up to 32 classes: a bit for each class, and one more if the
/// transition is accepting. With many classes, this is far less to go through.
struct Bundle {
    source: u32,
    /// Which 32 classes.
    block: u32,
    bits: u64,
}

/// The bundles into each state, from the reversed automaton.
fn bundles(reversed: &Skeleton) -> Vec<Vec<Bundle>> {
    let bundle = |edge: &Edge| Bundle {
        source: edge.target.0,
        block: edge.class / 32,
        bits: (1 + 2 * u64::from(edge.accepting)) << (2 * (edge.class % 32)),
    };
    let into = |state| {
        let mut bundles: Vec<_> = reversed.edges_from(state).iter().map(bundle).collect();
        bundles.sort_unstable_by_key(|bundle| (bundle.source, bundle.block));
        bundles.dedup_by(|later, kept| {
            let is_same = (later.source, later.block) == (kept.source, kept.block);
            kept.bits |= if is_same { later.bits } else { 0 };
            is_same
        });
        bundles
    };
    (0..reversed.states()).map(into).collect()
}

/// The largest simulation within `relation`. Takes the reversals of the weak and of the strong automaton.
fn refined(
    mut relation: BitMatrix,
    weak: &Skeleton,
    reversed: [&Skeleton; 2],
    budget: &mut Budget,
) -> Result<BitMatrix> {
    let [into_weak, into_strong] = reversed.map(bundles);
    // For each block and strong state, the transitions that lead to a simulator of the state at hand.
    let mut answers = vec![0; weak.classes.div_ceil(32) * into_strong.len()];
    let place = |bundle: &Bundle, state: usize| bundle.block as usize * into_strong.len() + state;
    let (order, mut is_stale) = (weak.graph(|_| true).successors_first(), vec![true; weak.states()]);
    let (mut filled, mut candidates) = (Vec::new(), Vec::new());
    while is_stale.contains(&true) {
        budget.spend(order.len())?;
        for &state in &order {
            if !std::mem::take(&mut is_stale[state]) {
                continue;
            }
            for bundle in bits::ones(relation.row(state)).flat_map(|strong| &into_strong[strong]) {
                filled.push(place(bundle, bundle.source as usize));
                answers[place(bundle, bundle.source as usize)] |= bundle.bits;
            }
            let mut steps = filled.len() + relation.width();
            for bundle in &into_weak[state] {
                let row = relation.row_mut(bundle.source as usize);
                candidates.clear();
                candidates.extend_from_slice(row);
                steps += row.len() + bits::count(row);
                for strong in bits::ones(&candidates)
                    .filter(|&strong| bundle.bits & !answers[place(bundle, strong)] != 0)
                {
                    bits::flip(row, strong);
                    is_stale[bundle.source as usize] = true;
                }
            }
            filled.drain(..).for_each(|place| answers[place] = 0);
            budget.spend(steps)?;
        }
    }
    Ok(relation)
}
