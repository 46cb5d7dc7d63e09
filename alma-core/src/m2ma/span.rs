//! The space of the states that words reach, found breadth first as in Tzeng, "A Polynomial-Time Algorithm
//! for the Equivalence of Probabilistic Automata" (1992).

use super::M2ma;
use crate::gf2::{BitMatrix, BitVector, Echelon, Matrix, SparseMatrix, bits};
use crate::words::{Letter, Trie};
use crate::{Limits, Result};

/// The most memory that is set aside for a basis before it is known to be needed.
const RESERVED_BYTES: usize = 64 << 20;
/// The candidates that are judged together take at most so much memory.
const DENSE_BATCH_BYTES: usize = 32 << 20;
/// Sparse ones are few enough to stay in the cache, unless that is fewer than the kernels need.
const SPARSE_BATCH_BYTES: usize = 1 << 20;
const LEAST_SPARSE_BATCH: usize = 256;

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
    /// `None` if the states are judged as they are, which spares a copy.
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
        let width = embedding.width();
        let classes = self.matrices.len();
        let row_bytes = bits::words_for(width.max(self.dimension())) * 8;
        let mut basis = Basis { words: Trie::default(), vectors: BitMatrix::zeros(0, self.dimension()) };
        let mut space = Echelon::new(width);
        // Memory costs nothing until it is written, and moving a basis as it grows costs much.
        let expected = width.min(RESERVED_BYTES / row_bytes);
        basis.vectors.reserve_rows(expected);
        space.reserve(expected);
        let mut candidates = BitMatrix::from(&self.initial);
        let mut parents = 0..0;
        let mut spare = 32;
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
            let batch = (width - found + spare).min(DENSE_BATCH_BYTES / row_bytes);
            if width - found < 4 * spare {
                spare = (2 * spare).min(width * classes);
            }
            parents = parents.end..found.min(parents.end + batch.div_ceil(classes).max(1));
            candidates = self.successors(&basis.vectors, &self.steps_from(parents.clone()));
        }
    }

    /// The basis and the space of all reachable states.
    pub(super) fn state_space(&self, limits: &Limits) -> Result<(Basis, Echelon)> {
        if self.is_dense() {
            return self.explore(self, limits, |_| false);
        }
        let (words, space) = self.explore_by_remainders(limits)?;
        let mut vectors = BitMatrix::zeros(0, self.dimension());
        if !space.pivots().is_empty() {
            vectors.reserve_rows(space.pivots().len());
            vectors.push_row(self.initial.words());
            let steps: Vec<_> = words.nodes()[1..].iter().map(|node| (node.parent, node.letter)).collect();
            self.extend_vectors(&mut vectors, &steps);
        }
        Ok((Basis { words, vectors }, space))
    }

    /// Finds the same words and space as [`explore`](Self::explore), but goes on from each state's
    /// *remainder*: the state plus earlier ones, so that it is zero in their pivot columns.
    ///
    /// The successors of those earlier states are in the space by then, so no verdict changes. But where a
    /// state has thousands of ones, its remainder has a few. It is the linear counterpart of the smaller half
    /// in Hopcroft's algorithm.
    pub(crate) fn explore_by_remainders(&self, limits: &Limits) -> Result<(Trie, Echelon)> {
        let dimension = self.dimension();
        let row_bytes = bits::words_for(dimension) * 8;
        let most_parents =
            (SPARSE_BATCH_BYTES / row_bytes).max(LEAST_SPARSE_BATCH).div_ceil(self.matrices.len());
        let expected = dimension.min(RESERVED_BYTES / row_bytes);
        let mut words = Trie::default();
        let mut space = Echelon::new(dimension);
        let mut remainders = BitMatrix::zeros(0, dimension);
        space.reserve(expected);
        remainders.reserve_rows(expected);

        space.absorb_with_remainders(&BitMatrix::from(&self.initial), &mut remainders);
        let mut done = 0;
        while done < remainders.rows() && !space.is_full() {
            let parents = done..remainders.rows().min(done + most_parents);
            done = parents.end;
            let steps = self.steps_from(parents);
            check_basis(dimension.min(remainders.rows() + steps.len()), row_bytes, limits)?;
            for index in space.absorb_with_remainders(&self.successors(&remainders, &steps), &mut remainders)
            {
                let (parent, letter) = steps[index];
                words.push(parent, letter);
            }
        }
        Ok((words, space))
    }

    /// Each of the rows with a letter of each class.
    fn steps_from(&self, rows: std::ops::Range<usize>) -> Vec<(u32, Letter)> {
        let letters = self.classes.representatives();
        rows.flat_map(|row| letters.iter().map(move |&letter| (row as u32, letter))).collect()
    }

    /// The same language on the space of the reachable states, in the coordinates of `space`.
    pub(super) fn restricted_to(&self, space: &Echelon) -> Self {
        let basis = space.rows();
        let pivots = space.pivots();
        let rows: Vec<_> = (0..basis.rows() as u32).collect();
        let band = ((4 << 20) / basis.width()).max(1);
        let lists = Matrix::listed(basis);
        let mut places = vec![None; self.dimension()];
        for (place, &pivot) in (0..).zip(pivots) {
            places[pivot] = Some(place);
        }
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
            for rows in rows.chunks(band) {
                restricted.push_rows(&matrix.apply(basis, rows).select_columns(pivots));
            }
            restricted.into()
        };
        let initial: BitVector = pivots.iter().map(|&pivot| self.initial.get(pivot)).collect();
        let matrices = self.matrices.iter().map(restrict).collect();
        Self::from_parts(&self.alphabet, &self.classes, initial, matrices, basis.dots(&self.finals))
    }
}
