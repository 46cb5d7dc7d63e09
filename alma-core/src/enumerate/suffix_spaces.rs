//! The suffix space of each length.

use crate::gf2::{BitMatrix, Echelon, bits};
use crate::limits::MAX_WORD_LENGTH;
use crate::{Error, Limits, M2ma, Result};

/// The suffix spaces of a minimal model, computed as far as they are asked for.
#[derive(Debug)]
pub struct SuffixSpaces {
    reversed: M2ma,
    /// A basis for each length from 0.
    bases: Vec<BitMatrix>,
    /// Whether the last space is also that of all greater lengths.
    is_stable: bool,
    bytes: usize,
}

impl SuffixSpaces {
    pub fn new(model: &M2ma) -> Self {
        let mut space = Echelon::new(model.dimension());
        space.absorb(&model.finals().into());
        Self { reversed: model.reversed(), bases: vec![space.rows().clone()], is_stable: false, bytes: 0 }
    }

    /// Computes the spaces up to this length.
    pub fn extend_to(&mut self, length: usize, limits: &Limits) -> Result<()> {
        check_length(length)?;
        while !self.is_stable && self.bases.len() <= length {
            let last = self.basis(self.bases.len() - 1);
            let next = image(&self.reversed, last);
            let are_both_full = next.rows() == last.rows() && next.rows() == next.columns();
            if are_both_full || next == *last {
                self.is_stable = true;
                break;
            }
            self.bytes += size_of::<BitMatrix>() + next.rows() * next.width() * size_of::<u64>();
            limits.check_memory("following the suffixes of each length", self.bytes)?;
            self.bases.push(next);
        }
        Ok(())
    }

    /// A basis of a space that has been [computed](Self::extend_to). If it has no rows, no accepted word
    /// is that long or longer.
    pub fn basis(&self, length: usize) -> &BitMatrix {
        debug_assert!(self.is_stable || length < self.bases.len());
        &self.bases[length.min(self.bases.len() - 1)]
    }

    /// Whether the state accepts some suffix of exactly this length.
    pub fn can_accept(&self, state: &[u64], length: usize) -> bool {
        self.basis(length).each_row().any(|co_state| bits::dot(state, co_state))
    }
}

pub fn check_length(length: usize) -> Result<()> {
    if length > MAX_WORD_LENGTH {
        return Err(Error::Limit(format!("a word has at most {MAX_WORD_LENGTH} letters")));
    }
    Ok(())
}

/// A basis of the space that one more letter leads to from the space of these vectors.
pub fn image(model: &M2ma, vectors: &BitMatrix) -> BitMatrix {
    let rows: Vec<_> = (0..vectors.rows() as u32).collect();
    let mut space = Echelon::new(model.dimension());
    for matrix in model.matrices() {
        if rows.is_empty() || space.is_full() {
            break;
        }
        space.absorb(&matrix.apply(vectors, &rows));
    }
    space.rows().clone()
}
