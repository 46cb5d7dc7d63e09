//! The space of the states that words reach.

use super::M2ma;
use crate::gf2::{BitMatrix, BitVector, Echelon, Matrix, SparseMatrix, bits};
use crate::words::Trie;
use crate::{Limits, Result};

/// The first words, by length and then alphabetically, whose states are linearly independent.
#[derive(Clone, Debug, Default)]
pub(crate) struct Basis {
    /// Node `i` is the word of vector `i`.
    pub words: Trie,
    pub vectors: BitMatrix,
}

/// Where independence is judged: among the states themselves, or among vectors made from them.
pub(super) trait Embedding {
    fn width(&self) -> usize;
    fn embed(&self, states: &BitMatrix) -> Option<BitMatrix>;
}

impl Embedding for M2ma {
    fn width(&self) -> usize {
        self.dimension()
    }

    fn embed(&self, _: &BitMatrix) -> Option<BitMatrix> {
        None
    }
}

/// A basis is kept twice: as it was found, and in echelon form.
pub(super) fn check_basis(rows: usize, row_bytes: usize, limits: &Limits) -> Result<()> {
    limits.check_memory("the basis of the automaton's states", 2 * rows * row_bytes)
}

impl M2ma {
    /// Explores breadth first, until the space is closed or a basis state is `wanted`. Returns the
    /// basis, and the space in the embedding.
    pub(super) fn explore(
        &self,
        embedding: &impl Embedding,
        limits: &Limits,
        mut wanted: impl FnMut(&[u64]) -> bool,
    ) -> Result<(Basis, Echelon)> {
        let (width, classes) = (embedding.width(), self.matrices.len());
        let row_bytes = bits::words_for(width.max(self.dimension())) * 8;
        let mut basis = Basis { words: Trie::default(), vectors: BitMatrix::zeros(0, self.dimension()) };
        let mut space = Echelon::new(width);
        // Memory costs nothing until it is written, and moving a basis as it grows costs much.
        let expected = width.min((64 << 20) / row_bytes);
        basis.vectors.reserve_rows(expected);
        space.reserve(expected);
        let mut candidates = BitMatrix::from(&self.initial);
        let (mut parents, mut spare) = (0..0, 32);
        loop {
            let rows = basis.vectors.rows() + candidates.rows().min(width - basis.vectors.rows());
            check_basis(rows, row_bytes, limits)?;
            for index in space.absorb(embedding.embed(&candidates).as_ref().unwrap_or(&candidates)) {
                if !parents.is_empty() {
                    let letter = self.classes.representatives()[index % classes];
                    basis.words.push((parents.start + index / classes) as u32, letter);
                }
                basis.vectors.push_row(candidates.row(index));
                if wanted(candidates.row(index)) {
                    return Ok((basis, space));
                }
            }
            let found = basis.vectors.rows();
            if space.is_full() || parents.end == found {
                return Ok((basis, space));
            }
            // A dense automaton fills its space with hardly a candidate to spare, so few more than
            // are missing are made at first.
            let batch = (width - found + spare).min((32 << 20) / row_bytes);
            if width - found < 4 * spare {
                spare = (2 * spare).min(width * classes);
            }
            parents = parents.end..found.min(parents.end + batch.div_ceil(classes).max(1));
            let letters = self.classes.representatives();
            let steps =
                parents.clone().flat_map(|parent| letters.iter().map(move |&letter| (parent as u32, letter)));
            candidates = self.successors(&basis.vectors, &steps.collect::<Vec<_>>());
        }
    }

    /// The same language on the space of the reachable states, in the coordinates of `space`.
    pub(super) fn restricted_to(&self, space: &Echelon) -> Self {
        let (basis, pivots) = (space.rows(), space.pivots());
        let rows: Vec<_> = (0..basis.rows() as u32).collect();
        let band = ((4 << 20) / basis.width()).max(1);
        let lists = Matrix::listed(basis);
        let mut places = vec![None; self.dimension()];
        (0..).zip(pivots).for_each(|(place, &pivot)| places[pivot] = Some(place));
        let restrict = |matrix: &Matrix| {
            if let (Some(basis), Matrix::Sparse(matrix)) = (&lists, matrix) {
                let mut restricted = SparseMatrix::new(pivots.len());
                for row in 0..basis.rows() {
                    let image = basis.row(row).iter().flat_map(|&index| matrix.row(index as usize));
                    restricted.push_row(image.filter_map(|&index| places[index as usize]));
                }
                return restricted.into();
            }
            let mut restricted = BitMatrix::zeros(0, pivots.len());
            rows.chunks(band)
                .for_each(|rows| restricted.push_rows(&matrix.apply(basis, rows).select_columns(pivots)));
            restricted.into()
        };
        let initial: BitVector = pivots.iter().map(|&pivot| self.initial.get(pivot)).collect();
        let matrices = self.matrices.iter().map(restrict).collect();
        Self::from_parts(&self.alphabet, &self.classes, initial, matrices, basis.dots(&self.finals))
    }
}
