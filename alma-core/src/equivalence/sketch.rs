//! Comparing a hypothesis with a model on 64 random combinations of the model's coordinates.
//!
//! That takes thin products where the residuals themselves take whole ones, and it misses a residual
//! with probability 2⁻⁶⁴ (Freivalds).

use crate::gf2::BitMatrix;
use crate::learn::{Hypothesis, Place, StateId};
use crate::words::Letter;
use crate::{M2ma, Random};

/// Whether no residual shows for any basis word and one of the `letters`. `states` has a row for each
/// basis word: the state that it reaches in `model`.
pub(super) fn agrees(hypothesis: &Hypothesis, model: &M2ma, states: &BitMatrix, letters: &[Letter]) -> bool {
    let (mut random, mut combinations) = (Random::new(0), BitMatrix::zeros(model.dimension(), 64));
    (0..model.dimension()).for_each(|row| combinations.row_mut(row)[0] = random.bits());
    let on_basis = states.times(&combinations);
    let on_frontier = hypothesis.table().coordinates().times(&on_basis);
    letters.iter().all(|&letter| {
        let truth = states.times(&model.matrix(letter).to_dense().times(&combinations));
        let class = hypothesis.classes().class_of(letter);
        let guess = |state| match hypothesis.table().successor(StateId::new(state), class) {
            Place::Basis(row) => on_basis.row(row.index()),
            Place::Frontier(row) => on_frontier.row(row.index()),
        };
        (0..states.rows()).all(|state| guess(state) == truth.row(state))
    })
}
