//! The minimal trellis of the accepted words of one length.
//!
//! A *trellis* is a DFA in layers, with a layer for each position in the word. Two states of a layer are
//! one if no suffix of the remaining length tells them apart, so a layer can be far smaller than the DFA:
//! for a bit of CRC-32, whose DFA has 2³² states, it has two.

use num_bigint::BigUint;

use super::suffix_spaces::SuffixSpaces;
use crate::dfa::Interner;
use crate::gf2::{BitMatrix, bits};
use crate::{Error, Limits, M2ma, Result};

const WHAT: &str = "the automaton of the words of this length";
/// The target of a letter after which no word of the right length is accepted.
const DEAD: u32 = u32::MAX;
/// The most additions of machine words in one count, which take about ten seconds.
const MOST_ADDITIONS: u64 = 10_000_000_000;
/// The states whose successors are computed together, and so between two looks at the limits.
const BATCH: usize = 4096;

#[derive(Debug)]
pub struct Trellis {
    /// The number of letters in each class.
    class_sizes: Vec<u32>,
    /// For each position, the target of each state under each class. The last targets are the one
    /// accepting state, and the first layer has only the initial state.
    layers: Vec<Vec<u32>>,
}

impl Trellis {
    /// The trellis of a minimal model; `None` if it accepts no word of this length.
    pub fn of(model: &M2ma, length: usize, limits: &Limits) -> Result<Option<Self>> {
        let mut spaces = SuffixSpaces::new(model);
        spaces.extend_to(length, limits)?;
        if !spaces.can_accept(model.initial().words(), length) {
            return Ok(None);
        }
        let classes = model.classes().count();
        let mut states = BitMatrix::from(model.initial());
        let mut layers = Vec::new();
        let mut earlier_states = 0;
        for remaining in (0..length).rev() {
            let co_states = spaces.basis(remaining).transposed();
            let mut behaviours = Interner::new(co_states.width());
            let mut next_states = BitMatrix::zeros(0, model.dimension());
            let mut targets = vec![DEAD; states.rows() * classes];
            let all_rows: Vec<_> = (0..states.rows() as u32).collect();
            earlier_states += states.rows();
            for rows in all_rows.chunks(BATCH) {
                for (class, matrix) in model.matrices().iter().enumerate() {
                    let successors = matrix.apply(&states, rows);
                    for (place, behaviour) in successors.times(&co_states).each_row().enumerate() {
                        if bits::is_zero(behaviour) {
                            continue;
                        }
                        let target = behaviours.number(behaviour);
                        if target as usize == next_states.rows() {
                            next_states.push_row(successors.row(place));
                        }
                        targets[rows[place] as usize * classes + class] = target;
                    }
                }
                let all_states = earlier_states + next_states.rows();
                // A state of the new layer is kept twice, in vectors that double as they grow.
                let layer_bytes = 4 * next_states.rows() * next_states.width() * size_of::<u64>();
                limits.check_states(WHAT, all_states)?;
                limits.check_memory(WHAT, all_states * classes * size_of::<u32>() + layer_bytes)?;
            }
            layers.push(targets);
            states = next_states;
        }
        let class_sizes = model.classes().members().iter().map(|letters| letters.len() as u32).collect();
        Ok(Some(Self { class_sizes, layers }))
    }

    /// The state after a class of letters at a position, unless no accepted word goes that way.
    pub fn target(&self, position: usize, state: usize, class: usize) -> Option<usize> {
        let target = self.layers[position][state * self.class_sizes.len() + class];
        (target != DEAD).then_some(target as usize)
    }

    /// The number of accepted words. `keep` is handed the number of accepted suffixes of each state of
    /// each layer but the first, from the last layer backwards.
    pub fn count(
        &self,
        limits: &Limits,
        mut keep: impl FnMut(Vec<BigUint>) -> Result<()>,
    ) -> Result<BigUint> {
        let mut counts = vec![BigUint::from(1u32)];
        let mut additions = 0;
        for layer in self.layers.iter().rev() {
            let mut earlier = Vec::new();
            for targets in layer.chunks(self.class_sizes.len()) {
                let mut sum = BigUint::ZERO;
                for (&target, &letters) in targets.iter().zip(&self.class_sizes) {
                    match (target, letters) {
                        (DEAD, _) => continue,
                        (_, 1) => sum += &counts[target as usize],
                        _ => sum += &counts[target as usize] * letters,
                    }
                    additions += sum.bits() / u64::from(u64::BITS);
                }
                earlier.push(sum);
            }
            if additions > MOST_ADDITIONS {
                return Err(Error::Limit(
                    "the numbers of words this long have too many digits to add up in reasonable time".into(),
                ));
            }
            limits.check_stop()?;
            keep(std::mem::replace(&mut counts, earlier))?;
        }
        Ok(counts.swap_remove(0))
    }
}

/// Says why a model that is small can still be beyond counting.
pub fn explain(error: Error) -> Error {
    match error {
        Error::Limit(cause) if cause.starts_with(WHAT) => Error::Limit(format!(
            "{cause}. Counting, unlike listing, is not linear algebra modulo 2: it must visit each state"
        )),
        other => other,
    }
}
